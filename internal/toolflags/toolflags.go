// Package toolflags holds the flags that every Verilator model is built with, so
// that a benchmark's bare C++ loop can be built the same way.
package toolflags

// Verilator returns the flags for verilator that do not depend on the design.
// Lint is off, since a user's warnings must not stop a build; a $error or $fatal
// in elaboration, which Verilator counts among them, must.
func Verilator() []string {
	return []string{
		"--cc", "--prefix", "Vtop", "-O3", "--timing", "--assert", "--x-initial", "unique", "--x-assign", "unique",
		"-Wno-fatal", "-Wno-lint", "-Wno-style", "-Wno-SYMRSVDWORD", "-Wno-UNOPTFLAT",
		"-Werror-USERERROR", "-Werror-USERFATAL",
	}
}

// Compiler returns the flags for the C++ compiler. An endless loop in a design
// must stay one, to be reported.
func Compiler() []string {
	return []string{"-std=c++20", "-fPIC", "-fvisibility=hidden", "-fno-finite-loops", "-w", "-pipe"}
}

// Optimise is the compiler's level for the code that runs in every cycle.
const Optimise = "-O2"
