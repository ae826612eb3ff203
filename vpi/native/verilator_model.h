// What the bridge, compiled once, and a model, compiled per design, need from each other.
#ifndef TOROID_VERILATOR_MODEL_H
#define TOROID_VERILATOR_MODEL_H

struct toroid_link;

namespace toroid {

// Returns the link of the simulation that is open, or null.
toroid_link* open_link();

namespace model {
void open(VerilatedContext* context, const char* waves);
// Whether the model has no delays, waves or counters, all of which notice each evaluation.
bool only_logic();
// The first call also runs the initial blocks.
void settle();
// Ends the step, and returns the time of the design's next one or `horizon`.
uint64_t end_step(uint64_t horizon);
void finish();
void close_waves();
void close();
}  // namespace model

// The rest is for the patches of internal/sim/verilator/defects.go.

// Writes the values that are queued for the inputs.
void give_inputs();

}  // namespace toroid

// Runs a statement, which calls the object `owner`, if that has the member.
#define TOROID_IF_DECLARED(object, member, ...)                \
  [&](auto& owner) {                                           \
    if constexpr (requires { owner.member; }) __VA_ARGS__;     \
  }(object)

#endif
