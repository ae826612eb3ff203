package prove

import (
	"fmt"
	"math/big"

	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// Trace is a run from power-up. It is the value of a saved case, so its fields' names are a file format.
// Words are in hexadecimal.
type Trace struct {
	// Clock is empty for a design without one.
	Clock string
	// Registers holds the first values of those to which the source gives none, by path.
	Registers map[string]string
	// Cycles holds the inputs of each cycle, by port.
	Cycles []map[string]string

	// Item is the cycle of the input whose result an equality's trace compares with the reference, or -1 for none.
	Item int
	// Shared says, of each parameter that the reference takes from the design, whether it is signed.
	Shared map[string]bool
	// Inner names the reference's ports that are signals inside the design.
	Inner []string
	// Lemma leads to the lemma that is refuted, by the indexes in each list of Lemmas. It is empty for the claim itself.
	Lemma []int
	// Parameters are those of the submodule that such a lemma is about, in decimal.
	Parameters map[string]string
}

// newTrace records some cycles. It asks value for the inputs in each, and for the registers' outputs in cycle 0.
func newTrace(c *circuit.Circuit, cycles int, value func(bits []yosys.Bit, cycle int) *big.Int) Trace {
	t := Trace{Clock: c.Clock, Registers: map[string]string{}, Item: -1}
	words := map[string][]yosys.Bit{}
	for _, r := range c.Registers {
		for i, place := range r.Signals {
			if place.Path != "" && r.Init[i] == yosys.X {
				if words[place.Path] == nil {
					words[place.Path] = make([]yosys.Bit, place.Width)
				}
				words[place.Path][place.Bit] = r.Q[i]
			}
		}
	}
	for path, bits := range words {
		t.Registers[path] = fmt.Sprintf("%#x", value(bits, 0))
	}
	for cycle := range cycles {
		inputs := map[string]string{}
		for _, port := range c.Ports {
			if port.Direction == "input" && port.Name != c.Clock {
				inputs[port.Name] = fmt.Sprintf("%#x", value(port.Bits, cycle))
			}
		}
		t.Cycles = append(t.Cycles, inputs)
	}
	return t
}
