// Hands the link from one process to the other. The waiting side spins while
// that pays, and otherwise sleeps on a pipe, which also tells it when its peer
// has died. A pipe wakes as cheaply as a futex, and at half a socket's cost.
#ifndef TOROID_DOORBELL_H
#define TOROID_DOORBELL_H

#include <errno.h>
#include <sched.h>
#include <time.h>
#include <unistd.h>

#include "link.h"

enum {
  TOROID_LONG_SPIN_NS = 100000,     // Longer than a sleeping peer takes to wake.
  TOROID_RATIONED_SPIN_NS = 10000,  // About the CPU time that a sleep costs.
  TOROID_SHORT_SPIN_NS = 1000,
  TOROID_SPIN_CREDIT = 3,    // Long spins that may fail before they are given up.
  TOROID_PROBE_EVERY = 512,  // Sleeps between tries of a long spin after that.
};

static inline int64_t toroid_nanoseconds(clockid_t clock) {
  struct timespec t;
  clock_gettime(clock, &t);
  return t.tv_sec * INT64_C(1000000000) + t.tv_nsec;
}

static inline void toroid_ring(toroid_bell* bell, const toroid_door* self) {
  __atomic_store_n(&bell->core, sched_getcpu(), __ATOMIC_RELAXED);
  __atomic_add_fetch(&bell->rings, 1, __ATOMIC_SEQ_CST);
  if (__atomic_load_n(&bell->asleep, __ATOMIC_SEQ_CST)) {
    // A dead peer shows in toroid_await.
    while (write(self->to_peer, "", 1) < 0 && errno == EINTR) {
    }
  }
}

static inline int toroid_rang(const toroid_bell* bell, const toroid_door* self) {
  return __atomic_load_n(&bell->rings, __ATOMIC_SEQ_CST) != self->heard;
}

// Whether the bell was last rung from the caller's core.
static inline int toroid_shares_core(const toroid_bell* bell) {
  const int core = __atomic_load_n(&bell->core, __ATOMIC_RELAXED);
  return core >= 0 && core == sched_getcpu();
}

static inline int64_t toroid_patience(const toroid_link* link, const toroid_door* self) {
  if (self->failures < TOROID_SPIN_CREDIT) return link->rationed ? TOROID_RATIONED_SPIN_NS : TOROID_LONG_SPIN_NS;
  return self->failures % TOROID_PROBE_EVERY ? TOROID_SHORT_SPIN_NS : TOROID_LONG_SPIN_NS;
}

static inline int toroid_spin(const toroid_bell* bell, toroid_door* self, int64_t ns) {
  for (int64_t deadline = 0;;) {
    for (int i = 0; i < 32; i++) {
      if (toroid_rang(bell, self)) {
        self->failures = 0;
        return 1;
      }
#if defined(__x86_64__)
      __builtin_ia32_pause();
#endif
    }
    const int64_t now = toroid_nanoseconds(CLOCK_MONOTONIC);
    if (!deadline) deadline = now + ns;
    if (now >= deadline) {
      self->failures++;
      return 0;
    }
  }
}

// Waits for the next ring. Returns 0 if the peer is gone.
static inline int toroid_await(const toroid_link* link, toroid_bell* bell, toroid_door* self) {
  // A peer on this core cannot answer while we spin.
  if (toroid_shares_core(bell) || !toroid_spin(bell, self, toroid_patience(link, self))) {
    __atomic_store_n(&bell->asleep, 1, __ATOMIC_SEQ_CST);
    while (!toroid_rang(bell, self)) {
      char bytes[64];
      const ssize_t n = read(self->from_peer, bytes, sizeof bytes);
      if ((n == 0 || (n < 0 && errno != EINTR)) && !toroid_rang(bell, self)) return 0;
    }
    __atomic_store_n(&bell->asleep, 0, __ATOMIC_SEQ_CST);
  }
  self->heard++;
  return 1;
}

#endif
