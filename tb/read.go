package tb

import (
	"encoding/binary"
	"math"
	"math/big"
	"slices"

	"github.com/toroid-hdl/toroid/vpi"
)

// Uint reads the signal as an unsigned number. Like every read of a number, it
// fails on an X or Z bit, and if the value does not fit.
func (g *Signal) Uint() uint64 {
	s := g.sim
	if g.word {
		if g.readsLive() {
			if value, ok := g.cell.LiveWord(); ok {
				return value
			}
		}
		if v := g.visible(); v.B[0] == 0 {
			return v.A[0]
		}
	}
	s.scratch = g.Words(s.scratch)
	if slices.ContainsFunc(s.scratch[1:], func(w uint64) bool { return w != 0 }) {
		s.Failf("%s is %#x, which does not fit in 64 bits: read it with Big or Words", g.name, g.Big())
	}
	return s.scratch[0]
}

// readsLive counts a read, and reports whether it may take the short way: every
// task sees the variable as it is now.
func (g *Signal) readsLive() bool {
	s := g.sim
	s.spins++
	return s.atStart && !g.variable.hadEdge && s.spins < maxSpins
}

// Int reads the signal as a number in two's complement.
func (g *Signal) Int() int64 {
	if g.width <= 64 {
		unused := uint(64 - g.width)
		return int64(g.Uint()<<unused) >> unused
	}
	n := g.SignedBig()
	if !n.IsInt64() {
		g.sim.Failf("%s is %v, which does not fit in 64 bits: read it with SignedBig", g.name, n)
	}
	return n.Int64()
}

// Bool reads a signal of one bit.
func (g *Signal) Bool() bool {
	if g.width != 1 {
		g.sim.Failf("%s has %d bits, and Bool reads one", g.name, g.width)
	}
	return g.Uint() != 0
}

// Words reads the signal into dst[:0], the least significant word first.
func (g *Signal) Words(dst []uint64) []uint64 {
	if g.whole && g.readsLive() {
		if words, ok := g.cell.LiveWords(dst); ok {
			return words
		}
	}
	g.bits()
	v := g.visible()
	for at := 0; at < g.width; at += 64 {
		if field(v.B, g.lsb+at, min(64, g.width-at)) != 0 {
			g.sim.Failf("%s is read as a number, but has X or Z bits\n%s = %d'b%s\n"+
				"reset or drive it first, or read its four states with Logic", g.name, g.name, g.width, g.Logic())
		}
	}
	return appendField(dst[:0], v.A, g.lsb, g.width)
}

// Bytes reads the signal into dst[:0], the least significant byte first.
func (g *Signal) Bytes(dst []byte) []byte {
	s := g.sim
	s.scratch, dst = g.Words(s.scratch), dst[:0]
	for _, word := range s.scratch {
		var bytes [8]byte
		binary.LittleEndian.PutUint64(bytes[:], word)
		dst = append(dst, bytes[:min(8, (g.width+7)/8-len(dst))]...)
	}
	return dst
}

// Big reads the signal as an unsigned number of any size.
func (g *Signal) Big() *big.Int {
	bytes := g.Bytes(nil)
	slices.Reverse(bytes)
	return new(big.Int).SetBytes(bytes)
}

// SignedBig reads the signal as a number of any size in two's complement.
func (g *Signal) SignedBig() *big.Int {
	n := g.Big()
	if n.Bit(g.width-1) == 1 {
		n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(g.width)))
	}
	return n
}

// Real reads a real signal.
func (g *Signal) Real() float64 {
	g.requireReal()
	return math.Float64frombits(g.visible().A[0])
}

func (g *Signal) requireReal() {
	if g.single(g.sim); !g.node.Real {
		g.sim.Failf("%s is not a real", g.name)
	}
}

// Planes reads all four states into dst[:0] without allocating: the words of
// VPI's aval, and then as many of its bval, which is set for X and Z.
func (g *Signal) Planes(dst []uint64) []uint64 {
	if g.word && g.readsLive() {
		if value, ok := g.cell.LiveWord(); ok {
			return append(dst[:0], value, 0)
		}
	}
	g.single(g.sim)
	return g.planes(dst, g.visible())
}

func (g *Signal) planes(dst []uint64, v *vpi.Value) []uint64 {
	return appendField(appendField(dst[:0], v.A, g.lsb, g.width), v.B, g.lsb, g.width)
}

// live returns the whole variable's value now.
func (g *Signal) live() *vpi.Value {
	if g.variable.constant != nil {
		return g.variable.constant
	}
	v, err := g.variable.cell.Live()
	g.sim.must(err)
	return v
}

// visible returns the whole variable's value in the calling task's view.
func (g *Signal) visible() *vpi.Value {
	s, v := g.sim, g.variable
	view := &s.running().view
	if s.spins++; s.spins > maxSpins {
		s.Failf("%s is read again and again by a task that never waits, so simulated time cannot advance", g.name)
	}
	if !view.sampled || s.atStart && !v.hadEdge || g.node.Parameter {
		return g.live()
	}
	return g.sampled(view)
}

func (g *Signal) sampled(view *view) *vpi.Value {
	s, v := g.sim, g.variable
	before, known := v.cell.Sampled()
	if s.atStart {
		before = *g.live()
	} else if !known {
		s.Failf("%s was first looked up after an edge that the design made, too late to sample it before that edge: "+
			"look it up before waiting, or wait for tb.Settled() and read its new value", g.name)
	}
	seen := &s.seen
	seen.A, seen.B = append(seen.A[:0], before.A...), append(seen.B[:0], before.B...)
	for _, e := range view.edges {
		if e.variable == v {
			setField(seen.A, e.bit, 1, e.level)
			setField(seen.B, e.bit, 1, 0)
		}
	}
	return seen
}
