package verilator

import "slices"

// In a four-state simulator an input is Z until its first write, which is therefore an edge of the input and of the
// nets behind it. Verilator notes the level of each clock and reset before its first evaluation, when the nets still
// hold random bits, so it takes some of those edges and some that never happen. The bridge presets each such net: to
// the opposite of the level that it will settle at if that is to be an edge, and otherwise to that level.

// level is what is known of a value without evaluating the model.
type level uint8

const (
	unknown level = iota // X or Z in a four-state simulator.
	low
	high
	some // Known to a simulator, but not here.
)

type operation uint8

const (
	constant operation = iota
	input
	register
	latch // One with an initial value, which the first writes may change.
	not
	and
	other // Any function that is known once all its inputs are.
)

// Place is a bit of the model's memory, counted from the address of a signal.
type Place struct {
	Scope, Name string
	Bit         int
}

// gate is one step of the logic before a clock, a reset or a watched signal.
type gate struct {
	Operation operation
	Inputs    []int
	Level     level // A constant's, or a latch's first.
	Place     Place // An input's or a register's.
	Bit       int   // Of an input, element after element; or whole.
}

const whole = -1

// preset is the places that hold one clock or reset.
type preset struct {
	Gate   int
	Places []Place
	// Falls is set if anything waits for its fall.
	Falls bool
}

// Memory is a model that has not been evaluated.
type Memory interface {
	// Written returns what is queued for a bit of an input. For a negative bit, it reports whether anything is.
	Written(port string, bit int) (value, queued bool)
	Peek(Place) bool
	// Poke does nothing to a signal that the model has optimised away.
	Poke(Place, bool)
}

// Start tells what the first writes of one simulation do.
type Start struct {
	// The gates' levels before the writes and after them in four states, and after them in two.
	before, after, actual func(gate int) level
}

// Start presets the model's clocks and resets for the writes that are queued.
func (d *Design) Start(m Memory) *Start {
	before := func(g *gate) level { return g.Level }
	after := func(g *gate) level {
		switch value, queued := m.Written(g.Place.Name, g.Bit); {
		case g.Operation == latch:
			return some
		case g.Operation == register || !queued:
			return unknown
		case g.Bit == whole:
			return some
		default:
			return levelOf(value)
		}
	}
	actual := func(g *gate) level {
		if l := after(g); l != unknown || g.Bit == whole {
			return l
		}
		return levelOf(m.Peek(g.Place))
	}
	s := &Start{d.evaluator(before), d.evaluator(after), d.evaluator(actual)}
	for _, p := range d.Presets {
		settled := s.actual(p.Gate)
		if settled != low && settled != high { // Only the level that makes an awaited edge matters.
			settled = levelOf(!p.Falls)
		}
		for _, place := range p.Places {
			m.Poke(place, (settled == high) != s.changes(p.Gate))
		}
	}
	return s
}

// Changes reports whether the first writes take a signal from X or Z to a value, with no clock between.
func (s *Start) Changes(g Signal) bool { return s.changes(g.Gate) }

func (s *Start) changes(gate int) bool { return s.before(gate) == unknown && s.after(gate) != unknown }

func levelOf(value bool) level {
	if value {
		return high
	}
	return low
}

// evaluator returns a function that gives any gate's level, from those of the inputs, registers and latches.
func (d *Design) evaluator(source func(*gate) level) (evaluate func(int) level) {
	levels := map[int]level{}
	return func(i int) level {
		if l, ok := levels[i]; ok {
			return l
		}
		g, in := &d.Gates[i], []level(nil)
		for _, j := range g.Inputs {
			in = append(in, evaluate(j))
		}
		l := high
		switch {
		case g.Operation == constant:
			l = g.Level
		case g.Operation == input || g.Operation == register || g.Operation == latch:
			l = source(g)
		case g.Operation == not:
			l = [...]level{unknown, high, low, some}[in[0]]
		case g.Operation == and && slices.Contains(in, low):
			l = low
		case slices.Contains(in, unknown):
			l = unknown
		case g.Operation == other || slices.Contains(in, some):
			l = some
		}
		levels[i] = l
		return l
	}
}
