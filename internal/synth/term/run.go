package term

import (
	"fmt"

	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// Run is a circuit from cycle 0 on. Each cycle has inputs of its own, so an operand that comes a cycle late is another term.
type Run struct {
	*Pool
	Circuit *circuit.Circuit
	// Name sets the run's variables apart from those of other runs.
	Name string
	// PowerUp starts the registers at the values that the source gives them. Without it they start at any.
	PowerUp bool
	// Input may give the value of a port in a cycle. Where it is nil or returns nil, the port is a variable.
	Input func(port string, cycle int) *Term

	cells    map[moment[*circuit.Cell]]*Term
	inputs   map[moment[*yosys.Wire]]*Term
	first    map[*circuit.Register]*Term
	standIns map[yosys.Bit]standInBit
}

type moment[T comparable] struct {
	of    T
	cycle int
}

type standIn struct {
	value func(cycle int) *Term
	known map[int]*Term // nil where the circuit's own logic applies, as it does while value is at work
}

type standInBit struct {
	*standIn
	index int
}

// StandIn has value give a word in place of the logic that drives it, in the cycles for which it does not return nil.
// While value works on a cycle, the word has the logic's own value in that cycle.
func (r *Run) StandIn(word []yosys.Bit, value func(cycle int) *Term) {
	if r.standIns == nil {
		r.standIns = map[yosys.Bit]standInBit{}
	}
	s := &standIn{value, map[int]*Term{}}
	for i, bit := range word {
		if bit.IsNet() {
			r.standIns[bit] = standInBit{s, i}
		}
	}
}

func (s *standIn) at(cycle int) *Term {
	if _, asked := s.known[cycle]; !asked {
		s.known[cycle] = nil
		s.known[cycle] = s.value(cycle)
	}
	return s.known[cycle]
}

// origin is a bit of a term.
type origin struct {
	*Term
	index int
}

// Word returns the value of some bits in a cycle, just before the edge that ends it.
func (r *Run) Word(bits []yosys.Bit, cycle int) *Term {
	if len(bits) == 0 {
		return r.Int(1, 0)
	}
	origins := make([]origin, len(bits))
	for i, bit := range bits {
		origins[i] = r.origin(bit, cycle)
	}
	var parts []*Term
	for len(origins) > 0 {
		first, n := origins[0], 1
		repeated := len(origins) > 1 && origins[1] == first
		for n < len(origins) && (repeated && origins[n] == first || !repeated && origins[n] == origin{first.Term, first.index + n}) {
			n++
		}
		if repeated {
			parts = append(parts, r.Repeat(r.Slice(first.Term, first.index, 1), n))
		} else {
			parts = append(parts, r.Slice(first.Term, first.index, n))
		}
		origins = origins[n:]
	}
	return r.Concat(parts...)
}

// Bit is [Run.Word] for one bit.
func (r *Run) Bit(bit yosys.Bit, cycle int) *Term { return r.Word([]yosys.Bit{bit}, cycle) }

// origin follows a bit back through the registers.
func (r *Run) origin(bit yosys.Bit, cycle int) origin {
	for bit.IsNet() {
		if s, ok := r.standIns[bit]; ok && s.at(cycle) != nil {
			return origin{s.at(cycle), s.index}
		}
		switch d := r.Circuit.Drivers[bit]; {
		case d.Cell != nil:
			return origin{r.result(d.Cell, cycle), d.Index}
		case d.Input != nil:
			return origin{r.port(d.Input, cycle), d.Index}
		case d.Register == nil:
			return origin{r.Var(1, fmt.Sprintf("%s net %d at %d", r.Name, bit, cycle)), 0}
		case cycle > 0:
			bit, cycle = d.Register.D[d.Index], cycle-1
		case r.PowerUp && d.Register.Init[d.Index] != yosys.X:
			bit = d.Register.Init[d.Index]
		default:
			return origin{remember(&r.first, d.Register, func() *Term {
				return r.Var(len(d.Register.Q), fmt.Sprintf("%s register %d", r.Name, d.Register.Q[0]))
			}), d.Index}
		}
	}
	return origin{r.Int(1, int64(bit)), 0}
}

func remember[K comparable](known *map[K]*Term, key K, compute func() *Term) *Term {
	if *known == nil {
		*known = map[K]*Term{}
	}
	if (*known)[key] == nil {
		(*known)[key] = compute()
	}
	return (*known)[key]
}

func (r *Run) port(port *yosys.Wire, cycle int) *Term {
	return remember(&r.inputs, moment[*yosys.Wire]{port, cycle}, func() *Term {
		if r.Input != nil {
			if given := r.Input(port.Name, cycle); given != nil {
				return given
			}
		}
		return r.Var(len(port.Bits), fmt.Sprintf("%s port %s at %d", r.Name, port.Name, cycle))
	})
}

func (r *Run) result(c *circuit.Cell, cycle int) *Term {
	return remember(&r.cells, moment[*circuit.Cell]{c, cycle}, func() *Term {
		if c.Type != "$mux" {
			var b *Term
			if !c.Unary() {
				b = r.Word(c.B, cycle)
			}
			return r.cell(c, r.Word(c.A, cycle), b)
		}
		choice := r.Word(c.S, cycle)
		if choice.IsZero() {
			return r.Word(c.A, cycle)
		} else if choice.IsOnes() {
			return r.Word(c.B, cycle)
		}
		return r.If(choice, r.Word(c.B, cycle), r.Word(c.A, cycle))
	})
}
