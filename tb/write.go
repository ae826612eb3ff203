package tb

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/toroid-hdl/toroid/vpi"
)

// write records that a task wrote some bits of a variable in this step.
type write struct {
	task       *Task
	lsb, width int
}

// Set queues a write of an unsigned number. Like every write, it fails if the
// value does not fit, and takes effect after the design has reacted to this
// step's clock edges. An inout port stays driven until [Signal.Release].
func (g *Signal) Set(value uint64) {
	if value < g.shortBelow && g.claimFirst() {
		g.cell.WriteWord(value)
		return
	}
	g.SetWords([]uint64{value})
}

// claimFirst is the short way to claim a whole input that has no other write in this step.
func (g *Signal) claimFirst() bool {
	s, v := g.sim, g.variable
	step := s.now + 1
	if v.writtenAt == step || v.unwritable != "" || s.readOnlyAt >= step {
		return false
	}
	v.writtenAt, v.soleWriter = step, s.current
	return true
}

// SetBool writes 1 or 0 to a signal of one bit.
func (g *Signal) SetBool(value bool) {
	if g.width != 1 {
		g.sim.Failf("%s has %d bits, and SetBool writes one", g.name, g.width)
	}
	if value {
		g.Set(1)
	} else {
		g.Set(0)
	}
}

// SetInt writes a number in two's complement. For 8 bits, it may be -128 to 127.
func (g *Signal) SetInt(value int64) {
	if g.width > 64 {
		g.SetBig(big.NewInt(value))
		return
	}
	if unused := uint(64 - g.width); value<<unused>>unused != value {
		g.sim.Failf("%d does not fit in %s as a signed number of %d bits", value, g.name, g.width)
	}
	g.Set(uint64(value) & ones(g.width))
}

// SetWords writes an unsigned number, the least significant word first.
func (g *Signal) SetWords(words []uint64) {
	last := uint(g.width-1) / 64
	if g.wholeInput && uint(len(words)) == last+1 && words[last]>>(uint(g.width-1)%64) <= 1 && g.claimFirst() {
		g.cell.WriteWords(words)
		return
	}
	g.bits()
	g.requireFit(words)
	g.write(words, nil)
}

// SetBytes writes an unsigned number, the least significant byte first.
func (g *Signal) SetBytes(bytes []byte) {
	g.sim.scratch = packBytes(g.sim.scratch, bytes)
	g.SetWords(g.sim.scratch)
}

// SetBig writes a number of any size; a negative one in two's complement.
func (g *Signal) SetBig(value *big.Int) {
	if value.Sign() < 0 {
		var err error
		if value, err = g.unsigned(value); err != nil {
			g.sim.Failf("%v", err)
		}
	}
	bytes := value.Bytes()
	slices.Reverse(bytes)
	g.SetBytes(bytes)
}

// unsigned returns the bits with which the signal holds a number.
func (g *Signal) unsigned(value *big.Int) (*big.Int, error) {
	switch negative := value.Sign() < 0; {
	case negative && new(big.Int).Not(value).BitLen() >= g.width:
		return nil, fmt.Errorf("%v does not fit in %s as a signed number of %d bits", value, g.name, g.width)
	case negative:
		return new(big.Int).Add(value, new(big.Int).Lsh(big.NewInt(1), uint(g.width))), nil
	case value.BitLen() > g.width:
		return nil, fmt.Errorf("%#x does not fit in %s, which has %d bits", value, g.name, g.width)
	}
	return value, nil
}

// SetReal writes a real signal.
func (g *Signal) SetReal(value float64) {
	g.requireReal()
	g.write([]uint64{math.Float64bits(value)}, nil)
}

func packBytes(dst []uint64, bytes []byte) []uint64 {
	dst = dst[:0]
	for ; len(bytes) >= 8; bytes = bytes[8:] {
		dst = append(dst, binary.LittleEndian.Uint64(bytes))
	}
	if len(bytes) == 0 {
		return dst
	}
	var word uint64
	for i, b := range bytes {
		word |= uint64(b) << (8 * i & 63)
	}
	return append(dst, word)
}

func (g *Signal) requireFit(words []uint64) {
	for i := len(words) - 1; i >= 0 && 64*(i+1) > g.width; i-- {
		if needed := 64*i + bits.Len64(words[i]); words[i] != 0 && needed > g.width {
			g.sim.Failf("%s does not fit in %s: it needs %d bits, and there are %d",
				formatValue(words, nil, needed), g.name, needed, g.width)
		}
	}
}

// mayChange fails if the test may not write now. It returns false once the test
// is over, when the writes of deferred calls are dropped.
func (g *Signal) mayChange(unwritable string) bool {
	s := g.sim
	s.running()
	switch {
	case s.readOnlyAt == never:
		return false
	case unwritable != "":
		s.Failf("%s cannot be written: %s", g.name, unwritable)
	case s.readOnlyAt == s.now+1:
		s.Failf("%s is written after the read-only trigger: wait for a later time step first", g.name)
	}
	return true
}

// write queues a value that fits, given as VPI's aval and bval.
func (g *Signal) write(a, b []uint64) {
	v := g.variable
	if !g.mayChange(v.unwritable) {
		return
	}
	if v.pad != nil {
		g.drive(a, b)
		return
	}
	g.claim(a, b)
	if !g.unconfirmed && (g.Direction() != vpi.Input || v.node.Len > 0 || v.node.Real || len(b) > 0) {
		g.unconfirmed, g.sim.unconfirmed = true, append(g.sim.unconfirmed, g)
	}
	written := v.cell.Written()
	var mask []uint64
	if g.width == v.node.Width {
		v.cell.Write()
	} else {
		mask = v.cell.WriteMasked()
	}
	for at := 0; at < g.width; at += 64 {
		n := min(64, g.width-at)
		setField(written.A, g.lsb+at, n, wordAt(a, at/64))
		setField(written.B, g.lsb+at, n, wordAt(b, at/64))
		if mask != nil {
			setField(mask, g.lsb+at, n, math.MaxUint64)
		}
	}
}

const drivenByLogic = "logic in the design drives it, so use Force"

// confirmWrites fails if the simulator has not carried out a write, or if the design has undone it at once,
// as Verilator does to whatever logic drives. Only a number written to a plain input is taken on trust.
func (s *Sim) confirmWrites() {
	for _, g := range s.unconfirmed {
		g.unconfirmed = false
		cell := g.variable.cell
		now, err := cell.Live()
		if s.stopFor(err); err != nil || slices.Equal(g.planes(nil, now), g.planes(nil, cell.Written())) {
			continue
		}
		reason := drivenByLogic
		if g.Direction() == vpi.Inout {
			reason = "the design drives this inout too, and the simulator cannot resolve a second driver on it"
		} else if g.Direction() == vpi.Input {
			reason = "the simulator did not carry out the write"
		}
		s.fail(g.name + " cannot be written: " + reason)
	}
	s.unconfirmed = s.unconfirmed[:0]
}

// claim records the write, and fails if it races with another task's.
func (g *Signal) claim(a, b []uint64) {
	s, v := g.sim, g.variable
	if v.writtenAt != s.now+1 {
		v.writtenAt, v.writes = s.now+1, v.writes[:0]
	} else if v.soleWriter != nil {
		v.writes = append(v.writes[:0], write{v.soleWriter, 0, v.node.Width})
	}
	v.soleWriter = nil
	mine := write{s.current, g.lsb, g.width}
	for _, other := range v.writes {
		if other.task != mine.task && g.contradicts(other, a, b) {
			theirs := g.planes(nil, v.cell.Written())
			s.Failf("race: two tasks write different values to %s in one time step\ntask %q wrote %s\ntask %q wrote %s",
				g.name, other.task.name, formatValue(theirs, theirs[len(theirs)/2:], g.width),
				mine.task.name, formatValue(a, b, g.width))
		}
	}
	if !slices.Contains(v.writes, mine) {
		v.writes = append(v.writes, mine)
	}
}

func (g *Signal) contradicts(other write, a, b []uint64) bool {
	written := g.variable.cell.Written()
	for bit := max(g.lsb, other.lsb); bit < min(g.lsb+g.width, other.lsb+other.width); bit++ {
		i, shift := (bit-g.lsb)/64, (bit-g.lsb)%64
		if field(written.A, bit, 1) != wordAt(a, i)>>shift&1 || field(written.B, bit, 1) != wordAt(b, i)>>shift&1 {
			return true
		}
	}
	return false
}

// Force holds a whole signal at a value, whatever drives it, until Release. It is
// queued like a write. On Verilator the signal must be in [Design].Forceable.
func (g *Signal) Force(value uint64) { g.ForceWords([]uint64{value}) }

// ForceWords is Force for a number of any size, the least significant word first.
func (g *Signal) ForceWords(words []uint64) {
	g.requireFit(words)
	if g.mayForce() {
		n := wordsFor(g.width)
		value := vpi.Value{A: make([]uint64, n), B: make([]uint64, n)}
		copy(value.A, words)
		g.variable.cell.Force(value)
	}
}

// Release ends a force. A net returns to what drives it; a variable keeps the
// forced value until the design next assigns it.
//
// On an inout port, or a part of one, it ends the test's drive.
func (g *Signal) Release() {
	if g.bits().pad != nil {
		g.write(nil, slices.Repeat([]uint64{math.MaxUint64}, wordsFor(g.width)))
	} else if g.mayForce() {
		g.variable.cell.Release()
	}
}

func (g *Signal) mayForce() bool {
	v, s := g.bits(), g.sim
	switch {
	case g.node.Parameter || s.design.PortsOnly && g.Direction() == 0:
		return g.mayChange(v.unwritable)
	case g.Direction() != 0:
		s.Failf("%s is a port of the top module, which cannot be forced: write an input, or force what drives an output", g.name)
	case g.width != v.node.Width || v.node.Len > 0:
		s.Failf("%s cannot be forced: only a whole signal can, not a slice or an array's element", g.name)
	case !v.node.Forceable:
		s.Failf(`%s cannot be forced on %s unless the build knows of it: add "MODULE.%s" to Design.Forceable, `+
			"with the name of the module that declares it", g.name, s.Simulator(), v.node.Name)
	}
	return g.mayChange("")
}
