package lutmap

import (
	"bytes"
	"slices"
)

// Literal is a signal or its inverse.
type Literal struct {
	Signal   int
	Inverted bool
}

// through returns the literal, given what each signal has become.
func (l Literal) through(moved []Literal) Literal {
	return Literal{moved[l.Signal].Signal, l.Inverted != moved[l.Signal].Inverted}
}

// Gate is one bootstrap: a lookup of the sum of Weights[i]·In[i], plus the offset that makes its least value 0.
type Gate struct {
	In, Weights []int
	// Values has an entry for each value of the sum.
	Values []bool
	// Level is the number of bootstraps on the longest path that ends with this one.
	Level int
}

// Offset returns what the gate adds to its sum.
func (g Gate) Offset() int { return offset(g.Weights) }

// Digits returns the values as a string of 0 and 1.
func (g Gate) Digits() string {
	digits := bytes.Repeat([]byte("0"), len(g.Values))
	for m, value := range g.Values {
		if value {
			digits[m] = '1'
		}
	}
	return string(digits)
}

// inverse returns the gate that gives the other value.
func (g Gate) inverse() Gate {
	g.Values = slices.Clone(g.Values)
	for m, value := range g.Values {
		g.Values[m] = !value
	}
	return g
}

// reading returns a gate with the same result, given what each signal has become.
func (g Gate) reading(moved []Literal) Gate {
	g.In, g.Weights, g.Values = slices.Clone(g.In), slices.Clone(g.Weights), slices.Clone(g.Values)
	for i, signal := range g.In {
		if g.In[i] = moved[signal].Signal; moved[signal].Inverted {
			g.Weights[i] = -g.Weights[i] // w·(1 − x) and −w·x differ by the offset alone.
		}
	}
	if 2*g.Offset() >= len(g.Values) { // The opposite sum has fewer negative weights, and often needs no offset.
		slices.Reverse(g.Values)
		for i, w := range g.Weights {
			g.Weights[i] = -w
		}
	}
	return g
}

// Circuit is a covered network. Its signals are numbered like a [Network]'s, and its gates come level by level.
type Circuit struct {
	Inputs  int
	Gates   []Gate
	Outputs []Literal
}
