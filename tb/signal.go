package tb

import (
	"fmt"

	"github.com/toroid-hdl/toroid/internal/sim/datatype"
	"github.com/toroid-hdl/toroid/vpi"
)

// Signal is a handle to a port, net, variable, parameter or array of the design,
// or to an element or a slice of one. It may be of any width.
type Signal struct {
	sim         *Sim
	variable    *variable // Nil for a whole array.
	cell        *vpi.Cell // The variable's, if whole is set. Each pointer followed is felt in a small design.
	node        *vpi.Node
	name        string
	lsb, width  int
	word        bool   // It is whole, and fits in a word.
	whole       bool   // It is a whole variable of bits.
	wholeInput  bool   // It is whole, and an input that is no array.
	shortBelow  uint64 // Set has a short way for lesser values: none, unless it is also an input.
	unwritable  string
	unconfirmed bool // It is in the scheduler's list.
	resetStage  resetStage
	declared    *datatype.Type // Nil until it is looked up.

	// An array has length elements, from the index low. An element belongs to an array, and so does
	// a row of one, which starts at offset in that and has no elements of its own.
	length, low, offset int
	elements            map[int]*Signal
	array               *Signal
}

// variable is one value in the simulator, which slices share.
type variable struct {
	cell       *vpi.Cell
	node       *vpi.Node
	unwritable string // Why, if so.
	pad        *pad
	constant   *vpi.Value // That of a package's constant, which has no cell.

	writtenAt uint64 // One more than the step of the writes.
	writes    []write
	// soleWriter stands for writes when there was one, of the whole variable.
	soleWriter *Task

	clock      *Clock
	lastToggle uint64 // One more than the step of a stopped clock's last edge.

	watchers    waiterList
	watching    vpi.Events
	hadEdge     bool // Some task's view may hold an edge of it.
	countsRises bool
	rises       uint64
}

// stoppedAt reports whether a clock that has been stopped toggles v in this
// step. Waiters have had that edge as a timer, and must not have it again.
func (v *variable) stoppedAt(step uint64) bool { return v.lastToggle == step+1 }

func (s *Sim) newSignal(n *vpi.Node, name, unwritable string) *Signal {
	if n.Len > 0 {
		return &Signal{sim: s, node: n, name: name, width: n.Width, unwritable: unwritable, length: n.Len, low: n.Low, elements: map[int]*Signal{}}
	}
	g := s.attach(n, 0, name, unwritable)
	if n.Pad != nil {
		g.variable.pad = s.newPad(n.Pad, name)
	}
	return g
}

func (s *Sim) attach(n *vpi.Node, element int, name, unwritable string) *Signal {
	cell, err := s.native.Attach(n, element)
	s.must(err)
	g := &Signal{
		sim: s, cell: cell, node: n, name: name, width: n.Width, word: n.Width <= 64 && !n.Real,
		whole: !n.Real, wholeInput: !n.Real && n.Len == 0 && n.Direction == vpi.Input,
		variable: &variable{cell: cell, node: n, unwritable: unwritable},
	}
	if g.word && g.wholeInput {
		g.shortBelow = max(ones(n.Width), ones(n.Width)+1) // For 64 bits the sum is 0.
	}
	return g
}

// Name returns the path from the top module, as in "u_fifo.mem[3]".
func (g *Signal) Name() string { return g.name }

func (g *Signal) String() string { return g.name }

// Width returns the number of bits; for an array, of one element.
func (g *Signal) Width() int { return g.width }

// Direction returns that of a port of the top module, and otherwise 0.
func (g *Signal) Direction() vpi.Direction { return g.node.Direction }

// IsReal reports whether the signal is read with Real and written with SetReal.
func (g *Signal) IsReal() bool { return g.node.Real }

// IsParameter reports whether the signal is a parameter or a localparam.
func (g *Signal) IsParameter() bool { return g.node.Parameter }

// Len returns the number of elements of an unpacked array, and otherwise 0.
func (g *Signal) Len() int { return g.length }

// Low returns the least index of an unpacked array.
func (g *Signal) Low() int {
	if g.length == 0 {
		return g.node.Low
	}
	return g.low
}

// Index returns an element of an unpacked array, by the index that the source
// would use. An array of several dimensions is flattened, the last index
// fastest, and counts from 0; [Signal.At] takes an index for each dimension.
func (g *Signal) Index(i int) *Signal {
	if g.Len() == 0 {
		g.sim.Failf("%s is not an unpacked array: for its bits, use Bit or Slice", g.name)
	}
	if i < g.Low() || i >= g.Low()+g.Len() {
		g.sim.Failf("%s has no element %d: its indices are %d to %d", g.name, i, g.Low(), g.Low()+g.Len()-1)
	}
	if g.array != nil {
		return g.array.Index(g.array.low + g.offset + i - g.low)
	}
	element, ok := g.elements[i]
	if !ok {
		element = g.sim.attach(g.node, i-g.Low(), fmt.Sprintf("%s[%d]", g.name, i), g.unwritable)
		g.elements[i], element.array = element, g
	}
	return element
}

// Slice returns bits hi down to lo. They count from 0 at the least significant
// bit, however the signal was declared.
func (g *Signal) Slice(hi, lo int) *Signal {
	g.bits()
	if lo < 0 || hi < lo || hi >= g.width {
		g.sim.Failf("%s has no bits [%d:%d]: it has [%d:0]", g.name, hi, lo, g.width-1)
	}
	if hi-lo+1 == g.width {
		return g
	}
	name := fmt.Sprintf("%s[%d:%d]", g.name, hi, lo)
	if hi == lo {
		name = fmt.Sprintf("%s[%d]", g.name, lo)
	}
	return &Signal{sim: g.sim, variable: g.variable, node: g.node, name: name, lsb: g.lsb + lo, width: hi - lo + 1}
}

// Bit is Slice(i, i).
func (g *Signal) Bit(i int) *Signal { return g.Slice(i, i) }

// single returns the variable, and fails unless g is one value of simulation s.
func (g *Signal) single(s *Sim) *variable {
	switch {
	case g == nil:
		s.Failf("a nil signal")
	case g.sim != s:
		s.Failf("%s belongs to another simulation", g.name)
	case g.variable == nil:
		s.Failf("%s is an array: choose an element with Index", g.name)
	}
	return g.variable
}

// bits is single, and also fails for a real.
func (g *Signal) bits() *variable {
	if g.node.Real {
		g.sim.Failf("%s is a real: use Real and SetReal", g.name)
	}
	return g.single(g.sim)
}
