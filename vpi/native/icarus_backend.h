// Reads, writes and lists a design through Icarus's VPI.
#ifndef TOROID_ICARUS_BACKEND_H
#define TOROID_ICARUS_BACKEND_H

#include <stdio_ext.h>
#include <sv_vpi_user.h>
#include <unistd.h>

#include <deque>
#include <map>
#include <optional>
#include <set>
#include <string>

#include "kernel.h"

namespace toroid {

template <class Visit>
void for_each(int type, vpiHandle parent, Visit visit) {
  if (vpiHandle all = vpi_iterate(type, parent)) {
    while (vpiHandle one = vpi_scan(all)) visit(one);
  }
}

class IcarusBackend {
 public:
  explicit IcarusBackend(toroid_link& link) : link_(link) {}

  void open(const char* top) {
    for_each(vpiModule, nullptr, [&](vpiHandle h) {
      if (!strcmp(vpi_get_str(vpiName, h), top)) nodes_.push_back({h, 0, 0, 0});
    });
  }

  // vvp drops a write to an element of an array of reals, unless the handle is that of a system
  // task's argument. The build adds a call whose arguments are the array, array[index] and index.
  void learn_real_array(vpiHandle call) {
    std::vector<vpiHandle> arguments;
    for_each(vpiArgument, call, [&](vpiHandle h) { arguments.push_back(h); });
    real_words_[arguments.at(0)] = {arguments.at(1), arguments.at(2)};
  }

  uint64_t attach(size_t node, size_t element) {
    Object o = nodes_[node];
    if (o.flags & kArray) {
      if (const auto writer = real_words_.find(o.handle); writer != real_words_.end()) o.writer = &writer->second;
      o.handle = vpi_handle_by_index(o.handle, o.low + static_cast<int>(o.element = element));
    }
    vector_.resize(std::max<size_t>(vector_.size(), (o.width + 31) / 32));
    return reinterpret_cast<uint64_t>(&attached_.emplace_back(o));
  }

  // A word that has not changed is not stored, and so stays in the cache of Go's core.
  static void get(uint64_t handle, uint64_t* value, uint32_t words) {
    if (words > 1) return read(object(handle), value, words);
    uint64_t now[2];
    read(object(handle), now, 1);
    if (now[0] != value[0] || now[1] != value[1]) std::copy_n(now, 2, value);
  }

  // A shortcut: an input's net holds what it was last given, so a repeat is spared vvp's slow write.
  void put(uint64_t handle, const uint64_t* value, uint32_t words) {
    Object& o = object(handle);
    if (link_.shortcuts && words == 1 && (o.flags & (TOROID_DIRECTION | TOROID_NET)) == (vpiInput | TOROID_NET)) {
      const std::pair both{value[0], value[1]};
      if (std::exchange(o.given, both) == both) return;
    }
    write(o, value, words, vpiNoDelay);
  }

  void put_bit(uint64_t handle, uint64_t level) {
    const uint64_t value[2] = {level, 0};
    put(handle, value, 1);
  }

  void force(uint64_t handle, const uint64_t* value, uint32_t words) {
    write(object(handle), value, words, vpiForceFlag);
  }

  static void release(uint64_t handle) {
    s_vpi_value v{};
    v.format = vpiVectorVal;
    vpi_put_value(object(handle).handle, &v, nullptr, vpiReleaseFlag);
  }

  // A port that has no signal is listed without a width.
  void list(size_t node) {
    if (node >= nodes_.size()) return describe(link_, 0, vpiInput, 0, 0, 0, "all of them");
    vpiHandle scope = nodes_[node].handle;
    std::map<std::string, uint32_t> ports;
    if (node == 0) {
      for_each(vpiPort, scope, [&](vpiHandle h) { ports[name_of(h)] = vpi_get(vpiDirection, h) & TOROID_DIRECTION; });
      ports.erase("unnamed");  // An empty place in the list of ports.
    }
    std::set<vpiHandle> seen;
    for (int type : {vpiNet, vpiReg, vpiVariables, vpiMemory, vpiNetArray, vpiParameter, vpiInternalScope}) {
      for_each(type, scope, [&](vpiHandle h) {
        if (!seen.insert(h).second) return;
        const std::string name = name_of(h);
        if (add(h, name, type == vpiInternalScope ? uint32_t{TOROID_SCOPE} : ports[name])) ports.erase(name);
      });
    }
    for (const auto& [name, direction] : ports) {
      if (direction) describe(link_, 0, direction, 0, 0, 0, name);
    }
  }

  // Standard output is a file that only this process reads.
  bool collect_output() {
    if (__fpending(stdout)) take_output();
    return link_.output_length;
  }

  void take_output() {
    fflush(stdout);
    char* end = link_.output + link_.output_length;
    const ssize_t n = pread(STDOUT_FILENO, end, sizeof link_.output - link_.output_length, 0);
    if (n >= 0 && ftruncate(STDOUT_FILENO, 0) == 0) link_.output_length += n;
  }

 private:
  static constexpr uint32_t kArray = 1u << 31;

  struct RealWord {
    vpiHandle word, index;
  };

  struct Object {
    vpiHandle handle;
    uint32_t flags, width;
    int low;
    size_t element = 0;
    const RealWord* writer = nullptr;
    std::optional<std::pair<uint64_t, uint64_t>> given = {};  // An input's last aval and bval.
  };

  static Object& object(uint64_t handle) { return *reinterpret_cast<Object*>(handle); }

  static void read(const Object& o, uint64_t* value, uint32_t words) {
    std::fill_n(value, 2 * words, 0);
    s_vpi_value v{};
    // Only the text form is right for every kind of parameter.
    v.format = o.flags & TOROID_REAL ? vpiRealVal : o.flags & TOROID_PARAMETER ? vpiBinStrVal : vpiVectorVal;
    vpi_get_value(o.handle, &v);
    if (v.format == vpiRealVal) {
      memcpy(value, &v.value.real, sizeof *value);
    } else if (v.format == vpiBinStrVal) {
      const size_t digits = strlen(v.value.str);
      for (size_t i = 0; i < std::min<size_t>(digits, o.width); i++) {
        const char digit = v.value.str[digits - 1 - i];
        value[i / 64] |= uint64_t{digit == '1' || digit == 'x'} << i % 64;
        value[words + i / 64] |= uint64_t{digit == 'x' || digit == 'z'} << i % 64;
      }
    } else {
      for (uint32_t i = 0; 32 * i < o.width; i++) {
        const uint32_t used = o.width - 32 * i >= 32 ? ~0u : (1u << o.width % 32) - 1;
        value[i / 2] |= uint64_t{v.value.vector[i].aval & used} << i % 2 * 32;
        value[words + i / 2] |= uint64_t{v.value.vector[i].bval & used} << i % 2 * 32;
      }
    }
  }

  void write(const Object& o, const uint64_t* value, uint32_t words, int mode) {
    s_vpi_value v{};
    if (o.writer) {
      v.format = vpiIntVal;
      v.value.integer = static_cast<PLI_INT32>(o.element);
      vpi_put_value(o.writer->index, &v, nullptr, vpiNoDelay);
    }
    if (o.flags & TOROID_REAL) {
      v.format = vpiRealVal;
      memcpy(&v.value.real, value, sizeof *value);
    } else if (link_.shortcuts && words == 1 && o.width > 1 && !(value[0] >> 53 | value[1])) {
      // A shortcut: vvp takes a real a word at a time, and every other form bit by bit. This one is exact.
      v.format = vpiRealVal;
      v.value.real = static_cast<double>(value[0]);
    } else {
      v.format = vpiVectorVal;
      v.value.vector = vector_.data();
      for (uint32_t i = 0; 32 * i < o.width; i++) {
        vector_[i].aval = static_cast<PLI_INT32>(value[i / 2] >> i % 2 * 32);
        vector_[i].bval = static_cast<PLI_INT32>(value[words + i / 2] >> i % 2 * 32);
      }
    }
    vpi_put_value(o.writer ? o.writer->word : o.handle, &v, nullptr, mode);
  }

  // vvp keeps the backslashes with which its input escapes quotes and backslashes.
  static std::string name_of(vpiHandle h) {
    std::string name;
    for (const char* c = vpi_get_str(vpiName, h); *c; c++) {
      if (*c == '\\' && (c[1] == '"' || c[1] == '\\')) c++;
      name += *c;
    }
    return name;
  }

  static int bound(int which, vpiHandle array) {
    s_vpi_value v{};
    v.format = vpiIntVal;
    vpi_get_value(vpi_handle(which, array), &v);
    return v.value.integer;
  }

  static bool is_real(vpiHandle h) {
    const int type = vpi_get(vpiType, h);
    if (type == vpiParameter) return vpi_get(vpiConstType, h) == vpiRealConst;
    if (type != vpiMemoryWord) return type == vpiRealVar;
    s_vpi_value v{};
    v.format = vpiObjTypeVal;
    vpi_get_value(h, &v);
    return v.format == vpiRealVal;
  }

  bool add(vpiHandle h, const std::string& name, uint32_t flags) {
    const int type = vpi_get(vpiType, h);
    if (name.starts_with('$') || type == vpiFunction || type == vpiTask) return false;
    Object o{h, flags, 0, 0};
    uint32_t length = 0;
    if (!(flags & TOROID_SCOPE)) {
      vpiHandle value = h;
      if (type == vpiMemory || type == vpiNetArray) {
        length = vpi_get(vpiSize, h);
        o.low = std::min(bound(vpiLeftRange, h), bound(vpiRightRange, h));
        value = vpi_handle_by_index(h, o.low);
        if (!value) return false;
      }
      const bool real = is_real(value);
      const int width = real ? 64 : vpi_get(vpiSize, value);
      if (width <= 0) return false;
      o.width = width;
      o.flags |= real ? TOROID_REAL : 0;
      o.flags |= type == vpiNet || type == vpiNetArray ? TOROID_NET : 0;
      o.flags |= type == vpiParameter ? TOROID_PARAMETER : length || real ? 0 : TOROID_FORCEABLE;
    }
    describe(link_, nodes_.size(), o.flags, o.width, length, o.low, name);
    if (length) o.flags |= kArray;
    nodes_.push_back(o);
    return true;
  }

  toroid_link& link_;
  std::vector<Object> nodes_;
  std::deque<Object> attached_;
  std::map<vpiHandle, RealWord> real_words_;  // By array.
  std::vector<s_vpi_vecval> vector_;
};

}  // namespace toroid

#endif
