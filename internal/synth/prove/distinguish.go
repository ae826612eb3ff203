package prove

import (
	"context"

	"github.com/toroid-hdl/toroid/internal/synth/abc"
	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// Distinguish looks for a run in whose last cycle an output of two circuits differs. They have the same ports, and registers of
// one name start alike. With a reset port, the first cycle is one of reset, and its outputs do not count. The port is "" if there is no such run.
func Distinguish(ctx context.Context, ours, theirs *circuit.Circuit, reset string, activeLow bool) (_ Trace, port, engine string, _ error) {
	m := abc.NewModel()
	one, other := harness{reset: reset, activeLow: activeLow}.drive(m, ours), m.Place(theirs)
	first := map[circuit.Place]yosys.Bit{}
	for _, side := range []struct {
		*circuit.Circuit
		*abc.Copy
	}{{ours, one.Copy}, {theirs, other}} {
		for _, r := range side.Registers {
			for i, place := range r.Signals {
				if place.Width = 0; place.Path != "" && r.Init[i] == yosys.X {
					if first[place] == 0 {
						first[place] = m.Input()
					}
					side.First[r.Q[i]] = first[place]
				}
			}
		}
	}
	for i, p := range ours.Ports {
		for j, net := range p.Bits {
			if p.Direction == "input" {
				other.Known[theirs.Ports[i].Bits[j]] = one.Bit(net)
			}
		}
	}
	counts := yosys.One
	if reset != "" {
		counts = m.AtFirst(yosys.Zero, yosys.One)
	}
	var goals []yosys.Bit
	outputs := outputsOf(ours)
	for i, p := range outputsOf(theirs) {
		goals = append(goals, m.All(counts, m.Differ(one.Word(outputs[i].Bits), other.Word(p.Bits))))
	}
	search, err := m.Search(ctx, goals)
	if err != nil {
		return Trace{}, "", "", err
	}
	defer search.Close()
	run, err := search.Ask(ctx, abc.Question{Count: len(goals)})
	if err != nil || !run.Found() {
		return Trace{}, "", run.Engine, err
	}
	return one.trace(run), outputs[run.Goal].Name, run.Engine, nil
}
