package lutmap

import (
	"cmp"
	"math"
	"slices"
)

// exactReach is how many levels the exact area of a cut looks down, which keeps a long chain from costing its square.
const exactReach = 8

// covering is a choice of one cut for each signal. Its slices are indexed by signal.
type covering struct {
	*mapper
	chosen   []*cut
	level    []int
	deadline []int // The latest level that the outputs allow.
	readers  []int // Among the outputs and the cuts that they need.
	journal  []count
}

// count is an earlier number of a signal's readers.
type count struct {
	signal  int32
	readers int
}

// cover returns a small circuit that is at most slack levels deeper than the shallowest.
func (m *mapper) cover(slack int) *Circuit {
	size := len(m.nodes)
	c := &covering{m, make([]*cut, size), make([]int, size), make([]int, size), make([]int, size), nil}
	for signal, n := range m.nodes {
		if len(n.choices) > 0 {
			c.chosen[signal] = slices.MinFunc(n.choices, byLevel)
		}
	}
	depth := 0
	for _, signal := range m.Outputs {
		depth = max(depth, m.nodes[m.nodes[signal].is.Signal].level)
	}
	for _, pass := range []func(){c.lowerFlow, c.lowerFlow, c.lowerArea, c.lowerArea} {
		c.survey(depth + slack)
		pass()
	}
	c.survey(depth + slack)
	return c.circuit()
}

// survey counts the readers and sets the deadlines.
func (c *covering) survey(depth int) {
	for signal := range c.nodes {
		c.readers[signal], c.deadline[signal] = 0, math.MaxInt
	}
	for _, output := range c.Outputs {
		signal := c.nodes[output].is.Signal
		c.readers[signal]++
		c.deadline[signal] = depth
	}
	for signal, chosen := range slices.Backward(c.chosen) {
		if chosen == nil || c.readers[signal] == 0 {
			continue
		}
		for _, leaf := range chosen.list() {
			c.readers[leaf]++
			c.deadline[leaf] = min(c.deadline[leaf], c.deadline[signal]-1)
		}
	}
}

// choose gives a signal the cheapest cut that meets its deadline, and returns its cost.
func (c *covering) choose(signal int, cost func(*cut) float64) float64 {
	least := math.Inf(1)
	for _, choice := range c.nodes[signal].choices {
		level := 1
		for _, leaf := range choice.list() {
			level = max(level, c.level[leaf]+1)
		}
		if level > c.deadline[signal] {
			continue
		}
		price := cost(choice)
		if cmp.Or(cmp.Compare(price, least), cmp.Compare(level, c.level[signal]), cmp.Compare(choice.size, c.chosen[signal].size)) < 0 {
			least, c.chosen[signal], c.level[signal] = price, choice, level
		}
	}
	return least
}

// lowerFlow chooses by area flow: each bootstrap's cost is divided among its readers.
func (c *covering) lowerFlow() {
	flow := make([]float64, len(c.nodes))
	for signal, n := range c.nodes {
		if len(n.choices) == 0 {
			continue
		}
		whole := c.choose(signal, func(choice *cut) float64 {
			sum := 1.0
			for _, leaf := range choice.list() {
				sum += flow[leaf]
			}
			return sum
		})
		flow[signal] = whole / max(float64(n.readers+2*c.readers[signal])/3, 1)
	}
}

// lowerArea chooses by the number of bootstraps that nothing else needs.
func (c *covering) lowerArea() {
	for signal, n := range c.nodes {
		if len(n.choices) == 0 {
			continue
		}
		needed := c.readers[signal] > 0
		if needed {
			c.read(c.chosen[signal], -1, exactReach)
		}
		c.choose(signal, func(choice *cut) float64 {
			defer c.undo(len(c.journal))
			return float64(c.read(choice, 1, exactReach))
		})
		if needed {
			c.read(c.chosen[signal], 1, exactReach)
		}
		c.journal = c.journal[:0]
	}
}

// read adds a reader to each leaf of a cut, or with a change of -1 removes one.
// It returns how many bootstraps that makes needed, or needless.
func (c *covering) read(from *cut, change, reach int) int {
	area := 1
	for _, leaf := range from.list() {
		before := c.readers[leaf]
		c.journal = append(c.journal, count{leaf, before})
		c.readers[leaf] = max(before+change, 0)
		if (before == 0) != (c.readers[leaf] == 0) && c.chosen[leaf] != nil && reach > 0 {
			area += c.read(c.chosen[leaf], change, reach-1)
		}
	}
	return area
}

// undo takes back the journal's entries from a position on.
func (c *covering) undo(from int) {
	for _, old := range slices.Backward(c.journal[from:]) {
		c.readers[old.signal] = old.readers
	}
	c.journal = c.journal[:from]
}

// circuit lists the gates that the outputs need, with no levels yet.
func (c *covering) circuit() *Circuit {
	var needed []int
	for signal, chosen := range c.chosen {
		if chosen != nil && c.readers[signal] > 0 {
			needed = append(needed, signal)
		}
	}

	// Weights can undo an inversion for nothing, so each gate gives what an output wants of it.
	as := make([]Literal, len(c.nodes))
	for _, output := range slices.Backward(c.Outputs) {
		if is := c.nodes[output].is; is.Signal > c.Inputs {
			as[is.Signal].Inverted = is.Inverted
		}
	}
	for signal := range c.Inputs + 1 {
		as[signal].Signal = signal
	}
	alike := map[leaves][]*cut{}
	for _, signal := range needed {
		alike[c.chosen[signal].leaves] = append(alike[c.chosen[signal].leaves], c.chosen[signal])
	}
	out := &Circuit{Inputs: c.Inputs}
	for i, signal := range needed {
		as[signal].Signal = 1 + c.Inputs + i
		chosen := c.chosen[signal]
		g := Gate{Weights: sharedWeights(chosen, alike[chosen.leaves])}
		g.Values, _ = tabulate(chosen.f, g.Weights)
		for _, leaf := range chosen.list() {
			g.In = append(g.In, int(leaf))
		}
		if g = g.reading(as); as[signal].Inverted {
			g = g.inverse()
		}
		out.Gates = append(out.Gates, g)
	}
	for _, output := range c.Outputs {
		out.Outputs = append(out.Outputs, c.nodes[output].is.through(as))
	}
	return out
}

// sharedWeights returns the weights of a cut, or in their place those that suit the most
// cuts with the same leaves, so that a sum and a carry look up one value.
func sharedWeights(own *cut, alike []*cut) (best []int) {
	const considered = 16
	alike = append(slices.Clone(alike[:min(len(alike), considered)]), own)
	most := 0
	for _, lender := range alike {
		suited := slices.DeleteFunc(slices.Clone(alike), func(other *cut) bool {
			_, ok := tabulate(other.f, lender.weights)
			return !ok
		})
		if len(suited) > most && slices.Contains(suited, own) {
			best, most = lender.weights, len(suited)
		}
	}
	return best
}
