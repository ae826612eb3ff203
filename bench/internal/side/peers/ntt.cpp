// The NTT workload as a bare loop.
#include <cstring>

#include "loop.h"

class Ntt {
 public:
  Ntt(Vtop& top, const std::vector<Words>& stimulus) : top_{top} {
    for (size_t i = 0; i < stimulus.size(); i++) {
      Words& all = i % 2 ? want_ : in_;
      all.insert(all.end(), stimulus[i].begin(), stimulus[i].end());
    }
    top.in_valid_i = 0;
    reset(top);
  }

  uint64_t pass() {
    uint64_t cycles = 0;
    for (size_t sent = 0, seen = 0; seen < want_.size(); cycles++) {
      top_.in_valid_i = sent < in_.size();
      if (top_.in_valid_i) {
        memcpy(top_.in_data_i.data(), &in_[sent], kBeatBytes);
        sent += kBeatBytes / 8;
      }
      settle(top_);
      if (top_.out_valid_o) {
        if (memcmp(top_.out_data_o.data(), &want_[seen], kBeatBytes)) fail("wrong output");
        seen += kBeatBytes / 8;
      }
      rise(top_);
      if (cycles > 100 * want_.size()) fail("an output is missing");
    }
    return cycles;
  }

 private:
  static constexpr size_t kBeatBytes = 16;

  Vtop& top_;
  Words in_, want_;
};

int main(int argc, char** argv) { return serve<Ntt>(argc, argv); }
