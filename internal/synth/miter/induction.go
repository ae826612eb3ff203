package miter

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/solver"
	"github.com/toroid-hdl/toroid/internal/synth/term"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// maxOpenings bounds how often the boxes whose inputs differ are opened, to see whether that matters to them.
const maxOpenings = 3

// proveEqual shows that two kinds give the same outputs in every cycle from power-up, and returns the engines that it took.
func proveEqual(ctx context.Context, z3 solver.Z3, sides [2]side) ([]string, error) {
	closed, theirs := sides[0].below(), sides[1].below()
	maps.DeleteFunc(closed, func(digest string, _ bool) bool { return !theirs[digest] })
	for range maxOpenings + 1 {
		in := &induction{ctx: ctx, z3: z3}
		for i, s := range sides {
			var err error
			if in.circuits[i], err = s.flatten(closed); err != nil {
				return nil, err
			}
		}
		if err := fitTogether(in.circuits[0].Circuit, in.circuits[1].Circuit); err != nil {
			return nil, err
		}
		in.unknowns = pairUnknowns(in.circuits[0], in.circuits[1])
		plain := in.relate(nil)
		err := plain.prove()
		if errors.Is(err, errNotInductive) && len(plain.firstToFail) > 0 { // the mutant may keep those bits the other way up
			err = in.relate(plain.firstToFail).prove()
		}
		if err == nil {
			return append(in.work.Engines, "induction"), nil
		} else if !errors.Is(err, errNotInductive) || len(plain.suspects) == 0 {
			return nil, err
		}
		for _, digest := range plain.suspects {
			delete(closed, digest)
		}
	}
	return nil, errNotInductive
}

// induction is the original and the mutant, with one choice of boxes.
type induction struct {
	ctx      context.Context
	z3       solver.Z3
	circuits [2]boxed
	unknowns map[yosys.Bit]yosys.Bit
	work     solver.Answer
}

// relation says that some flip-flops are equal or opposite, and that some boxes are in the same state. It holds at
// power-up. Its proof drops the pairs that one cycle can part, until one cycle keeps the rest, or the outputs differ.
type relation struct {
	*induction
	registers [][]statePair
	opposite  map[circuit.Place]bool
	boxes     [][2]box

	// firstToFail are the flip-flops that part from a state in which all pairs hold.
	firstToFail map[circuit.Place]bool
	// suspects are the digests of the first instances that were dropped, or had no pair.
	suspects []string
}

func (in *induction) relate(opposite map[circuit.Place]bool) *relation {
	r := &relation{induction: in, opposite: opposite}
	for _, pairs := range pairState(in.circuits[0].Circuit, in.circuits[1].Circuit) {
		r.registers = append(r.registers, slices.DeleteFunc(pairs, func(p statePair) bool {
			ours, theirs := p.bits[0].init, p.bits[1].init
			if ours == yosys.X || theirs == yosys.X {
				return ours != theirs
			}
			return (ours != theirs) != opposite[p.place]
		}))
	}
	theirs := map[string]box{}
	for _, b := range in.circuits[1].boxes {
		theirs[b.Path] = b
	}
	for _, b := range in.circuits[0].boxes {
		if other := theirs[b.Path]; other.digest == b.digest {
			r.boxes = append(r.boxes, [2]box{b, other})
			delete(theirs, b.Path)
		} else if b.memory == nil {
			r.suspects = append(r.suspects, b.digest)
		}
	}
	return r
}

func (r *relation) prove() error {
	for round := 0; ; round++ {
		s := r.assume()
		for _, port := range portsOf(r.circuits[0].Instance, "output") {
			theirs, _ := r.circuits[1].Port(port.Name)
			if s.can(s.Differ(s.words(port.Bits, theirs.Bits))) != nil {
				return errNotInductive
			}
		}
		parted, broken := r.dropRegisters(s), r.dropBoxes(s)
		if round == 0 {
			r.firstToFail = parted
		}
		if s.err != nil || len(parted) == 0 && !broken {
			return s.err
		}
	}
}

func (r *relation) dropRegisters(s *step) (parted map[circuit.Place]bool) {
	parted = map[circuit.Place]bool{}
	for n, pairs := range r.registers {
		for len(pairs) > 0 {
			var next [2][]yosys.Bit
			var flips []yosys.Bit
			for _, p := range pairs {
				next[0], next[1] = append(next[0], p.bits[0].d), append(next[1], p.bits[1].d)
				flips = append(flips, map[bool]yosys.Bit{true: yosys.One}[r.opposite[p.place]])
			}
			ours, theirs := s.words(next[0], next[1])
			theirs = s.Apply(term.Xor, theirs, s.runs[0].Word(flips, 0))
			values := s.can(s.Differ(ours, theirs))
			if values == nil {
				break
			}
			for i, p := range pairs {
				if values.Of(ours).Bit(i) != values.Of(theirs).Bit(i) {
					parted[p.place] = true
				}
			}
			pairs = slices.DeleteFunc(pairs, func(p statePair) bool { return parted[p.place] })
		}
		r.registers[n] = pairs
	}
	return parted
}

func (r *relation) dropBoxes(s *step) (dropped bool) {
	first, before := len(r.suspects) == 0, len(r.boxes)
	r.boxes = slices.DeleteFunc(r.boxes, func(pair [2]box) bool {
		differs := s.can(s.inputsDiffer(pair)) != nil
		if differs && first && pair[0].memory == nil {
			r.suspects = append(r.suspects, pair[0].digest)
		}
		return differs
	})
	return len(r.boxes) < before
}

// step is one cycle of both circuits, from any state in which a relation holds.
type step struct {
	*term.Pool
	*induction
	runs [2]*term.Run
	err  error
}

func (r *relation) assume() *step {
	s := &step{Pool: term.NewPool(), induction: r.induction}
	ours := &term.Run{Pool: s.Pool, Circuit: r.circuits[0].Circuit, Name: "original"}
	theirs := &term.Run{Pool: s.Pool, Circuit: r.circuits[1].Circuit, Name: "mutant", Input: func(name string, _ int) *term.Term {
		port, _ := ours.Circuit.Port(name)
		return ours.Word(port.Bits, 0)
	}}
	s.runs = [2]*term.Run{ours, theirs}
	for _, run := range []int{0, 1} { // a word suits the solver better than its bits do
		for _, b := range r.circuits[run].boxes {
			for _, port := range portsOf(b.Instance, "output") {
				s.runs[run].StandIn(port.Bits, func(int) *term.Term { return s.Var(len(port.Bits), s.runs[run].Name+" "+b.Path+" "+port.Name) })
			}
		}
	}
	share := func(own, other []yosys.Bit, invert bool) {
		theirs.StandIn(other, func(int) *term.Term {
			if invert {
				return s.Not(ours.Word(own, 0))
			}
			return ours.Word(own, 0)
		})
	}
	for _, pair := range r.boxes {
		for _, port := range portsOf(pair[0].Instance, "output") {
			other, _ := pair[1].Port(port.Name)
			share(port.Bits, other.Bits, false)
		}
	}
	for _, pairs := range r.registers {
		for _, p := range pairs {
			share([]yosys.Bit{p.bits[0].q}, []yosys.Bit{p.bits[1].q}, r.opposite[p.place])
		}
	}
	for other, own := range r.unknowns {
		share([]yosys.Bit{own}, []yosys.Bit{other}, false)
	}
	return s
}

func (s *step) words(ours, theirs []yosys.Bit) (_, _ *term.Term) {
	return s.runs[0].Word(ours, 0), s.runs[1].Word(theirs, 0)
}

// can returns values that make a bit 1, or nil. Once s.err is set, the answer means nothing.
func (s *step) can(bit *term.Term) term.Values {
	if s.err == nil {
		s.err = context.Cause(s.ctx)
	}
	if s.err != nil || bit.IsZero() {
		return nil
	}
	if s.z3.Path == "" {
		s.err = fmt.Errorf("without Z3, %w", errNotInductive)
		return nil
	}
	var answer solver.Answer
	answer, s.err = s.z3.Satisfy(s.ctx, s.Pool, bit)
	s.work.Add(answer)
	return answer.Values
}

// inputsDiffer returns the bit that is 1 if two boxes may part in this cycle.
func (s *step) inputsDiffer(pair [2]box) *term.Term {
	pins := func(name string) (_, _ *term.Term) {
		ours, _ := pair[0].Port(name)
		theirs, _ := pair[1].Port(name)
		return s.words(ours.Bits, theirs.Bits)
	}
	differ := s.Int(1, 0)
	note := func(bit *term.Term) { differ = s.Apply(term.Or, differ, bit) }
	b := pair[0]
	if !b.plainMemory() || setting(b.memory, "ABITS") < 1 {
		for _, port := range portsOf(b.Instance, "input") {
			note(s.Differ(pins(port.Name)))
		}
		return differ
	}
	field := func(name string, port, width int) (_, _ *term.Term) {
		ours, theirs := pins(name)
		return s.Slice(ours, port*width, width), s.Slice(theirs, port*width, width)
	}
	bits, width, reads := setting(b.memory, "ABITS"), setting(b.memory, "WIDTH"), setting(b.memory, "RD_PORTS")
	inverted := s.Int(bits, 0)
	if b.symmetric() && reads > 0 { // a guess, which the questions below hold to every state and port
		ours, theirs := field("RD_ADDR", 0, bits)
		inverted = s.Const(bits, term.Values{}.Of(s.Apply(term.Xor, ours, theirs)))
	}
	elsewhere := func(name string, port int) *term.Term {
		ours, theirs := field(name, port, bits)
		return s.Differ(s.Apply(term.Xor, ours, inverted), theirs)
	}
	for port := range reads {
		note(elsewhere("RD_ADDR", port))
	}
	for port := range setting(b.memory, "WR_PORTS") {
		enables, theirs := field("WR_EN", port, width)
		note(s.Differ(enables, theirs))
		note(s.Differ(field("WR_CLK", port, 1)))
		wrong := s.Apply(term.Or, elsewhere("WR_ADDR", port), s.Differ(field("WR_DATA", port, width)))
		note(s.Apply(term.And, s.Differ(enables, s.Int(width, 0)), wrong))
	}
	return differ
}
