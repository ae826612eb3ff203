// What the bridge, compiled once, needs from a model, compiled per design.
#ifndef TOROID_VERILATOR_MODEL_H
#define TOROID_VERILATOR_MODEL_H

namespace toroid {

namespace model {
void open(VerilatedContext* context, const char* waves);
// Runs the initial blocks, and settles. It comes before the first settle.
void start();
void settle();
// Whether the model, once settled, has nothing to do or record until it is written to.
bool rests();
// For an input that the design uses only for its rises, a function that drives it
// and its copies; for anything else, null. A fall leaves the model settled.
using QuietDriver = void (*)(uint8_t level);
QuietDriver quiet_driver(const void* port);
// Settles a model that only QuietDrivers have changed. The logic behind its
// inputs is up to date, and is passed over while only_clocks_rose is set.
void settle_rises();
extern bool only_clocks_rose;
// Ends the step, and returns the time of the design's next one or `horizon`.
uint64_t end_step(uint64_t horizon);
void finish();
void close_waves();
void close();
}  // namespace model

// How a variable lies in memory, from its C++ type. Verilator 5.006's own VPI
// table takes arrays of single bits for vectors, reals for integers and queues
// for bits, and leaves out arrays of several dimensions.
struct Layout {
  uint32_t bytes = 0;     // Of one element; 0 when the type is not plain bits.
  uint32_t elements = 1;
  uint32_t dimensions = 0;
  bool real = false;
};

template <class T>
constexpr Layout layout_of(const T*) {
  return {std::is_arithmetic_v<T> ? uint32_t{sizeof(T)} : 0, 1, 0, std::is_floating_point_v<T>};
}

template <std::size_t Words>
constexpr Layout layout_of(const VlWide<Words>*) {
  return {sizeof(VlWide<Words>)};
}

constexpr Layout array_of(Layout element, uint32_t n) {
  return {element.bytes, element.elements * n, element.dimensions + 1, element.real};
}

template <class T, std::size_t N>
constexpr Layout layout_of(const VlUnpacked<T, N>*) {
  return array_of(layout_of(static_cast<const T*>(nullptr)), N);
}

template <class T, std::size_t N>
constexpr Layout layout_of(const T (*)[N]) {
  return array_of(layout_of(static_cast<const T*>(nullptr)), N);
}

// Flags beside Verilator's own; verilator_drivers.go says what they are for.
constexpr int kNet = 1 << 29, kTied = 1 << 30;

// The model's constructor calls these in place of VerilatedScope::varInsert.
// `bounds` holds left and right of every dimension, the first unpacked one as
// early as the Verilator release lets us tell.
void declare(const VerilatedScope* scope, const char* name, const void* data, Layout layout, bool parameter,
             int flags, std::initializer_list<int> bounds);
// Applies to the variable declared last.
void declare_force(void* enable, void* value);

}  // namespace toroid

#define TOROID_DECLARE(scope, name, variable, ...) \
  toroid::declare(scope, name, &(variable), toroid::layout_of(&(variable)), __VA_ARGS__)

#define TOROID_DECLARE_FORCE(owner, enable, value)                                    \
  [](auto& o) {                                                                       \
    if constexpr (requires { o.enable; }) toroid::declare_force(&o.enable, &o.value); \
  }(owner)

#endif
