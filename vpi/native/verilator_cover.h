// Takes the place of Verilator's table of coverage counters, which offers them only as a
// file. A model enters each counter through VL_COVER_INSERT, with keys and values.
#ifndef TOROID_VERILATOR_COVER_H
#define TOROID_VERILATOR_COVER_H

#include <dlfcn.h>

#include "verilated_cov.h"

namespace toroid {

struct Counters {
  bool described;
  std::vector<const uint32_t*> addresses;
  std::string description;  // internal/sim/verilator/points.go reads it.
};
extern Counters counters;

template <class Field>
void describe_field(const Field& field) {
  if constexpr (std::is_integral_v<Field>) {
    counters.description += std::to_string(field);
  } else {
    counters.description += field;
  }
  counters.description += '\0';
}

template <class... Fields>
void enter_counter(const void* site, const uint32_t* counter, const Fields&... fields) {
  counters.addresses.push_back(counter);
  if (!counters.described) return;
  describe_field(reinterpret_cast<uintptr_t>(site));
  Dl_info image;  // An instance that shares another's counters enters a static stand-in.
  describe_field(dladdr(counter, &image) ? 0 : 1);
  (describe_field(fields), ...);
  counters.description += '\n';
}

// Later releases put the instance's name first.
template <class... Fields>
void enter_counter(const void* site, const char*, const uint32_t* counter, const Fields&... fields) {
  enter_counter(site, counter, fields...);
}

template <class Now, class Before>
void count_wide_toggles(int width, uint32_t* counts, const Now& now, const Before& before) {
  for (int word = 0; 32 * word < width; word++) {
    for (uint32_t changed = now[word] ^ before[word]; changed; changed &= changed - 1) {
      const int bit = __builtin_ctz(changed);
      if (32 * word + bit < width) counts[2 * (32 * word + bit) + (now[word] >> bit & 1)]++;
    }
  }
}

}  // namespace toroid

#undef VL_COVER_INSERT
#define VL_COVER_INSERT(context, ...)          \
  do {                                         \
    static char site;                          \
    toroid::enter_counter(&site, __VA_ARGS__); \
  } while (false)

#if TOROID_MEND_WIDE_TOGGLES
#define VL_COV_TOGGLE_CHG_ST_W toroid::count_wide_toggles
#endif

#endif
