package lutmap

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// separateTwins returns the circuit with every sum within the budget, twins included.
//
// Twins are gates that look up the same signals, or twins of them, in tables that are
// shifts of each other. The assembler takes their noises to be fully correlated, so in a sum
// their weights add before they are squared.
func separateTwins(c *Circuit, target Target) *Circuit {
	if plain := rebuild(c, target, false); len(plain.Gates) == len(c.Gates) {
		return plain
	}
	return rebuild(c, target, true)
}

// rebuild bootstraps a twin again where a sum would be too noisy. It can also invert
// each second twin, which sets it apart at the cost of a muladd or two.
func rebuild(c *Circuit, target Target, mayInvert bool) *Circuit {
	l, moved := newLineage(c.Inputs)
	for _, g := range c.Gates {
		g = g.reading(moved)
		for i := 0; i < len(g.In) && !target.Fits(l.squares(g)); i++ {
			for slices.ContainsFunc(g.In[:i], func(other int) bool { return l.family[other] == l.family[g.In[i]] }) {
				g.In[i] = l.refresh(g.In[i])
			}
		}
		invert := mayInvert && l.ids[l.origin(g)] != 0 && l.ids[l.origin(g.inverse())] == 0
		if invert {
			g = g.inverse()
		}
		moved = append(moved, Literal{l.add(g), invert})
	}
	for _, output := range c.Outputs {
		l.Outputs = append(l.Outputs, output.through(moved))
	}
	return l.sorted()
}

// SeparateOutputs returns the circuit with outputs whose noises are independent. One that is a copy or a twin of an earlier
// one is bootstrapped again.
func SeparateOutputs(c *Circuit) *Circuit {
	l, _ := newLineage(c.Inputs)
	for _, g := range c.Gates {
		l.add(g)
	}
	taken, latest := map[int]bool{}, map[int]int{} // families; and by signal, its last copy
	for _, output := range c.Outputs {
		signal := max(output.Signal, latest[output.Signal])
		for signal != 0 && taken[l.family[signal]] {
			signal = l.refresh(signal)
		}
		taken[l.family[signal]], latest[output.Signal] = true, signal
		l.Outputs = append(l.Outputs, Literal{signal, output.Inverted})
	}
	return l.sorted()
}

// lineage is a circuit in the making. Twins are of one family.
type lineage struct {
	Circuit
	family, level []int // By signal.
	ids           map[string]int
}

// newLineage returns one with no gates, and the literals of the constant and the inputs.
func newLineage(inputs int) (l *lineage, literals []Literal) {
	l = &lineage{Circuit: Circuit{Inputs: inputs}, ids: map[string]int{}}
	for signal := range 1 + inputs {
		literals, l.family, l.level = append(literals, Literal{Signal: signal}), append(l.family, -signal), append(l.level, 0)
	}
	return l, literals
}

func (l *lineage) refresh(signal int) int {
	return l.add(Gate{In: []int{signal}, Weights: []int{1}, Values: []bool{false, true}})
}

// origin returns what a gate has in common with its twins.
func (l *lineage) origin(g Gate) string {
	parents := renumber(g.In, l.family)
	slices.Sort(parents)
	return fmt.Sprint(strings.Trim(g.Digits(), "0"), slices.Compact(parents))
}

func (l *lineage) add(g Gate) (signal int) {
	g.Level = 1 + slices.Max(renumber(g.In, l.level))
	origin := l.origin(g)
	if l.ids[origin] == 0 {
		l.ids[origin] = len(l.ids) + 1
	}
	l.Gates, l.family, l.level = append(l.Gates, g), append(l.family, l.ids[origin]), append(l.level, g.Level)
	return len(l.family) - 1
}

// squares returns the arguments of [Target.Fits] for a gate.
func (l *lineage) squares(g Gate) (inputs, results int) {
	weights := map[int]int{}
	for i, signal := range g.In {
		weights[l.family[signal]] += max(g.Weights[i], -g.Weights[i])
	}
	for family, w := range weights {
		if family < 0 {
			inputs += w * w
		} else {
			results += w * w
		}
	}
	return inputs, results
}

// sorted returns the circuit level by level.
func (l *lineage) sorted() *Circuit {
	order, moved := make([]int, len(l.level)), make([]int, len(l.level))
	for signal := range order {
		order[signal] = signal
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(l.level[a], l.level[b]) })
	for to, from := range order {
		moved[from] = to
	}
	out := &Circuit{Inputs: l.Inputs}
	for _, signal := range order[1+l.Inputs:] {
		g := l.Gates[signal-1-l.Inputs]
		g.In = renumber(g.In, moved)
		out.Gates = append(out.Gates, g)
	}
	for _, output := range l.Outputs {
		out.Outputs = append(out.Outputs, Literal{moved[output.Signal], output.Inverted})
	}
	return out
}

// renumber returns the entry of a table for each signal.
func renumber(signals, table []int) []int {
	entries := make([]int, len(signals))
	for i, signal := range signals {
		entries[i] = table[signal]
	}
	return entries
}
