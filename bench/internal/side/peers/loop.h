// What the bare C++ loops share: the model, the stimulus and the protocol of package side.
#ifndef TOROID_LOOP_H
#define TOROID_LOOP_H

#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <vector>

#include "Vtop.h"

using Words = std::vector<uint64_t>;

[[noreturn]] inline void fail(const char* why) {
  puts(why);
  exit(1);
}

inline std::vector<Words> read_stimulus(const char* path) {
  std::ifstream file{path, std::ios::binary};
  std::vector<Words> records;
  for (uint64_t n = 0; file.read(reinterpret_cast<char*>(&n), sizeof n);) {
    file.read(reinterpret_cast<char*>(records.emplace_back(n).data()), n * sizeof n);
  }
  if (records.empty()) fail("no stimulus");
  return records;
}

// Lets the design react to its inputs, with the clock low.
inline void settle(Vtop& top) {
  top.clk_i = 0;
  top.eval();
}

inline void rise(Vtop& top) {
  top.clk_i = 1;
  top.eval();
}

template <class Top>
void reset(Top& top) {
  top.rst_ni = 0;
  settle(top);
  rise(top);
  top.rst_ni = 1;
}

// Bench has a constructor from the model and the stimulus, and a pass that returns its cycles.
template <class Bench>
int serve(int argc, char** argv) {
  if (argc != 2) return 2;
  VerilatedContext context;
  context.threads(1);
  context.randReset(2);  // As in Toroid: zeros in idle pipelines would be easier on the branch predictor.
  context.randSeed(1);
  Vtop top{&context};
  Bench bench{top, read_stimulus(argv[1])};
  for (uint64_t passes = 0; scanf("%" SCNu64, &passes) == 1;) {
    uint64_t cycles = 0;
    while (passes-- > 0) cycles += bench.pass();
    printf("done %" PRIu64 " 0\n", cycles);
    fflush(stdout);
  }
  return 0;
}

#endif
