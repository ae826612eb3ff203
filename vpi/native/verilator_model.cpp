// The part of the bridge that is compiled with each design.
#include "Vtop.h"
#include "Vtop___024root.h"
#if VM_TRACE_FST
#include "verilated_fst_c.h"
using ToroidWaves = VerilatedFstC;
#elif VM_TRACE
#include "verilated_vcd_c.h"
using ToroidWaves = VerilatedVcdC;
#endif

// What Vtop::eval calls, between its chores for threads, waves and objects.
void Vtop___024root___eval(Vtop___024root* root);

namespace toroid::model {

bool only_clocks_rose;
static Vtop* top;
static Vtop___024root* root;
#if VM_TRACE
static ToroidWaves* waves;
static bool evaluated;
#endif

// Defines kRests and quiet_driver; see verilator_rest.go.
#include "toroid_rest.h"

bool rests() { return kRests; }

void open(VerilatedContext* context, [[maybe_unused]] const char* path) {
  context->traceEverOn(VM_TRACE);
  top = new Vtop{context, ""};
  root = top->rootp;
#if VM_TRACE
  evaluated = false;
  if (!*path) return;
  waves = new ToroidWaves;
  top->trace(waves, 99);
  waves->open(path);
#endif
}

static void evaluate() {
  top->eval();
#if VM_TIMING
  while (top->eventsPending() && top->nextTimeSlot() <= top->contextp()->time()) top->eval();
#endif
#if VM_TRACE
  evaluated = true;
#endif
}

void start() { evaluate(); }

void settle() {
  if constexpr (kRests) {  // Such a model has none of those chores.
    Vtop___024root___eval(root);
  } else {
    evaluate();
  }
}

void settle_rises() {
  only_clocks_rose = true;
  settle();
  only_clocks_rose = false;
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
