// The Go process's side of an exchange.
#ifndef TOROID_HOST_H
#define TOROID_HOST_H

#include <setjmp.h>

#include "native/doorbell.h"

// One loaded copy of a Verilator model.
typedef struct toroid_library {
  void (*serve)(toroid_link*);
  uintptr_t base;     // Its code lies in [base, end).
  uintptr_t end;
  toroid_link* link;  // Of the exchange in progress.
  int thread;         // Running that exchange, or 0.
  jmp_buf escape;
} toroid_library;

// Returns NULL, with the reason in error, on failure.
toroid_library* toroid_load(const char* path, char* error, size_t size);
// Returns 0 if the exchange was abandoned; the copy is then unfit for reuse.
int toroid_call(uintptr_t library, uintptr_t link);
// Tries to abandon an interrupted exchange. Returns 0 once none is in progress.
int toroid_kick(toroid_library* library);
// Exchanges with another process. Returns 0 if that is gone.
int toroid_exchange(uintptr_t link, toroid_listener* listener);

#endif
