// Linked into a model that has DPI imports or C of its own. The linker's --wrap
// sends that code's prints here, and its ways of ending the process.
#include <string>

#include "dpi_call.h"
#include "kernel.h"

namespace {

[[noreturn]] void stop(const std::string& what) {
  toroid_link* const link = toroid::open_link();
  if (!link) __builtin_trap();  // Even exit(0) must not look like a pass.
  toroid::report_fault(*link, TOROID_FATAL, "", 0, what.c_str());
  link->escape();
  __builtin_unreachable();
}

[[noreturn]] void stop_at_exit(int status) { stop("the design's C code called exit(" + std::to_string(status) + ")"); }

// What is printed in other ways goes to the process's output, which Go does not flush at its exit.
[[maybe_unused]] const int line_buffered = setvbuf(stdout, nullptr, _IOLBF, 0);

}  // namespace

void toroid_call_import(uint32_t index, toroid_place* places) {
  toroid_link* const link = toroid::open_link();
  if (!link || !link->call_import(link->caller, index, places)) stop("a DPI import failed");
}

extern "C" {

int __wrap_vprintf(const char* format, va_list args) {
  return toroid::open_link() ? toroid_vprintf(format, args) : vfprintf(stdout, format, args);
}

int __wrap_printf(const char* format, ...) {
  va_list args;
  va_start(args, format);
  const int n = __wrap_vprintf(format, args);
  va_end(args);
  return n;
}

int __wrap_puts(const char* text) { return __wrap_printf("%s\n", text); }

int __wrap_putchar(int c) { return __wrap_printf("%c", c) < 0 ? EOF : c; }

void __wrap_exit(int status) { stop_at_exit(status); }
void __wrap__exit(int status) { stop_at_exit(status); }
void __wrap__Exit(int status) { stop_at_exit(status); }
void __wrap_quick_exit(int status) { stop_at_exit(status); }
void __wrap_abort() { stop("the design's C code called abort()"); }

void __wrap___assert_fail(const char* condition, const char* file, unsigned line, const char*) {
  stop("an assertion of the design's C code failed at " + std::string{file} + ':' + std::to_string(line) + ": " + condition);
}
}
