// Runs the adder for argv[1] cycles, and prints the nanoseconds that took.
#include <chrono>
#include <cstdio>
#include <cstdlib>

#include "Vtop.h"

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  const uint64_t cycles = strtoull(argv[1], nullptr, 10);
  VerilatedContext context;
  context.threads(1);
  Vtop top{&context};
  const auto start = std::chrono::steady_clock::now();
  for (uint64_t i = 0; i < cycles; i++) {
    top.a_i = i;
    top.b_i = 2 * i;
    top.clk_i = 0;
    top.eval();
    if (i > 0 && top.sum_o != 3 * (i - 1)) return 1;
    top.clk_i = 1;
    top.eval();
  }
  const std::chrono::duration<double, std::nano> took = std::chrono::steady_clock::now() - start;
  printf("%.0f\n", took.count());
  return 0;
}
