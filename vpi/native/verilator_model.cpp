// The part of the bridge that is compiled with each design.
#include "Vtop.h"
#if VM_TRACE_FST
#include "verilated_fst_c.h"
using ToroidWaves = VerilatedFstC;
#elif VM_TRACE
#include "verilated_vcd_c.h"
using ToroidWaves = VerilatedVcdC;
#endif

namespace toroid::model {

static Vtop* top;
#if VM_TRACE
static ToroidWaves* waves;
static bool evaluated;
#endif

bool only_logic() { return !VM_TIMING && !VM_TRACE && !VM_COVERAGE; }

void open(VerilatedContext* context, [[maybe_unused]] const char* path) {
  context->traceEverOn(VM_TRACE);
  top = new Vtop{context, ""};
#if VM_TRACE
  evaluated = false;
  if (!*path) return;
  waves = new ToroidWaves;
  top->trace(waves, 99);
  waves->open(path);
#endif
}

void settle() {
  top->eval();
#if VM_TIMING
  while (top->eventsPending() && top->nextTimeSlot() <= top->contextp()->time()) top->eval();
#endif
#if VM_TRACE
  evaluated = true;
#endif
}

static void dump() {
#if VM_TRACE
  if (waves && evaluated) waves->dump(top->contextp()->time());
  evaluated = false;
#endif
}

uint64_t end_step(uint64_t horizon) {
  dump();
#if VM_TIMING
  if (top->eventsPending()) return std::min(horizon, top->nextTimeSlot());
#endif
  return horizon;
}

void finish() { top->final(); }

void close_waves() {
#if VM_TRACE
  dump();
  if (waves) waves->close();
  delete waves;
  waves = nullptr;
#endif
}

void close() {
  close_waves();
  delete top;
  top = nullptr;
}

}  // namespace toroid::model
