// Package traits says how the simulators differ, for code that must allow for
// that without naming one.
package traits

import "strings"

// Traits describes one simulator.
type Traits struct {
	// Name is that of its vpi.Simulator, and Title the one for sentences.
	Name, Title string
	// Program is its compiler, and the Debian package that has it.
	Program string
	// FourState is set if it has X and Z.
	FourState bool
	// CountsCode is set if it measures line and toggle coverage.
	CountsCode bool
	// Native is set if it compiles a design to machine code, so that a build is slow and a cycle fast.
	Native bool
	// DropsUnused is set if it leaves out a variable that nothing reads or writes.
	DropsUnused bool
	// InterfacePorts is set if a module may have them.
	InterfacePorts bool
	// DPI is set if a design may import functions from C.
	DPI bool
	// ZeroStart is the plusarg that starts its registers at 0, if they start at random.
	ZeroStart string
}

var table = []Traits{
	{Name: "verilator", Title: "Verilator", Program: "verilator", CountsCode: true, Native: true, InterfacePorts: true, DPI: true, ZeroStart: "verilator+rand+reset+0"},
	{Name: "icarus", Title: "Icarus", Program: "iverilog", FourState: true, DropsUnused: true},
}

// Of returns a simulator's traits. An unknown one has none.
func Of[Name ~string](simulator Name) Traits {
	for _, t := range table {
		if t.Name == string(simulator) {
			return t
		}
	}
	return Traits{}
}

// Names returns the name of each simulator.
func Names() []string {
	var names []string
	for _, t := range table {
		names = append(names, t.Name)
	}
	return names
}

// Titles names the simulators that have a trait, joined by "or".
func Titles(has func(Traits) bool) string {
	var titles []string
	for _, t := range table {
		if has(t) {
			titles = append(titles, t.Title)
		}
	}
	return strings.Join(titles, " or ")
}
