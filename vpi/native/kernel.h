// The order of a time step, shared by every simulator:
//
//   start -> sample -> toggle clocks -> settle -> (apply writes -> settle)* -> advance
//
// Go is woken at the start of the step it asked for, and after a settle that
// changed a watched signal or that it asked to see. The kernel never calls the
// simulator's scheduler: each entry point returns what should happen next.
//
// A Backend has attach, get, put, put_bit, force, release, list and collect_output.
#ifndef TOROID_KERNEL_H
#define TOROID_KERNEL_H

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <string_view>
#include <utility>
#include <vector>

#include "link.h"

namespace toroid {

enum class Next { Settle, Advance, Wake };

inline bool has_fault(const toroid_link& link) { return link.fault && !(link.fault == TOROID_FINISHED && link.may_finish); }

// Records the first fault.
inline void report_fault(toroid_link& link, uint32_t fault, const char* file, int line, const char* detail) {
  if (has_fault(link) || link.fault == fault) return;
  link.fault = fault;
  link.fault_line = line;
  link.text_length = snprintf(link.text, sizeof link.text, "%.4096s%c%.4096s", file ? file : "", 0, detail);
}

// Adds one child to the reply to TOROID_LIST. A full reply reads TOROID_TEXT_BYTES long.
inline void describe(toroid_link& link, size_t node, uint32_t flags, uint32_t width, uint32_t length, int low,
                     std::string_view name) {
  const size_t room = sizeof link.text - link.text_length;
  const size_t n = snprintf(link.text + link.text_length, room, "%zu %u %u %u %d %.*s\n", node, flags, width,
                            length, low, static_cast<int>(name.size()), name.data());
  link.text_length += std::min(n, room);
}

template <class Backend>
class Kernel {
 public:
  Kernel(toroid_link& link, Backend& backend) : link_(link), backend_(backend) {}

  // Answers the requests that need no simulation.
  void serve() {
    switch (link_.op) {
      case TOROID_LIST:
        link_.text_length = 0;
        backend_.list(link_.arg[0]);
        break;
      case TOROID_ATTACH: {
        toroid_cell* c = cell(link_.arg[0]);
        c->handle = backend_.attach(link_.arg[1], link_.arg[2]);
        cells_.push_back(c);
        if (scratch_.size() < 2 * c->words) scratch_.resize(2 * c->words);
        break;
      }
      case TOROID_FETCH:
        read(cell(link_.arg[0]), TOROID_LIVE);
        break;
      case TOROID_START_CLOCK:
        clocks_.push_back({cell(link_.arg[0])->handle, link_.arg[1], {link_.arg[3], link_.arg[2]}, 0, false});
        review_clocks();
        break;
      case TOROID_STOP_CLOCK:
        // An edge due in this step has been announced to Go, so it still happens.
        for (Clock& k : clocks_) k.stopping |= k.handle == cell(link_.arg[0])->handle;
        review_clocks();
        break;
    }
  }

  // Continues from a point where the design is at rest.
  Next proceed() {
    if (!link_.at_start) return continue_step();
    link_.at_start = 0;
    return begin_step(link_.now);
  }

  // Whether the request is the commonest one: a cycle of the only clock, from rise to
  // rise, with nothing watched. If the design cannot notice its fall, short_cycle may answer.
  bool asks_short_cycle() const {
    const Clock* const k = only_clock_;
    return k && k->next == link_.now && !(k->level | link_.first_watched | link_.settle) &&
           link_.until == k->next + k->span[0] + k->span[1] && backend_.rises_only(k->handle);
  }

  // A shortcut: the clock falls with the writes, which spares one settle of three. If the design
  // prints or fails it returns false, and settled must follow. Go cannot look before the real fall.
  template <class Settle>
  bool short_cycle(Settle settle) {
    toroid_link& link = link_;
    Clock& k = *only_clock_;
    const auto disturbed = [&link] {
      return link.output_length | link.fault | __atomic_load_n(&link.interrupt, __ATOMIC_RELAXED);
    };
    backend_.put_bit(k.handle, 1);
    settle();
    if (!disturbed()) [[likely]] {
      apply_queued();
      backend_.put_bit(k.handle, 0);
      settle();
    }
    if (disturbed()) [[unlikely]] {
      link.at_start = 0;
      k.level = 1;
      next_edge_ = k.next += k.span[1];
      return false;
    }
    __atomic_store_n(&link.now, next_edge_ = k.next = link.until, __ATOMIC_RELAXED);
    wake();
    return true;
  }

  // Writes what is queued for the cells that wanted picks, and leaves it queued.
  template <class Wanted>
  void preview_writes(Wanted wanted) {
    for (uint32_t i = link_.first_queued; i; i = cell(i)->next_queued) {
      if (wanted(cell(i)->handle)) apply_special(cell(i));
    }
  }

  // The answer to Next::Settle.
  Next settled() {
    const uint32_t printed = backend_.collect_output();
    const uint32_t interrupt = __atomic_load_n(&link_.interrupt, __ATOMIC_RELAXED);
    if (!(printed | interrupt | link_.fault | link_.first_watched)) [[likely]] return continue_step();
    if (interrupt && !link_.fault) link_.fault = TOROID_INTERRUPTED;
    if (link_.fault) return Next::Wake;
    if (link_.first_watched && detect()) return wake();
    if (!printed) return continue_step();
    link_.only_output = 1;
    return Next::Wake;
  }

  // The latest time that Next::Advance may go to.
  uint64_t horizon() const { return std::min(link_.until, next_edge_); }

  // The answer to Next::Advance: the step at `time` is about to begin.
  Next arrived(uint64_t time) {
    __atomic_store_n(&link_.now, time, __ATOMIC_RELAXED);
    if (time < link_.until) return begin_step(time);
    link_.at_start = 1;
    return wake();
  }

  toroid_cell* cell(uint64_t index) const { return reinterpret_cast<toroid_cell*>(link_.arena + index); }
  static uint64_t* plane(toroid_cell* c, int which) {
    return reinterpret_cast<uint64_t*>(c + 1) + which * size_t{c->words};
  }

 private:
  struct Clock {
    uint64_t handle;
    uint64_t next;
    uint64_t span[2];  // By level.
    uint64_t level;
    bool stopping;
  };

  Next begin_step(uint64_t now) {
    // With neither, Go cannot wake again in this step.
    if (link_.first_watched | link_.settle) sample();
    if (next_edge_ == now) toggle_clocks(now);
    return Next::Settle;
  }

  Next continue_step() {
    if (!link_.first_queued) return link_.settle ? wake() : Next::Advance;
    apply_queued();
    return Next::Settle;
  }

  Next wake() {
    uint64_t* const arena = link_.arena;
    for (uint32_t i = link_.first_mirrored; i;) {
      toroid_cell* c = reinterpret_cast<toroid_cell*>(arena + i);
      i = c->next_mirrored;
      read(c, TOROID_LIVE);
    }
    return Next::Wake;
  }

  void read(toroid_cell* c, int into) { backend_.get(c->handle, plane(c, into), c->words); }

  void write(toroid_cell* c) { backend_.put(c->handle, plane(c, TOROID_WRITTEN), c->words); }

  [[gnu::noinline]] void sample() {
    for (toroid_cell* c : cells_) read(c, TOROID_SAMPLED);
    link_.sampled_cells = cells_.size();
  }

  void toggle_clocks(uint64_t now) {
    for (Clock& k : clocks_) {
      if (k.next != now) continue;
      backend_.put_bit(k.handle, k.level ^= 1);
      k.next += k.span[k.level];
    }
    if (only_clock_) [[likely]] {
      next_edge_ = only_clock_->next;
    } else {
      review_clocks();
    }
  }

  // Drops the clocks that have stopped, and sums up the rest.
  void review_clocks() {
    std::erase_if(clocks_, [this](const Clock& k) { return k.stopping && k.next != link_.now; });
    only_clock_ = clocks_.size() == 1 && !clocks_[0].stopping ? &clocks_[0] : nullptr;
    next_edge_ = UINT64_MAX;
    for (const Clock& k : clocks_) next_edge_ = std::min(next_edge_, k.next);
  }

  void apply_queued() {
    uint64_t* const arena = link_.arena;
    for (uint32_t i = std::exchange(link_.first_queued, 0); i;) {
      toroid_cell* c = reinterpret_cast<toroid_cell*>(arena + i);
      i = c->next_queued;
      if (c->queued == TOROID_WRITE_ALL) [[likely]] {
        write(c);
      } else {
        apply_special(c);
      }
      c->queued = 0;
    }
  }

  [[gnu::noinline]] void apply_special(toroid_cell* c) {
    if (c->queued & TOROID_FORCE) backend_.force(c->handle, plane(c, TOROID_FORCED), c->words);
    if (c->queued & TOROID_RELEASE) backend_.release(c->handle);
    if (c->queued & TOROID_WRITE_ALL) return write(c);
    if (!(c->queued & TOROID_WRITE_MASKED)) return;
    const uint64_t *written = plane(c, TOROID_WRITTEN), *mask = plane(c, TOROID_MASK);
    backend_.get(c->handle, scratch_.data(), c->words);
    for (uint32_t w = 0; w < 2 * c->words; w++) scratch_[w] ^= (scratch_[w] ^ written[w]) & mask[w % c->words];
    backend_.put(c->handle, scratch_.data(), c->words);
  }

  // Compares watched signals with their values at the last rest.
  [[gnu::noinline]] bool detect() {
    bool any = false;
    for (uint32_t i = link_.first_watched; i; i = cell(i)->next_watched) {
      toroid_cell* c = cell(i);
      const size_t bytes = 2 * c->words * sizeof(uint64_t);
      backend_.get(c->handle, scratch_.data(), c->words);
      if (!memcmp(scratch_.data(), plane(c, TOROID_LIVE), bytes)) continue;
      memcpy(plane(c, TOROID_LIVE), scratch_.data(), bytes);
      const int edge = scratch_[c->words] ? 0 : scratch_[0] ? TOROID_ROSE : TOROID_FELL;
      c->events = (TOROID_CHANGED | edge) & c->watch;
      any |= c->events != 0;
    }
    return any;
  }

  toroid_link& link_;
  Backend& backend_;
  std::vector<toroid_cell*> cells_;
  std::vector<Clock> clocks_;
  uint64_t next_edge_ = UINT64_MAX;  // Of any clock.
  Clock* only_clock_ = nullptr;      // Set if there is just one, and it goes on.
  std::vector<uint64_t> scratch_;
};

}  // namespace toroid

#endif
