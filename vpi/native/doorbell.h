// Hands the link from one process to the other. The waiting side spins while
// that pays, and otherwise sleeps on a socket, which also tells it when its
// peer has died.
#ifndef TOROID_DOORBELL_H
#define TOROID_DOORBELL_H

#include <errno.h>
#include <sys/socket.h>
#include <time.h>

#include "link.h"

enum {
  TOROID_LONG_SPIN_NS = 100000,  // Longer than a sleeping peer takes to wake.
  TOROID_SHORT_SPIN_NS = 1000,
  TOROID_SPIN_CREDIT = 3,    // Long spins that may fail before they are given up.
  TOROID_PROBE_EVERY = 512,  // Sleeps between tries of a long spin after that.
};

typedef struct toroid_listener {
  int socket;
  uint32_t heard;
  uint32_t failures;
} toroid_listener;

static inline void toroid_ring(toroid_bell* bell, int socket) {
  __atomic_add_fetch(&bell->rings, 1, __ATOMIC_SEQ_CST);
  if (__atomic_load_n(&bell->asleep, __ATOMIC_SEQ_CST)) {
    // A dead peer shows in toroid_await.
    while (send(socket, "", 1, MSG_NOSIGNAL | MSG_DONTWAIT) < 0 && errno == EINTR) {
    }
  }
}

static inline int toroid_rang(const toroid_bell* bell, const toroid_listener* self) {
  return __atomic_load_n(&bell->rings, __ATOMIC_SEQ_CST) != self->heard;
}

static inline int toroid_spin(const toroid_bell* bell, const toroid_listener* self, int64_t ns) {
  for (int64_t deadline = 0;;) {
    for (int i = 0; i < 32; i++) {
      if (toroid_rang(bell, self)) return 1;
#if defined(__x86_64__)
      __builtin_ia32_pause();
#endif
    }
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    const int64_t now = t.tv_sec * INT64_C(1000000000) + t.tv_nsec;
    if (!deadline) deadline = now + ns;
    if (now >= deadline) return 0;
  }
}

// Waits for the next ring. Returns 0 if the peer is gone.
static inline int toroid_await(toroid_bell* bell, toroid_listener* self) {
  const int patient = self->failures % TOROID_PROBE_EVERY == 0 || self->failures < TOROID_SPIN_CREDIT;
  if (toroid_spin(bell, self, patient ? TOROID_LONG_SPIN_NS : TOROID_SHORT_SPIN_NS)) {
    self->failures = 0;
  } else {
    self->failures++;
    __atomic_store_n(&bell->asleep, 1, __ATOMIC_SEQ_CST);
    while (!toroid_rang(bell, self)) {
      char bytes[64];
      const ssize_t n = recv(self->socket, bytes, sizeof bytes, 0);
      if ((n == 0 || (n < 0 && errno != EINTR)) && !toroid_rang(bell, self)) return 0;
    }
    __atomic_store_n(&bell->asleep, 0, __ATOMIC_SEQ_CST);
  }
  self->heard++;
  return 1;
}

#endif
