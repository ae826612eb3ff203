// Runs the kernel on a Verilator model inside the Go process. The globals here
// belong to one loaded copy of the model, and so to one simulation.
#include <deque>
#include <map>
#include <set>
#include <string>

#include "kernel.h"
#include "verilated_syms.h"

namespace toroid {
namespace {

// One value in the model's memory.
struct Storage {
  char* data;
  uint32_t bytes;
  char* force_enable;
  char* force_value;
  uint32_t width;
  uint32_t flags;
};

toroid_link* link;
std::string own_stops;  // internal/sim/verilator/messages.go lists them.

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

// Gives a variable's name as the other simulator does.
std::string_view source_name(std::string_view name) {
  if (name.starts_with("__SYM__")) return name.substr(7);
  return name.starts_with('\\') && name.ends_with(' ') ? name.substr(1, name.size() - 2) : name;
}

char* address_of(const VerilatedScope* scope, const std::string& name) {
  for (const std::string& spelling : {name, '\\' + name + ' ', "__SYM__" + name}) {
    if (const VerilatedVar* v = scope->varFind(spelling.c_str())) return static_cast<char*>(v->datap());
  }
  return nullptr;
}

// The product of all the dimensions that the table gives a variable.
template <class Variable>
uint32_t bits_of(const Variable& v) {
  uint32_t bits;
  if constexpr (requires { v.packedRanges(); }) {
    bits = 1;
    for (const auto& range : v.packedRanges()) bits *= range.elements();
  } else {
    bits = v.elements(0);
  }
  for (int dimension = 1; dimension <= v.udims(); dimension++) bits *= v.elements(dimension);
  return bits;
}

// Finds signals in the model's symbol table. Go knows their shapes, from the tree of the design.
class Backend {
 public:
  Backend(VerilatedContext& context, const char* top) : context_{context}, paths_{top} {}

  static const Storage& storage(uint64_t handle) { return *reinterpret_cast<const Storage*>(handle); }

  uint64_t attach(size_t node, size_t element) {
    Storage s = variables_[node];
    s.width = link->arg[3] >> 32;
    s.flags = static_cast<uint32_t>(link->arg[3]);
    s.bytes = s.width <= 16 ? (s.width + 7) / 8 : (s.width + 31) / 32 * 4;
    s.data += element * s.bytes;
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

  static bool rises_only(uint64_t handle) { return storage(handle).flags & TOROID_RISES_ONLY; }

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
    if (*s.force_enable && !(s.flags & TOROID_NET)) memcpy(s.data, s.force_value, s.bytes);
    memset(s.force_enable, 0, s.bytes);
  }

  // Node 0 is the top module, whose real ports are in the scope TOP. A variable is listed with bits_of for its width.
  void list(size_t node) {
    const std::string path = paths_[node];
    if (node == 0) list_variables("TOP", true);
    list_variables(path.c_str(), false);
    const VerilatedScopeNameMap& scopes = *context_.scopeNameMap();
    const std::string prefix = path + '.';
    std::set<std::string_view> seen;
    for (auto it = scopes.lower_bound(prefix.c_str()); it != scopes.end(); ++it) {
      const std::string_view scope = it->first;
      if (!scope.starts_with(prefix)) break;
      const std::string_view child = scope.substr(0, scope.find('.', prefix.size()));
      if (child.substr(prefix.size()).starts_with("unnamedblk") || !seen.insert(child).second) continue;
      paths_.emplace_back(child);
      describe(*link, paths_.size() - 1, TOROID_SCOPE, 0, 0, 0, child.substr(prefix.size()));
    }
  }

  static uint32_t collect_output() { return link->output_length; }

 private:
  void list_variables(const char* path, bool ports) {
    const VerilatedScope* scope = context_.scopeFind(path);
    if (!scope || !scope->varsp()) return;
    for (const auto& [spelling, v] : *scope->varsp()) {
      const std::string name{source_name(spelling)};
      const Storage s{static_cast<char*>(v.datap()), 0, address_of(scope, name + "__VforceEn"),
                      address_of(scope, name + "__VforceVal"), 0, 0};
      const uint32_t flags = (ports && v.vldir() <= VLVD_INOUT ? v.vldir() : 0) | (v.isParam() ? TOROID_PARAMETER : 0) |
                             (s.force_enable && s.force_value ? TOROID_FORCEABLE : 0);
      describe(*link, variables_.size(), flags, bits_of(v), 0, 0, name);
      variables_.push_back(s);
    }
  }

  VerilatedContext& context_;
  std::vector<std::string> paths_;
  std::vector<Storage> variables_;
  std::deque<Storage> attached_;
};

class Simulation {
 public:
  // `words` holds the text of TOROID_OPEN.
  explicit Simulation(std::vector<const char*> words) : backend_{context_, words[0]}, kernel_{*link, backend_} {
    context_.threads(1);
    context_.randReset(2);
    context_.randSeed(static_cast<int>(link->arg[0] % INT32_MAX) + 1);  // 0 would ask for a fresh seed.
    context_.commandArgs(static_cast<int>(words.size() - 3), words.data() + 3);
    own_stops = words[2];
    Verilated::threadContextp(&context_);
    counters = {static_cast<bool>(link->arg[1]), {}, {}};
    model::open(&context_, words[1]);
    link->shortcuts &= model::only_logic();
    link->precision = context_.timeprecision();
    link->at_start = 1;
  }

  ~Simulation() { model::close(); }

  // Answers TOROID_RUN.
  [[gnu::flatten]] void run() {
    if (!link->shortcuts || !kernel_.asks_short_cycle()) [[unlikely]] return run_steps(kernel_.proceed());
    if (!kernel_.short_cycle(model::settle)) [[unlikely]] return run_steps(kernel_.settled());
    context_.time(link->now);
  }

  [[gnu::flatten, gnu::noinline]] void run_steps(Next next) {
    while (next != Next::Wake) {
      if (next == Next::Settle) {
        model::settle();
        next = kernel_.settled();
      } else {
        const uint64_t time = model::end_step(kernel_.horizon());
        context_.time(time);
        next = kernel_.arrived(time);
      }
    }
  }

  void give_inputs() {
    kernel_.preview_writes([](uint64_t handle) { return (Backend::storage(handle).flags & TOROID_DIRECTION) == VLVD_IN; });
  }

  // Answers the other requests.
  void serve() {
    switch (link->op) {
      case TOROID_PEEK:
      case TOROID_POKE:
        return reach_bit();
      case TOROID_START:
        if (!TOROID_LATE_INPUTS) give_inputs();
        return model::settle();
      case TOROID_POINTS:
        link->text_length = counters.description.copy(link->text, sizeof link->text, link->arg[0]);
        return;
      case TOROID_COUNTERS:
        counts_.clear();
        for (const uint32_t* counter : counters.addresses) counts_.push_back(*counter);
        link->reply_data = counts_.data();
        link->arg[0] = counts_.size();
        return;
      case TOROID_FINISH:
        if (!link->fault) model::finish();
        return model::close_waves();
      default:
        return kernel_.serve();
    }
  }

 private:
  void reach_bit() {
    const VerilatedScope* scope = context_.scopeFind(link->text);
    char* const data = scope ? address_of(scope, link->text + strlen(link->text) + 1) : nullptr;
    if (!data) return;
    char& byte = data[link->arg[0] / 8];
    const int bit = 1 << link->arg[0] % 8;
    if (link->op == TOROID_POKE) byte = static_cast<char>(link->arg[1] ? byte | bit : byte & ~bit);
    link->arg[1] = (byte & bit) != 0;
  }

  VerilatedContext context_;
  Backend backend_;
  Kernel<Backend> kernel_;
  std::vector<uint32_t> counts_;
};

Simulation* simulation;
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
    delete std::exchange(simulation, nullptr);
    link = nullptr;
  } else if (simulation) {
    simulation->serve();
  }
}

// Verilator stops at a violation of unique, priority, full_case or parallel_case.
// The standard makes that a warning, and the random state before a reset is
// bound to cause some. A design's own $error comes the same way, so the place must
// have none, and the whole text must be Verilator's.
bool withdraw_violation_report(std::string_view file, int line) {
  const std::string place = '\n' + std::string{file.substr(file.rfind('/') + 1)} + ':' + std::to_string(line) + '\n';
  if (last_print >= link->output_length || own_stops.find(place) != own_stops.npos) return false;
  std::string_view text{link->output + last_print, link->output_length - last_print};
  for (const std::string_view lead : {"] %Error: ", ": Assertion failed in ", ": "}) {
    const size_t at = text.find(lead);
    if (at == text.npos) return false;
    text.remove_prefix(at + lead.size());
  }
  text = text.substr(0, std::min(text.find(" for '"), text.find('\n')));  // Newer releases add the value.
  bool violation = text == "'unique if' statement violated";
  for (const std::string kind : {"unique case", "unique0 case", "priority case", "synthesis full_case",
                                 "synthesis parallel_case", "synthesis full_case parallel_case"}) {
    for (const char* found : {", but none matched", ", but non-match found", ", but multiple matches found"}) {
      violation |= text == kind + found;
    }
  }
  if (violation) link->output_length = last_print;
  return violation;
}

}  // namespace

Counters counters;

toroid_link* open_link() { return link; }

void give_inputs() { simulation->give_inputs(); }

}  // namespace toroid

extern "C" __attribute__((visibility("default"))) void toroid_serve(toroid_link* link) {
  if (link->op == TOROID_RUN && toroid::simulation) [[likely]] return toroid::simulation->run();
  toroid::serve(link);
}

// A shortcut. Verilator's runtime takes a lock, with try_lock, in every evaluation, which
// is a fifth of a small design's cycle. A model of plain logic has one thread, so such a
// lock is only noted. The linker's --wrap sends these two calls here.
static pthread_mutex_t* noted_lock;

extern "C" {
int __real_pthread_mutex_trylock(pthread_mutex_t*), __real_pthread_mutex_unlock(pthread_mutex_t*);

int __wrap_pthread_mutex_trylock(pthread_mutex_t* mutex) {
  if (noted_lock || !toroid::simulation || !toroid::link->shortcuts) return __real_pthread_mutex_trylock(mutex);
  noted_lock = mutex;
  return 0;
}

int __wrap_pthread_mutex_unlock(pthread_mutex_t* mutex) {
  if (mutex != noted_lock) return __real_pthread_mutex_unlock(mutex);
  noted_lock = nullptr;
  return 0;
}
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
  if (toroid::withdraw_violation_report(file, line)) {
    toroid_printf("%%Warning: %s:%d: a unique or priority statement is violated\n", file, line);
  } else if (!toroid::has_fault(*toroid::link)) {
    toroid::link->report_at = toroid::last_print;
    toroid::report_fault(*toroid::link, TOROID_STOPPED, file, line, "");
  }
}

void vl_fatal(const char* file, int line, const char*, const char* message) {
  toroid::report_fault(*toroid::link, TOROID_FATAL, file, line, message);
  toroid::link->escape();
}

void vl_warn(const char* file, int line, const char*, const char* message) {
  toroid_printf("%%Warning: %s:%d: %s\n", file ? file : "", line, message);
  if (strstr(message, "$readmem") && !strstr(message, "ended before")) {
    toroid::report_fault(*toroid::link, TOROID_UNLOADED, "", 0, (std::string{file ? file : ""} + ": " + message).c_str());
  }
}
