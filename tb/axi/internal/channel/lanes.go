package channel

import (
	"encoding/binary"
	"math/rand/v2"

	"github.com/toroid-hdl/toroid/tb"
)

// Bits has one bit for each byte lane, as a strobe does.
type Bits []uint64

// NewBits returns a set of no lanes, with room for n.
func NewBits(n int) Bits { return make(Bits, (n+63)/64) }

// Has reports whether a lane is in the set.
func (b Bits) Has(lane int) bool { return b[lane>>6]>>(lane&63)&1 == 1 }

// Add puts a lane in the set.
func (b Bits) Add(lane int) { b[lane>>6] |= 1 << (lane & 63) }

// Full reports whether the set has all of n lanes. It is false for over 64.
func (b Bits) Full(n int) bool { return len(b) == 1 && b[0] == 1<<n-1 }

// Lanes is a sample of a data bus, in which some bytes may be X or Z.
type Lanes struct {
	// Bytes has the lanes, the least significant first. X and Z are 0.
	Bytes []byte
	// AllKnown says that no bit is X or Z.
	AllKnown bool
	planes   []uint64
}

// Sample reads a signal, and allocates only the first time.
func (l *Lanes) Sample(g *tb.Signal) {
	l.planes, l.Bytes = g.Planes(l.planes), l.Bytes[:0]
	if len(l.planes) == 2 && l.planes[1] == 0 {
		l.Bytes, l.AllKnown = binary.LittleEndian.AppendUint64(l.Bytes, l.planes[0])[:g.Width()/8], true
		return
	}
	words := len(l.planes) / 2
	if l.AllKnown = !anySet(l.planes[words:]); !l.AllKnown {
		zeroUnknown(l.planes)
	}
	for _, word := range l.planes[:words] {
		l.Bytes = binary.LittleEndian.AppendUint64(l.Bytes, word)
	}
	l.Bytes = l.Bytes[:g.Width()/8]
}

// Known reports whether every bit of a lane is 0 or 1.
func (l *Lanes) Known(lane int) bool {
	return l.AllKnown || byte(l.planes[len(l.planes)/2+lane/8]>>(lane%8*8)) == 0
}

// zeroUnknown clears, in the first half of planes, the bits that are X or Z.
func zeroUnknown(planes []uint64) {
	for i, unknown := range planes[len(planes)/2:] {
		planes[i] &^= unknown
	}
}

func anySet(words []uint64) bool {
	var all uint64
	for _, word := range words {
		all |= word
	}
	return all != 0
}

// Scramble fills lanes that carry nothing, to show up a design that uses them.
func Scramble(lanes []byte, junk *rand.Rand) {
	var word [8]byte
	for at := 0; at < len(lanes); at += len(word) {
		binary.LittleEndian.PutUint64(word[:], junk.Uint64())
		copy(lanes[at:], word[:])
	}
}

// RequireFit fails unless an optional signal can carry a value. One that does
// not exist carries only its default, absent.
func RequireFit(s *tb.Sim, g *tb.Signal, bus, member string, value, absent uint64) {
	switch {
	case g == nil && value != absent:
		s.Failf("%s has no signal %s, and so cannot carry the value %d there", bus, member, value)
	case g != nil && value>>g.Width() != 0:
		s.Failf("%d does not fit in %s, which has %d bits", value, g, g.Width())
	}
}
