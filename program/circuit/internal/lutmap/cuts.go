package lutmap

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// kept is how many cuts a signal keeps by each measure.
const kept = 12

// leaves is a sorted set of signals.
type leaves struct {
	size    int
	signals [maxLeaves]int32
}

func (l *leaves) list() []int32 { return l.signals[:l.size] }

// union fails if the result would have more than limit signals.
func (l leaves) union(other *leaves, limit int) (leaves, bool) {
	for _, signal := range other.list() {
		at, found := slices.BinarySearch(l.list(), signal)
		if found {
			continue
		}
		if l.size == limit {
			return l, false
		}
		copy(l.signals[at+1:], l.signals[at:])
		l.signals[at] = signal
		l.size++
	}
	return l, true
}

// cut gives a signal as a function of some earlier ones.
type cut struct {
	leaves
	f       truth
	weights []int // Nil if no bootstrap can compute f.
	level   int
	flow    float64 // The bootstraps behind the cut, each divided among its readers.
}

// node is what is known of a signal. It stands for the signal or its inverse, whichever
// is 0 when all inputs are, so that an adder's carries are never upside down.
type node struct {
	// is gives the signal: by this node, or by an earlier one if that needs no bootstrap.
	is Literal
	// offered are the cuts from which its readers build theirs, the most promising first.
	offered []*cut
	// choices are the cuts that a bootstrap can compute.
	choices []*cut
	readers int
	level   int
	flow    float64
}

type weightKey struct {
	f    truth
	size int
}

type function struct {
	leaves
	f truth
}

// mapper holds the cuts of a network.
type mapper struct {
	*Network
	target  Target
	span    int
	nodes   []node
	weights map[weightKey][]int
	known   map[function]int // The node that computes each.
}

func enumerate(ctx context.Context, n *Network, target Target) (*mapper, error) {
	m := &mapper{
		Network: n, target: target, span: min(target.Messages-1, maxSpan),
		nodes: make([]node, 1+n.Inputs+len(n.Tables)), weights: map[weightKey][]int{}, known: map[function]int{},
	}
	for _, t := range n.Tables {
		for _, signal := range t.In {
			m.nodes[signal].readers++
		}
	}
	for _, signal := range n.Outputs {
		m.nodes[signal].readers++
	}
	m.nodes[0].offered = []*cut{{}}
	for signal := 1; signal <= n.Inputs; signal++ {
		m.nodes[signal].is, m.nodes[signal].offered = Literal{Signal: signal}, []*cut{trivialCut(signal)}
	}
	for i, t := range n.Tables {
		if err := cmp.Or(ctx.Err(), m.define(1+n.Inputs+i, t)); err != nil {
			return nil, err
		}
	}
	return m, nil
}

func trivialCut(signal int) *cut {
	return &cut{leaves: leaves{1, [maxLeaves]int32{int32(signal)}}, f: truth{0b10}}
}

func (m *mapper) define(signal int, t Table) error {
	n := &m.nodes[signal]
	cuts, inverted := m.merge(t)
	for _, c := range cuts {
		same, known := m.known[function{c.leaves, c.f}]
		if c.size <= 1 {
			same, known = int(c.signals[0]), true // With no leaf, the constant.
		}
		if known {
			n.is, n.offered = Literal{same, inverted}, m.nodes[same].offered
			return nil
		}
	}
	var others []*cut
	for _, c := range cuts {
		if c.weights = m.weigh(c); c.weights != nil {
			n.choices = append(n.choices, c)
		} else {
			others = append(others, c)
		}
	}
	if len(n.choices) == 0 {
		return fmt.Errorf("no bootstrap computes a table of %d inputs within the noise budget", len(t.In))
	}
	n.choices = promising(n.choices, kept)
	for _, c := range n.choices {
		m.known[function{c.leaves, c.f}] = signal
	}
	n.is = Literal{signal, inverted}
	n.level = slices.MinFunc(n.choices, byLevel).level
	n.flow = slices.MinFunc(n.choices, byFlow).flow / float64(max(n.readers, 1))
	// A part of a function that fits may not fit itself.
	n.offered = slices.Concat([]*cut{trivialCut(signal)}, n.choices, promising(others, kept/2))
	return nil
}

func byLevel(a, b *cut) int {
	return cmp.Or(cmp.Compare(a.level, b.level), cmp.Compare(a.flow, b.flow), cmp.Compare(a.size, b.size))
}

func byFlow(a, b *cut) int { return cmp.Or(cmp.Compare(a.flow, b.flow), byLevel(a, b)) }

func bySize(a, b *cut) int { return cmp.Or(cmp.Compare(a.size, b.size), byFlow(a, b)) }

// promising returns the best few cuts by each measure, the best of each first.
func promising(cuts []*cut, few int) (best []*cut) {
	var rankings [][]*cut
	for _, measure := range []func(a, b *cut) int{byLevel, byFlow, bySize} {
		rankings = append(rankings, slices.SortedStableFunc(slices.Values(cuts), measure))
	}
	for rank := range min(few, len(cuts)) {
		for _, ranking := range rankings {
			if !slices.Contains(best, ranking[rank]) {
				best = append(best, ranking[rank])
			}
		}
	}
	return best
}

// merge returns the cuts of a table that come of taking one cut of each input,
// and whether they give the table's inverse.
func (m *mapper) merge(t Table) (cuts []*cut, inverted bool) {
	zero := 0 // The table's row when all nodes are 0.
	for i, signal := range t.In {
		if m.nodes[signal].is.Inverted {
			zero |= 1 << i
		}
	}
	inverted = t.Truth>>zero&1 != 0
	var f truth
	for row := range 1 << len(t.In) {
		if t.Truth>>(row^zero)&1 != 0 != inverted {
			f.set(row)
		}
	}
	breadth := [MaxTableInputs + 1]int{1: 1, 2: 4 * kept, 3: 6, 4: 4}[len(t.In)]
	limit := min(m.span, maxLeaves)
	seen := map[leaves]bool{}
	parts := make([]*cut, len(t.In))
	var choose func(i int, all leaves)
	choose = func(i int, all leaves) {
		if i < len(parts) {
			offered := m.nodes[t.In[i]].offered
			for _, parts[i] = range offered[:min(breadth, len(offered))] {
				if more, ok := all.union(&parts[i].leaves, limit); ok {
					choose(i+1, more)
				}
			}
		} else if !seen[all] {
			seen[all] = true
			cuts = append(cuts, m.compose(f, parts, all))
		}
	}
	choose(0, leaves{})
	return cuts, inverted
}

// compose applies f to a cut of each of its inputs, and drops the leaves that do not matter.
func (m *mapper) compose(f truth, parts []*cut, all leaves) *cut {
	var rows [1 << maxLeaves]uint8
	for i, part := range parts {
		var places [maxLeaves]int
		for j, signal := range all.list() {
			if at := slices.Index(part.list(), signal); at >= 0 {
				places[j] = 1 << at
			}
		}
		points := subsetSums(places[:all.size])
		for x, point := range points[:1<<all.size] {
			if part.f.at(point) {
				rows[x] |= 1 << i
			}
		}
	}
	c := &cut{leaves: all, level: 1, flow: 1}
	for x, row := range rows[:1<<all.size] {
		if f.at(int(row)) {
			c.f.set(x)
		}
	}
	for i := c.size - 1; i >= 0; i-- {
		if !c.f.dependsOn(i, c.size) {
			c.f = c.f.without(i, c.size)
			c.size = len(slices.Delete(c.list(), i, i+1))
		}
	}
	for _, leaf := range c.list() {
		c.level = max(c.level, m.nodes[leaf].level+1)
		c.flow += m.nodes[leaf].flow
	}
	return c
}

// weigh returns the weights with which a bootstrap computes a cut, or nil.
func (m *mapper) weigh(c *cut) []int {
	key := weightKey{c.f, c.size}
	weights, known := m.weights[key]
	if !known {
		weights = findWeights(c.f, c.size, m.span)
		m.weights[key] = weights
	}
	var inputs, results int
	for i, w := range weights {
		if int(c.signals[i]) <= m.Inputs {
			inputs += w * w
		} else {
			results += w * w
		}
	}
	if weights == nil || !m.target.allows(weights...) || !m.target.Fits(inputs, results) {
		return nil
	}
	return weights
}
