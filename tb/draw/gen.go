package draw

import (
	"cmp"
	"reflect"
	"slices"
	"sync"

	"github.com/leanovate/gopter"
)

// remembered is how many of a generator's latest values can be shrunk, and how many of the values that they shrink to.
const remembered = 4096

// Gen returns a generator of what build returns. That must depend on nothing but its draws.
func Gen[T any](build func(*Source) T) gopter.Gen {
	g := &generator[T]{build: build}
	return func(parameters *gopter.GenParameters) *gopter.GenResult {
		d := &Source{rng: parameters.Rng}
		value := build(d)
		g.keep(&g.generated, value, d.drawn)
		return gopter.NewGenResult(value, g.shrink)
	}
}

// generator remembers how its values were made, since gopter hands a shrinker only the value. Inside a slice or a
// struct, that may be any of the latest.
type generator[T any] struct {
	build func(*Source) T

	mu                sync.Mutex
	generated, shrunk []made[T]
}

type made[T any] struct {
	value T
	record
}

func (g *generator[T]) keep(list *[]made[T], value T, r record) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if *list = append(*list, made[T]{value, r}); len(*list) > 2*remembered {
		*list = slices.Clone((*list)[remembered:])
	}
}

func (g *generator[T]) recall(value any) (record, bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	for _, m := range slices.Backward(slices.Concat(g.generated, g.shrunk)) {
		if reflect.DeepEqual(m.value, value) {
			return m.record, true
		}
	}
	return record{}, false
}

func (g *generator[T]) shrink(value any) gopter.Shrink {
	from, known := g.recall(value)
	var edits []func() []uint64
	if known {
		edits = from.simpler()
	}
	return func() (any, bool) {
		for len(edits) > 0 {
			d := &Source{replay: edits[0]()}
			edits = edits[1:]
			// Each step lessens the draws, so that shrinking ends.
			if simpler := g.build(d); d.drawn.less(from) && !reflect.DeepEqual(simpler, value) {
				g.keep(&g.shrunk, simpler, d.drawn)
				return simpler, true
			}
		}
		return nil, false
	}
}

func (r record) less(other record) bool {
	return cmp.Or(cmp.Compare(len(r.draws), len(other.draws)), slices.Compare(r.draws, other.draws)) < 0
}

// simpler lists ways to edit the draws: without each element of a list, and then with each draw ever closer to its own value.
func (r record) simpler() (edits []func() []uint64) {
	for _, e := range slices.Backward(r.elements) {
		if r.draws[e.length] > 0 {
			edits = append(edits, func() []uint64 {
				draws := slices.Concat(r.draws[:e.from], r.draws[e.to:])
				draws[e.length]--
				return draws
			})
		}
	}
	for at, n := range r.draws {
		for gap := n; gap > 0; gap /= 2 {
			edits = append(edits, func() []uint64 { return slices.Concat(r.draws[:at], []uint64{n - gap}, r.draws[at+1:]) })
		}
	}
	return edits
}
