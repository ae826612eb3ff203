// Package workload holds the benchmark's designs, their stimulus, and Toroid's
// testbench for each. Package side has the other testbenches.
package workload

import (
	"context"
	"embed"
	"fmt"

	"github.com/toroid-hdl/toroid/rtl"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

//go:embed designs
var designs embed.FS

const period = 10 * tb.NS

// A Workload is a design, and a pass of inputs and checks that can be repeated.
type Workload struct {
	// Name is that of the top module.
	Name string
	// Parameters are the top module's.
	Parameters map[string]any
	// Stimulus returns a pass. If it is spoiled, one input is not the one that the
	// expected outputs come from, and so every testbench must fail.
	Stimulus func(ctx context.Context, spoiled bool) (Records, error)

	builtIn bool
	// start sets a testbench up, and returns the function that makes a pass.
	start func(*tb.Sim, Records) (pass func())
}

// Named returns the workload with the given name.
func Named(name string) (*Workload, error) {
	for _, w := range []*Workload{Adder, FIFO, NTT, PBS} {
		if w.Name == name {
			return w, nil
		}
	}
	return nil, fmt.Errorf("no workload is called %q", name)
}

// Design returns what the workload simulates.
func (w *Workload) Design() (tb.Design, error) {
	if w.builtIn {
		return Unit(w.Name, w.Parameters)
	}
	return tb.Design{Top: w.Name, FS: designs, Sources: []string{"designs/" + w.Name + ".sv"}, PortsOnly: true}, nil
}

// Unit returns a unit of the built-in RTL.
func Unit(top string, parameters map[string]any) (tb.Design, error) {
	sources, err := rtl.Sources(rtl.FS, top)
	return tb.Design{Top: top, FS: rtl.FS, Sources: sources, Parameters: parameters, PortsOnly: true}, err
}

// Run starts Toroid's testbench, and calls use with the function that makes a pass.
func (w *Workload) Run(ctx context.Context, simulator vpi.Simulator, stimulus Records, use func(s *tb.Sim, pass func())) error {
	design, err := w.Design()
	if err != nil {
		return err
	}
	_, err = tb.Run(ctx, design, tb.Config{Simulator: simulator, TimeLimit: 1000 * tb.S}, func(s *tb.Sim) {
		use(s, w.start(s, stimulus))
	})
	return err
}

// PowerUp starts the clock of a design with clk_i and rst_ni.
func PowerUp(s *tb.Sim) tb.Domain {
	domain := tb.Domain{Clock: s.Signal("clk_i"), Reset: tb.ActiveLow(s.Signal("rst_ni"))}
	s.StartClock(domain.Clock, period)
	return domain
}
