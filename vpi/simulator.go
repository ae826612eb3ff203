package vpi

import (
	"context"
	"fmt"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/wrapper"
)

// Simulator names a simulator.
type Simulator string

// The simulators.
const (
	Verilator Simulator = "verilator"
	Icarus    Simulator = "icarus"
)

// backend is a simulator's tools, and [connection] one of its simulations. What other packages
// must know of it is in internal/sim/traits.
type backend interface {
	version() (string, error)
	// toolchain returns a key that follows the simulator's release and the compiler's.
	toolchain() (string, error)
	// build returns the path of the cached product.
	build(ctx context.Context, r *recipe) (string, error)
	elaboration(ctx context.Context, r *recipe) (Elaboration, error)
	// boundary returns the ports that a wrapper must connect, or none if it cannot tell.
	boundary(ctx context.Context, r *recipe) ([]wrapper.Port, error)
	start(m *Model, o *OpenOptions) (connection, error)
	// explain picks the design's own words for a fault out of the output from the link's report_at on.
	explain(output string) (message string, found bool)
	// unsettled reports whether the detail of a fatal error means a combinational loop.
	unsettled(detail string) bool
	// advice returns a line to add to the simulator's refusal of a design, or nothing.
	advice(output string) string
}

// Simulators lists the simulators, fastest first. That one is the default.
func Simulators() []Simulator { return []Simulator{Verilator, Icarus} }

// ParseSimulator returns the simulator called name.
func ParseSimulator(name string) (Simulator, error) {
	s := Simulator(strings.ToLower(name))
	if _, err := s.backend(); err != nil {
		return "", err
	}
	return s, nil
}

// Version returns the version of the installed simulator. It returns a
// [*ToolError] if that, or the C++ compiler it needs, is missing.
func (s Simulator) Version() (string, error) {
	b, err := s.backend()
	if err != nil {
		return "", err
	}
	return b.version()
}

func (s Simulator) backend() (backend, error) {
	switch s {
	case Verilator:
		return verilator{}, nil
	case Icarus:
		return icarus{}, nil
	}
	return nil, fmt.Errorf("unknown simulator %q: choose %s or %s", string(s), Verilator, Icarus)
}
