// Package rtl embeds the processor's SystemVerilog, and finds the files that
// one module needs. docs/hardware.md describes the modules.
package rtl

import (
	"embed"
	"io/fs"

	"github.com/toroid-hdl/toroid/internal/sim/modules"
)

//go:embed */*.sv equivalent-mutants.toml
var embedded embed.FS

// FS is the built-in tree, with paths such as "arith/modred.sv".
var FS fs.FS = embedded

// Sources returns the paths in tree of the files that the module top needs,
// packages first and each file after those it uses. The tree is [FS], or any
// folder of .sv and .v files in which each module or package is named after
// its file or declared in just one.
//
// Sources scans identifiers and does not parse, so a file with a syntax error
// is still listed, for the simulator to report. It does not follow `include.
func Sources(tree fs.FS, top string) ([]string, error) { return modules.Sources(tree, top) }
