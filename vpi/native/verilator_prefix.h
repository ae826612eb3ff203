// Comes before every file of a Verilator model and of its runtime.
#ifndef TOROID_VERILATOR_PREFIX_H
#define TOROID_VERILATOR_PREFIX_H

#include <atomic>
#include <cstdarg>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <mutex>
#include <thread>
#include <type_traits>

// Go moves a simulation from thread to thread, and each loaded copy of a model
// serves one simulation at a time. Verilator's per-thread state, its context
// and random generator among it, must therefore belong to the copy.
#define thread_local

#define VL_TIME_CONTEXT
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_USER_WARN
#define VL_PRINTF toroid_printf
#define VL_VPRINTF toroid_vprintf
#define VL_VALUE_STRING_MAX_WORDS 1024
int toroid_printf(const char* format, ...);
int toroid_vprintf(const char* format, va_list args);

#include "verilated.h"
#include "verilator_cover.h"
#include "verilator_model.h"

#endif
