package prove

import (
	"math/big"

	"github.com/toroid-hdl/toroid/internal/synth/abc"
	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// driven is a circuit in a model for ABC, with its held ports tied and a reset in its first cycle.
type driven struct {
	*abc.Copy
	circuit *circuit.Circuit
	// running is 1 outside a reset.
	running yosys.Bit
	// The reset's net, and its bits in the first cycle and in the others.
	reset, first, later yosys.Bit
}

func (h harness) drive(m *abc.Model, c *circuit.Circuit) driven {
	d := driven{Copy: m.Place(c), circuit: c, running: yosys.One, reset: yosys.X}
	for name, value := range h.held {
		for i, net := range c.Signals[name] {
			d.Known[net] = yosys.Bit(value >> i & 1)
		}
	}
	if h.reset != "" {
		d.reset, d.first, d.later = c.Signals[h.reset][0], yosys.Bit(h.resetLevel(true)), m.Input()
		d.Known[d.reset] = m.AtFirst(d.first, d.later)
		d.running = m.Differ([]yosys.Bit{d.Known[d.reset]}, []yosys.Bit{d.first})
	}
	return d
}

// trace returns the run that ABC has found. What no goal reads is 0 in it.
func (d driven) trace(run abc.Answer) Trace {
	return newTrace(d.circuit, len(run.Inputs), func(nets []yosys.Bit, cycle int) *big.Int {
		inputs := make([]yosys.Bit, len(nets))
		for i, net := range nets {
			switch first, register := d.First[net]; {
			case register:
				inputs[i] = first
			case net != d.reset:
				inputs[i] = d.Known[net]
			case cycle == 0:
				inputs[i] = d.first
			default:
				inputs[i] = d.later
			}
		}
		return run.Value(inputs, cycle)
	})
}
