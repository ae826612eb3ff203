// Chooses the core of a simulator that is a process of its own. It and its test
// never work at the same time. With two cores to spare they do best on one each,
// spinning. On a full machine they do best on the same one, where a hand-over is
// a plain switch and no other program waits for a spin.
//
// Only the simulator moves, and nothing stays pinned: it has its whole affinity
// mask back before it goes on, so the scheduler has the last word.
#ifndef TOROID_PLACEMENT_H
#define TOROID_PLACEMENT_H

#include <fcntl.h>

#include <cstdio>
#include <utility>

#include "doorbell.h"

namespace toroid {

class Placement {
 public:
  // Call it before each reply. It looks at the machine once in each tick of the kernel's clock.
  void review(const toroid_link& link) {
    const int64_t tick = toroid_nanoseconds(CLOCK_MONOTONIC_COARSE);
    if (std::exchange(tick_, tick) == tick) [[likely]] return;
    cpu_set_t allowed;
    const int test_core = link.request.core;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0 || test_core < 0 || !CPU_ISSET(test_core, &allowed)) return;
    const int ours = __atomic_load_n(&link.reply.asleep, __ATOMIC_RELAXED) ? 1 : 2;
    const int others = runnable() - ours;
    const bool full = CPU_COUNT(&allowed) < 2 || CPU_COUNT(&allowed) - others < 2;
    // Two looks must agree, so that a thread which runs for a moment moves nothing.
    if (std::exchange(full_, full) != full || full == toroid_shares_core(&link.request)) return;
    cpu_set_t wanted = allowed;
    if (full) {
      CPU_ZERO(&wanted);
      CPU_SET(test_core, &wanted);
    } else {
      CPU_CLR(test_core, &wanted);
    }
    if (sched_setaffinity(0, sizeof wanted, &wanted) == 0) sched_setaffinity(0, sizeof allowed, &allowed);
  }

 private:
  // How many threads want a core now, or 0 if Linux does not say. Those outside the mask count too.
  // That can cost a needless move, which the scheduler undoes at the next wake-up.
  int runnable() const {
    char text[128] = {};
    int count = 0;
    return pread(load_, text, sizeof text - 1, 0) > 0 && sscanf(text, "%*s %*s %*s %d", &count) == 1 ? count : 0;
  }

  const int load_ = open("/proc/loadavg", O_RDONLY | O_CLOEXEC);
  int64_t tick_ = 0;
  bool full_ = false;
};

}  // namespace toroid

#endif
