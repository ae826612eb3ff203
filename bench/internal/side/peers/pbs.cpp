// The PBS workload as a bare loop.
#include <algorithm>
#include <cstring>
#include <string>
#include <utility>

#include "loop.h"

// The requests that one port of the memory has not answered.
class Port {
 public:
  bool any() const { return head_ != tail_; }
  bool has_room() const { return tail_ - head_ < kOutstanding; }
  uint64_t front() const { return addresses_[head_ % kOutstanding]; }

  void step(bool asked, uint64_t address, bool answered) {
    if (asked) addresses_[tail_++ % kOutstanding] = address;
    head_ += answered;
  }

 private:
  static constexpr uint64_t kOutstanding = 8;

  uint64_t addresses_[kOutstanding] = {};
  uint64_t head_ = 0, tail_ = 0;
};

class Pbs {
 public:
  Pbs(Vtop& top, std::vector<Words> stimulus) : top_{top}, stimulus_{std::move(stimulus)}, memory_{stimulus_[0].data()} {
    top.flush_i = top.done_ready_i = 1;
    top.cmd_key_addr_i = top.cmd_index_i = 0;
    drive(stimulus_.size());
    reset(top);
  }

  uint64_t pass() {
    for (uint64_t cycle = 0; cycle < kPass; cycle++) {
      drive(sent_);
      settle(top_);
      if (top_.cmd_valid_i && top_.cmd_ready_o) sent_ += 2;
      if (top_.done_valid_o) check(std::exchange(seen_, seen_ + 2));
      take_requests();
      rise(top_);
    }
    return kPass;
  }

 private:
  static constexpr uint64_t kPass = 10'000;

  void drive(size_t command) {
    Vtop& t = top_;
    t.cmd_valid_i = command < stimulus_.size();
    if (t.cmd_valid_i) {
      t.cmd_input_addr_i = stimulus_[command][0];
      t.cmd_table_addr_i = stimulus_[command][1];
      t.cmd_output_addr_i = stimulus_[command][2];
    }
    t.read_req_ready_i = reads_.has_room();
    t.key_req_ready_i = keys_.has_room();
    t.write_req_ready_i = writes_.has_room();
    t.read_rsp_valid_i = reads_.any();
    t.key_rsp_valid_i = keys_.any();
    t.write_rsp_valid_i = writes_.any();
    t.read_rsp_data_i = memory_[reads_.front()];
    memcpy(t.key_rsp_data_i.data(), &memory_[keys_.front()], sizeof t.key_rsp_data_i);
  }

  void take_requests() {
    const Vtop& t = top_;
    const bool writing = t.write_req_valid_o && t.write_req_ready_i;
    if (writing) memory_[t.write_req_addr_o] = t.write_req_data_o;
    writes_.step(writing, t.write_req_addr_o, t.write_rsp_valid_i && t.write_rsp_ready_o);
    reads_.step(t.read_req_valid_o && t.read_req_ready_i, t.read_req_addr_o, t.read_rsp_valid_i && t.read_rsp_ready_o);
    keys_.step(t.key_req_valid_o && t.key_req_ready_i, t.key_req_addr_o, t.key_rsp_valid_i && t.key_rsp_ready_o);
  }

  void check(size_t command) const {
    const Words& want = stimulus_.at(command + 1);
    if (std::equal(want.begin(), want.end(), &memory_[stimulus_[command][2]])) return;
    fail(("wrong output " + std::to_string(command / 2) + ",").c_str());
  }

  Vtop& top_;
  std::vector<Words> stimulus_;
  uint64_t* memory_;
  size_t sent_ = 1, seen_ = 1;
  Port reads_, keys_, writes_;
};

int main(int argc, char** argv) { return serve<Pbs>(argc, argv); }
