// Package toolflags holds the flags that every Verilator model is built with, so
// that a benchmark's bare C++ loop can be built the same way.
package toolflags

import (
	"os"
	"strings"
)

// Verilator returns the flags for verilator that do not depend on the design.
// Lint is off, since a user's warnings must not stop a build; a $error or $fatal
// in elaboration, which Verilator counts among them, must. Long functions are split:
// whole, they take g++ twice as long, and run no faster.
func Verilator() []string {
	return []string{
		"--cc", "--prefix", "Vtop", "-O3", "--timing", "--assert", "--x-initial", "unique", "--x-assign", "unique",
		"--output-split-cfuncs", "500",
		"-Wno-fatal", "-Wno-lint", "-Wno-style", "-Wno-SYMRSVDWORD", "-Wno-UNOPTFLAT",
		"-Werror-USERERROR", "-Werror-USERFATAL",
	}
}

// Shared returns the further flags for a model with no inner signals to write or
// count. A module that has many instances is then compiled once and not inlined,
// which halves the build of a large design, and fits the processor's caches better.
func Shared() []string { return []string{"--inline-mult", "100"} }

// Compiler returns the flags for the C++ compiler. An endless loop in a design
// must stay one, to be reported. Vectorising straight code slows a model down: it
// loads together the words that were just stored one by one.
func Compiler() []string {
	return []string{"-std=c++20", "-fPIC", "-fvisibility=hidden", "-fno-finite-loops", "-fno-tree-slp-vectorize", "-w", "-pipe"}
}

// Optimise is the compiler's level for the code that runs in every cycle.
const Optimise = "-O2"

// Allocator returns the variable that tunes glibc's allocator for a compiler or a simulator, which makes and frees
// millions of small objects: it keeps more of them for use again, in huge pages. The user's own values win.
func Allocator() string {
	const name = "GLIBC_TUNABLES"
	const ours = "glibc.malloc.tcache_count=65535:glibc.malloc.top_pad=4194304:glibc.malloc.hugetlb=1"
	return name + "=" + strings.TrimSuffix(ours+":"+os.Getenv(name), ":")
}
