// Runs the kernel on a Verilator model inside the Go process. The globals here
// belong to one loaded copy of the model, and so to one simulation.
#include <deque>
#include <optional>
#include <set>
#include <string>

#include "kernel.h"

namespace toroid {
namespace {

// One value in the model's memory.
struct Storage {
  char* data;
  uint32_t bytes;
  char* force_enable;
  char* force_value;
  uint32_t width;
  bool constant;
  bool net;  // As far as the build could tell.
  model::QuietDriver drive_quietly = nullptr;
};

struct Variable {
  const VerilatedScope* scope;
  const char* name;
  Storage first;
  uint32_t flags, length;
  int low;
};

toroid_link* link;
std::vector<Variable> variables;

template <class Integer>
uint64_t load(const char* from) {
  Integer value;
  memcpy(&value, from, sizeof value);
  return value;
}

// Verilator keeps up to 64 bits in an integer of 1, 2, 4 or 8 bytes.
inline uint64_t load_word(const char* from, uint32_t bytes) {
  if (bytes == 8) [[likely]] return load<uint64_t>(from);
  if (bytes == 1) return load<uint8_t>(from);
  return bytes == 4 ? load<uint32_t>(from) : load<uint16_t>(from);
}

// A copy of a constant size takes no call.
inline void store(char* to, uint32_t bytes, const uint64_t* from) {
  if (bytes == 8) [[likely]] {
    memcpy(to, from, 8);
  } else if (bytes == 1) {
    memcpy(to, from, 1);
  } else if (bytes == 4) {
    memcpy(to, from, 4);
  } else if (bytes == 2) {
    memcpy(to, from, 2);
  } else {
    memcpy(to, from, bytes);
  }
}

class Backend {
 public:
  explicit Backend(const char* top) : scopes_{top} {}

  static const Storage& storage(uint64_t handle) { return *reinterpret_cast<const Storage*>(handle); }

  uint64_t attach(size_t node, size_t element) {
    Storage s = variables[node].first;
    s.data += element * s.bytes;
    s.drive_quietly = model::quiet_driver(s.data);
    return reinterpret_cast<uint64_t>(&attached_.emplace_back(s));
  }

  static void get(uint64_t handle, uint64_t* value, uint32_t words) {
    const Storage& s = storage(handle);
    const char* from = s.data;
    if (s.force_enable && *s.force_enable) [[unlikely]] from = s.force_value;
    if (words == 1) [[likely]] {
      value[0] = load_word(from, s.bytes);
      value[1] = 0;
    } else {
      std::fill_n(value + words - 1, words + 1, 0);
      memcpy(value, from, s.bytes);
    }
  }

  static void put(uint64_t handle, const uint64_t* value, uint32_t) {
    store(storage(handle).data, storage(handle).bytes, value);
  }

  static void put_bit(uint64_t handle, uint64_t level) { *storage(handle).data = static_cast<char>(level); }

  bool rests() const { return rests_; }

  static bool put_quietly(uint64_t handle, uint64_t level) {
    const model::QuietDriver drive = storage(handle).drive_quietly;
    if (drive) drive(static_cast<uint8_t>(level));
    return drive;
  }

  static void force(uint64_t handle, const uint64_t* value, uint32_t) {
    const Storage& s = storage(handle);
    store(s.force_value, s.bytes, value);
    memset(s.force_enable, 0xff, s.width / 8);
    if (s.width % 8) s.force_enable[s.width / 8] = static_cast<char>((1 << s.width % 8) - 1);
  }

  // A variable keeps its forced value until the design assigns it. A net that
  // is taken for one is recomputed in the next settle.
  static void release(uint64_t handle) {
    const Storage& s = storage(handle);
    if (*s.force_enable && !s.net) memcpy(s.data, s.force_value, s.bytes);
    memset(s.force_enable, 0, s.bytes);
  }

  // Node 0 is the top module. Verilator keeps the real ports in a scope named
  // TOP; those inside the top module are copies, where a write would be lost.
  void list(size_t node) {
    const std::string path = scopes_[node];
    std::set<std::string_view> seen;
    for (size_t i = 0; i < variables.size(); i++) {
      const Variable& v = variables[i];
      const std::string_view scope = v.scope->name();
      const bool port = v.flags & TOROID_DIRECTION;
      if (port ? node == 0 : scope == path) {
        if (seen.insert(v.name).second) describe(*link, i, v.flags, v.first.width, v.length, v.low, v.name);
      } else if (scope.starts_with(path) && scope.size() > path.size() && scope[path.size()] == '.') {
        const std::string_view child = scope.substr(0, scope.find('.', path.size() + 1));
        if (child.substr(path.size()).starts_with(".unnamedblk") || !seen.insert(child).second) continue;
        scopes_.emplace_back(child);
        describe(*link, scopes_.size() - 1, TOROID_SCOPE, 0, 0, 0, child.substr(path.size() + 1));
      }
    }
  }

  static uint32_t collect_output() { return link->output_length; }

 private:
  std::deque<Storage> attached_;
  std::vector<std::string> scopes_;
  const bool rests_ = model::rests();
};

class Simulation {
 public:
  // `words` holds the top module, the waves file and the plusargs.
  explicit Simulation(std::vector<const char*> words) : backend_{words[0]}, kernel_{*link, backend_} {
    context_.threads(1);
    context_.randReset(2);
    context_.randSeed(static_cast<int>(link->arg[0] % INT32_MAX) + 1);  // 0 would ask for a fresh seed.
    context_.commandArgs(static_cast<int>(words.size() - 2), words.data() + 2);
    Verilated::threadContextp(&context_);
    model::open(&context_, words[1]);
    std::stable_partition(variables.begin(), variables.end(),
                          [](const Variable& v) { return v.flags & TOROID_DIRECTION; });
    link->precision = context_.timeprecision();
    link->at_start = 1;
  }

  ~Simulation() {
    model::close();
    variables.clear();
  }

  // Answers TOROID_RUN. No clock rises at time 0, so a plain cycle comes after the start.
  [[gnu::flatten]] void run() {
    if (!kernel_.begin_plain_cycle()) [[unlikely]] return run_steps(false);
    if (!kernel_.finish_plain_cycle(model::settle_rises, model::settle)) [[unlikely]] return run_steps(true);
    context_.time(link->now);
  }

  // The general way, which may take over from a plain cycle.
  [[gnu::flatten, gnu::noinline]] void run_steps(bool in_step) {
    if (!started_) [[unlikely]] start();
    // The cases stand in the order of a usual cycle, which so takes one turn.
    for (Next next = in_step ? Next::Quiet : kernel_.proceed(); next != Next::Wake;) {
      if (next == Next::Rise) {
        model::settle_rises();
        next = kernel_.settled();
      }
      if (next == Next::Settle) {
        model::settle();
        next = kernel_.settled();
      }
      if (next == Next::Quiet) [[unlikely]] next = kernel_.settled();
      if (next == Next::Advance) {
        kernel_.skip_quiet_fall();
        const uint64_t time = backend_.rests() ? kernel_.horizon() : model::end_step(kernel_.horizon());
        context_.time(time);
        next = kernel_.arrived(time);
      }
    }
  }

  // Answers the other requests.
  void serve() {
    if (!started_ && needs_start()) start();
    if (link->op == TOROID_FINISH) {
      if (!link->fault) model::finish();
      model::close_waves();
    } else {
      kernel_.serve();
    }
  }

 private:
  bool needs_start() const {
    if (link->op == TOROID_FETCH) return !Backend::storage(kernel_.cell(link->arg[0])->handle).constant;
    return link->op == TOROID_FINISH;
  }

  // Runs the initial blocks. An undriven input is Z in a four-state simulator,
  // so its first value is an edge; the opposite start value makes it one here.
  [[gnu::noinline]] void start() {
    started_ = true;
    for (uint32_t i = link->first_queued; i; i = kernel_.cell(i)->next_queued) {
      toroid_cell* c = kernel_.cell(i);
      if (Backend::storage(c->handle).width != 1 || !(c->queued & TOROID_WRITE_ALL)) continue;
      Backend::put_bit(c->handle, *kernel_.plane(c, TOROID_WRITTEN) ^ 1);
    }
    model::start();
  }

  VerilatedContext context_;
  Backend backend_;
  Kernel<Backend> kernel_;
  bool started_ = false;
};

Simulation* simulation;
bool declared_last;
uint32_t last_print;  // Where in the output it starts.

// Answers all requests but TOROID_RUN, which is spared this function's frame.
[[gnu::noinline]] void serve(toroid_link* request) {
  if (request->op == TOROID_OPEN) {
    link = request;
    const std::string text{link->text, link->text_length};
    std::vector<const char*> words;
    for (size_t i = 0; i < text.size(); i += strlen(&text[i]) + 1) words.push_back(&text[i]);
    simulation = new Simulation{words};
  } else if (request->op == TOROID_CLOSE) {
    delete simulation;
    simulation = nullptr;
  } else if (simulation) {
    simulation->serve();
  }
}

// Verilator stops at a violation of unique, priority, full_case or parallel_case.
// The standard makes that a warning, and the random state before a reset is
// bound to cause some.
bool withdraw_violation_report() {
  if (last_print >= link->output_length) return false;
  const std::string_view report{link->output + last_print, link->output_length - last_print};
  for (const char* words : {"synthesis full_case, but", "synthesis parallel_case, but", ": unique case, but",
                            ": unique0 case, but", ": priority case, but", "'unique if' statement violated"}) {
    if (report.find(words) != report.npos) {
      link->output_length = last_print;
      return true;
    }
  }
  return false;
}

}  // namespace

void declare(const VerilatedScope* scope, const char* name, const void* data, Layout layout, bool parameter,
             int flags, std::initializer_list<int> bounds) {
  uint64_t bits = 1;
  std::optional<int> low;
  for (const int* b = bounds.begin(); b != bounds.end(); b += 2) {
    const uint32_t size = std::abs(b[0] - b[1]) + 1;
    bits *= size;
    if (!low && layout.dimensions == 1 && size == layout.elements) low = std::min(b[0], b[1]);
  }
  const uint32_t width = layout.real ? 64 : bits / layout.elements;
  declared_last = width > 0 && width <= 8 * layout.bytes;
  if (!declared_last) return;
  const int direction = flags & VLVF_MASK_DIR;
  const bool port = direction <= VLVD_INOUT && !strcmp(scope->name(), "TOP");
  const uint32_t kind = (port ? direction : 0) | (layout.real ? TOROID_REAL : 0) | (parameter ? TOROID_PARAMETER : 0) |
                        (flags & kTied ? TOROID_NET : 0);
  const Storage first{static_cast<char*>(const_cast<void*>(data)), layout.bytes, nullptr, nullptr, width, parameter,
                      (flags & kNet) != 0};
  variables.push_back({scope, name, first, kind, layout.dimensions ? layout.elements : 0, low.value_or(0)});
}

void declare_force(void* enable, void* value) {
  if (!declared_last || variables.back().length || variables.back().flags & TOROID_REAL) return;
  variables.back().flags |= TOROID_FORCEABLE;
  variables.back().first.force_enable = static_cast<char*>(enable);
  variables.back().first.force_value = static_cast<char*>(value);
}

}  // namespace toroid

extern "C" __attribute__((visibility("default"))) void toroid_serve(toroid_link* link) {
  if (link->op == TOROID_RUN && toroid::simulation) [[likely]] return toroid::simulation->run();
  toroid::serve(link);
}

int toroid_vprintf(const char* format, va_list args) {
  toroid_link& link = *toroid::link;
  toroid::last_print = link.output_length;
  const size_t room = sizeof link.output - link.output_length;
  const int n = vsnprintf(link.output + link.output_length, room, format, args);
  link.output_length += std::min<size_t>(std::max(n, 0), room);
  return n;
}

int toroid_printf(const char* format, ...) {
  va_list args;
  va_start(args, format);
  const int n = toroid_vprintf(format, args);
  va_end(args);
  return n;
}

// Verilator's own versions of these would end the process.

void vl_finish(const char* file, int line, const char*) {
  toroid::report_fault(*toroid::link, TOROID_FINISHED, file, line, "");
}

void vl_stop(const char* file, int line, const char*) {
  if (toroid::withdraw_violation_report()) {
    toroid_printf("%%Warning: %s:%d: a unique or priority statement is violated\n", file, line);
  } else {
    toroid::report_fault(*toroid::link, TOROID_STOPPED, file, line, "");
  }
}

void vl_fatal(const char* file, int line, const char*, const char* message) {
  toroid::report_fault(*toroid::link, TOROID_FATAL, file, line, message);
  toroid::link->escape();
}

void vl_warn(const char* file, int line, const char*, const char* message) {
  toroid_printf("%%Warning: %s:%d: %s\n", file ? file : "", line, message);
}
