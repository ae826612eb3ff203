// Package verilator holds all that Toroid knows of Verilator's flags and of what it writes. It runs no program.
//
// A build asks Verilator for its tree of the design, in XML or JSON, which [Elaborate] reads for the names, shapes
// and drivers of the signals. The running model's symbol table then gives only their addresses. The generated C++
// is left as it is, but for the defects of old releases that [Mend] names.
package verilator

import "embed"

// Code is this package's source, on which the product of a build depends.
//
//go:embed *.go
var Code embed.FS

// Release is a release's number: 5052 for 5.052.
type Release int
