#!/bin/sh
# Checks the bridge's C and C++ with the compiler's warnings as errors, and with cppcheck.
set -eu
cd "$(dirname "$0")/../vpi"

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

warnings="-fsyntax-only -Wall -Wextra -Werror"
verilator_include=$(verilator --getenv VERILATOR_ROOT)/include
icarus_include=$(iverilog-vpi --cflags | tr ' ' '\n' | sed -n 's/^-I//p')

# shellcheck disable=SC2086 # one word for each flag
check_cxx() { "${CXX:-g++}" -std=c++20 $warnings -Inative "$@"; }
check_verilator() {
  check_cxx -isystem "$verilator_include" -isystem "$verilator_include/vltstd" -isystem "$work" \
    -DTOROID_LATE_INPUTS=false -DTOROID_MEND_WIDE_TOGGLES=true -DVM_TIMING=0 -DVM_COVERAGE=0 -include native/verilator_prefix.h "$@"
}

# shellcheck disable=SC2086 # one word for each flag
"${CC:-gcc}" $warnings ./*.c
check_cxx -isystem "$icarus_include" native/icarus_bridge.cpp
check_verilator native/verilator_bridge.cpp native/verilator_dpi.cpp

# The rest is compiled with each design, so it needs one, in each format of waves.
echo 'module top(input a, output b); assign b = a; endmodule' >"$work/top.v"
verilator --cc --trace --Mdir "$work" "$work/top.v"
check_verilator -DVM_TRACE=0 -DVM_TRACE_FST=0 native/verilator_model.cpp
check_verilator -DVM_TRACE=1 -DVM_TRACE_FST=0 native/verilator_model.cpp
verilator --cc --trace-fst --Mdir "$work" "$work/top.v"
check_verilator -DVM_TRACE=1 -DVM_TRACE_FST=1 native/verilator_model.cpp

cppcheck --quiet --error-exitcode=1 --inline-suppr --enable=warning,performance,portability \
  --std=c++20 --template=gcc -Inative ./*.c native/*.cpp
