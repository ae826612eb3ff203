package coverage

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// role is what a hit of a bin means. Where bins overlap, the greatest role wins.
type role int

const (
	counted role = iota
	ignored
	illegal
)

// Bin is a class of a point's values, or a run of them.
type Bin struct {
	name    string
	spans   [][2]uint64 // inclusive
	steps   []uint64    // of a transition
	role    role
	atLeast int
}

// Value is the bin of some values.
func Value(name string, values ...uint64) Bin {
	b := Bin{name: name, atLeast: 1}
	for _, v := range values {
		b.spans = append(b.spans, [2]uint64{v, v})
	}
	return b
}

// Range is the bin of the values from low to high, both included.
func Range(name string, low, high uint64) Bin {
	return Bin{name: name, spans: [][2]uint64{{low, high}}, atLeast: 1}
}

// Transition is the bin of two or more values in consecutive samples of one simulation.
func Transition(name string, values ...uint64) Bin {
	return Bin{name: name, steps: append([]uint64{}, values...), atLeast: 1}
}

// Enum returns a bin for each name: the first for the value 0, the next for 1, and so on.
func Enum(names ...string) []Bin {
	bins := make([]Bin, len(names))
	for i, name := range names {
		bins[i] = Value(name, uint64(i))
	}
	return bins
}

// AtLeast returns the bin, covered only after so many hits in all. The default is 1.
func (b Bin) AtLeast(hits int) Bin { b.atLeast = hits; return b }

// Ignored returns the bin as one that need not be hit. A sample that hits it counts in no other.
func (b Bin) Ignored() Bin { b.role = ignored; return b }

// Illegal returns the bin as one that fails the spec that hits it.
func (b Bin) Illegal() Bin { b.role = illegal; return b }

func (b *Bin) validate() error {
	switch {
	case b.atLeast < 1:
		return fmt.Errorf("a goal of %d hits is met by none", b.atLeast)
	case b.steps != nil && len(b.steps) < 2:
		return errors.New("a transition needs at least two values")
	case b.steps == nil && len(b.spans) == 0:
		return errors.New("it holds no value")
	case b.steps == nil && b.spans[0][0] > b.spans[0][1]:
		return fmt.Errorf("the range from %d to %d is empty", b.spans[0][0], b.spans[0][1])
	}
	return checkName(b.name)
}

// matches reports whether the bin holds the last of the recent samples.
func (b *Bin) matches(value uint64, recent []uint64) bool {
	if b.steps != nil {
		return len(recent) >= len(b.steps) && slices.Equal(recent[len(recent)-len(b.steps):], b.steps)
	}
	for _, span := range b.spans {
		if span[0] <= value && value <= span[1] {
			return true
		}
	}
	return false
}

// checkName keeps the full names of bins, "group/point/bin,bin", unambiguous.
func checkName(name string) error {
	if strings.TrimSpace(name) == "" || strings.ContainsAny(name, "/,*\n") {
		return fmt.Errorf("%q is not a name: it must not be blank, or hold a slash, comma, star or line break", name)
	}
	return nil
}
