// The adder workload as a bare loop.
#include "loop.h"

class Adder {
 public:
  Adder(Vtop& top, const std::vector<Words>& stimulus) : top_{top}, cycles_{stimulus[0][0]}, skew_{stimulus[0][1]} {}

  uint64_t pass() const {
    Vtop& top = top_;
    const uint64_t cycles = cycles_, skew = skew_;
    for (uint64_t i = 0; i < cycles; i++) {
      top.a_i = i;
      top.b_i = 2 * i + skew;
      settle(top);
      if (i > 0 && top.sum_o != 3 * (i - 1)) fail("wrong output");
      rise(top);
    }
    return cycles;
  }

 private:
  Vtop& top_;
  uint64_t cycles_, skew_;
};

int main(int argc, char** argv) { return serve<Adder>(argc, argv); }
