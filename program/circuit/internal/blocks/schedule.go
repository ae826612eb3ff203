package blocks

import (
	"cmp"
	"slices"

	"github.com/toroid-hdl/toroid/program"
)

// A rotation is one bootstrap, whose results are tables over one sum.
type rotation struct {
	sum     sum
	results []*atom
	readers []*rotation
	waits   int // for so many results
	height  int // the rotations on the longest path from it to an output
}

// rotations returns those that some outputs need, each after those that it reads.
func (b *Builder) rotations(outputs []Value) (all []*rotation) {
	needed := map[*atom]bool{}
	for _, a := range atomsOf(outputs...) {
		needed[a] = true
	}
	for _, a := range slices.Backward(b.atoms) {
		for _, t := range a.lookup.sum {
			needed[t.atom] = needed[t.atom] || needed[a]
		}
	}
	open, makes := map[string]*rotation{}, map[*atom]*rotation{}
	for _, a := range b.atoms[b.inputs:] {
		s := a.lookup.sum
		if !needed[a] {
			continue
		}
		r := open[s.String()]
		if r == nil || len(r.results) == min(b.Messages/s.size(), program.MaxOutputs) {
			r = &rotation{sum: s}
			all, open[s.String()] = append(all, r), r
			for _, t := range s {
				if maker := makes[t.atom]; maker != nil {
					maker.readers, r.waits = append(maker.readers, r), r.waits+1
				}
			}
		}
		r.results, makes[a] = append(r.results, a), r
	}
	return all
}

// schedule returns the rotations in rounds that are independent within themselves. A round fills two batches, so that
// one can switch keys while the other rotates. The longest paths go first.
func (b *Builder) schedule(all []*rotation) (rounds [][]*rotation) {
	var ready []*rotation
	for _, r := range slices.Backward(all) {
		for _, reader := range r.readers {
			r.height = max(r.height, reader.height)
		}
		if r.height++; r.waits == 0 {
			ready = append(ready, r)
		}
	}
	slices.Reverse(ready)
	for len(ready) > 0 {
		slices.SortStableFunc(ready, func(x, y *rotation) int { return cmp.Compare(y.height, x.height) })
		round := ready[:min(len(ready), 2*b.Batch)]
		rounds, ready = append(rounds, round), ready[len(round):]
		for _, r := range round {
			for _, reader := range r.readers {
				if reader.waits--; reader.waits == 0 {
					ready = append(ready, reader)
				}
			}
		}
	}
	return rounds
}
