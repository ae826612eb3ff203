// Package vpi is the bridge to the simulators: it builds a [Design] into a
// cached [Model], and opens that as a [Sim] that looks the same on each.
//
// Verilator's model is a shared library, loaded into this process, whose
// signals are plain memory. Icarus's vvp is a child process with a VPI module,
// reached through shared memory. The order of a time step is in
// native/kernel.h, which both run.
//
// docs/simulators.md describes the bridge. Testbenches use package tb, and need only [Design] and [Simulator] from here.
// The bridge runs on Linux.
package vpi
