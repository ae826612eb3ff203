// Package lutmap covers a network of small lookup tables with bootstraps.
//
// A bootstrap computes any function of a weighted sum of bits, if the sum takes
// at most p values and its noise is within the budget. So one bootstrap can stand
// for several tables: at p = 4 for a full adder's carry, and at p = 16 for the
// carry out of three. The method is technology mapping by priority cuts, with
// area recovery by area flow and then by exact area.
package lutmap

import "context"

// Network is a Boolean circuit. Signal 0 is the constant 0, signals 1 to Inputs
// are the inputs, and each table in turn defines one more.
type Network struct {
	Inputs  int
	Tables  []Table
	Outputs []int
}

// Table is a function of at most [MaxTableInputs] earlier signals.
type Table struct {
	In []int
	// Truth has the result in bit x, where bit i of x is the value of In[i].
	Truth uint16
}

// MaxTableInputs is the size of the largest table.
const MaxTableInputs = 4

// Target says what a bootstrap can take.
type Target struct {
	// Messages is p.
	Messages int
	// Fits reports whether a sum's noise is within the budget, given the sums of
	// the squared weights on inputs and on the results of bootstraps.
	Fits func(inputs, results int) bool
	// MaxWeight, if not 0, is the most that the sizes of a sum's weights may add up to.
	MaxWeight int
}

func (t Target) allows(weights ...int) bool {
	total := 0
	for _, w := range weights {
		total += max(w, -w)
	}
	return t.MaxWeight == 0 || total <= t.MaxWeight
}

// TableInputs returns the size up to which every table is one bootstrap, or 0 if not even two inputs are.
func (t Target) TableInputs() int {
	// Any function of two bits is one of their sum or of their difference. More bits may need the weights 1, 2, 4, 8.
	squares := [MaxTableInputs + 1]int{2: 2, 3: 21, 4: 85}
	for k := MaxTableInputs; k >= 2; k-- {
		if s := squares[k]; 1<<k <= t.Messages && t.allows(1<<k-1) && t.Fits(s, 0) && t.Fits(s-1, 1) && t.Fits(0, s) {
			return k
		}
	}
	return 0
}

// Cover returns some circuits that compute the network, from the shallowest to the smallest.
// No table may be larger than the target's TableInputs.
func Cover(ctx context.Context, n *Network, target Target) ([]*Circuit, error) {
	m, err := enumerate(ctx, n, target)
	if err != nil {
		return nil, err
	}
	var circuits []*Circuit
	for _, slack := range []int{0, 1, len(n.Tables)} {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		circuits = append(circuits, separateTwins(m.cover(slack), target))
	}
	return circuits, nil
}
