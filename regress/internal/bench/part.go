package bench

import (
	"fmt"
	"slices"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// A Part is a module inside a unit, as a top of its own. That reaches sizes and states that the unit would take
// too long to. Its specs run on Icarus.
type Part struct {
	*tb.Sim
	Shape  Shape
	Domain tb.Domain
}

// PartSpec declares a spec of a unit's suite, in the merge tier, on one of its modules at each of some shapes.
// The body starts after a reset, if the module has one, with every other input 0.
func PartSpec(unit, module, text string, body func(Part), shapes ...Shape) {
	for _, shape := range shapes {
		design := Design(module, shape.Parameters())
		design.PortsOnly = false
		spec.It(fmt.Sprintf("part %s %v %s", module, shape, text), design, func(s *tb.Sim) {
			p, resets := Part{Sim: s, Shape: shape, Domain: tb.Domain{Clock: s.Signal("clk_i")}}, false
			for _, signal := range s.Top().Signals() {
				if signal.Direction() == vpi.Input && signal != p.Domain.Clock {
					signal.Set(0)
				}
				resets = resets || signal.Name() == "rst_ni"
			}
			if resets {
				p.Domain = PowerUp(s)
			} else {
				s.StartClock(p.Domain.Clock, Period)
			}
			body(p)
		}, spec.Unit(unit), spec.Tier(spec.Merge), spec.On(vpi.Icarus))
	}
}

// Expect fails unless a signal has the wanted value. After a wait for the clock, that is its value before the edge.
func (p Part) Expect(name string, want uint64) {
	if got := p.Signal(name).Uint(); got != want {
		p.Failf("%s is wrong\nwant %#x\ngot  %#x", name, want, got)
	}
	p.Checked(1)
}

// Bit returns 1 for true.
func Bit(set bool) uint64 {
	if set {
		return 1
	}
	return 0
}

// Jump puts values in registers that nothing is changing, as if they had counted that far.
func (p Part) Jump(registers map[string]uint64) {
	p.Domain.Cycles(1)
	for name, value := range registers {
		p.Signal(name).Force(value)
	}
	p.Domain.Cycles(1)
	for name := range registers {
		p.Signal(name).Release()
	}
}

// CountsTo checks a counter, with the ports step_i, value_o and wrap_o, that wraps after last. It takes every step,
// and looks and pauses at each of the landmarks and after it.
func (p Part) CountsTo(last uint64) {
	steps, stops := uint64(0), Landmarks(last)
	slices.Sort(stops)
	for _, stop := range stops {
		p.Signal("step_i").Set(1)
		if steps < stop {
			p.Domain.Cycles(int(stop - steps))
			steps = stop
		}
		for _, stepping := range []bool{false, true, true} {
			p.Signal("step_i").SetBool(stepping)
			p.Domain.Cycles(1)
			p.Expect("value_o", steps%(last+1))
			p.Expect("wrap_o", Bit(stepping && steps%(last+1) == last))
			steps += Bit(stepping)
		}
	}
}

// Landmarks returns where a count up to last is at risk: last, last less any one of its bits, and just below each
// power of two.
func Landmarks(last uint64) []uint64 {
	values := []uint64{last}
	for bit := uint64(1); bit != 0 && bit <= last; bit *= 2 {
		values = append(values, bit-1, last&^bit)
	}
	return values
}
