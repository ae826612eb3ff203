// The Go process's side of an exchange.
#ifndef TOROID_HOST_H
#define TOROID_HOST_H

#include <setjmp.h>
#include <stddef.h>

#include "native/link.h"

// One loaded copy of a Verilator model.
typedef struct toroid_library {
  void* handle;
  void (*serve)(toroid_link*);
  uintptr_t base;     // Its code lies in [base, end).
  uintptr_t end;
  toroid_link* link;  // Of the simulation that has the copy.
  int thread;         // Running an exchange, or 0.
  int ruined;         // It was left in mid-call, perhaps holding its locks.
  jmp_buf escape;
} toroid_library;

// Returns NULL, with the reason in error, on failure.
toroid_library* toroid_load(const char* path, char* error, size_t size);
void toroid_unload(toroid_library* library);
// Whether libc or libm has a symbol.
int toroid_in_c_library(const char* name);
// Gives the copy to a simulation.
void toroid_lend(toroid_library* library, toroid_link* link);
// Makes an exchange. It takes an address, since Go would check a pointer on each call.
void toroid_call(uintptr_t library);
// Gives up the exchange in progress, which Go is unwinding from inside a DPI import.
void toroid_forsake(toroid_library* library);
// Tries to abandon an exchange that has been interrupted. Returns 0 once none is in progress.
int toroid_kick(const toroid_library* library);
// Exchanges with another process. Returns 0 if that is gone.
int toroid_exchange(uintptr_t link, toroid_door* door);

#endif
