package axi

import (
	"fmt"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
)

// Option shapes the bursts of one read or write by a [Manager]. By default they
// are INCR, with ID 0, and as wide and as long as the port allows.
type Option func(*call)

// ID sets the ID of the bursts.
func ID(id uint64) Option { return func(c *call) { c.shape.ID = id } }

// Size sets the bytes in a beat: a power of two, up to the width of the bus.
func Size(bytes int) Option { return func(c *call) { c.shape.Size = bytes } }

// MaxBeats splits the access into bursts of at most n beats.
func MaxBeats(n int) Option { return func(c *call) { c.maxBeats = n } }

// Fixed sends every beat to the same address, as for a FIFO.
func Fixed() Option { return func(c *call) { c.shape.Kind = FIXED } }

// Wrap makes the access one WRAP burst, of 2, 4, 8 or 16 whole beats. The data is
// in the order of the beats, so it starts with the byte at the address.
func Wrap() Option { return func(c *call) { c.shape.Kind = WRAP } }

// Strobes says, for each byte of a write's data, whether to write it.
func Strobes(enabled []bool) Option {
	return func(c *call) { c.strobes = append([]bool{}, enabled...) }
}

// With sets the attributes of the bursts, which are otherwise 0.
func With(a Attributes) Option { return func(c *call) { c.shape.Attributes = a } }

// call is one read or write of a byte slice.
type call struct {
	shape    Burst // All but Beats.
	maxBeats int
	data     []byte
	strobes  []bool

	made      tb.Time
	open      int // Pieces.
	err       error
	done      *tb.Event
	abandoned bool // The task that made it has been cancelled.
}

// piece is one burst of a call.
type piece struct {
	Burst
	call      *call
	next, end int // What is left of its part of the call's data.
	sent      int // Beats of write data.
}

// take returns where the data of a beat lies in the call's, and moves past it.
func (p *piece) take(at span) (from, to int) {
	from, p.next = p.next, min(p.next+at.n, p.end)
	return from, p.next
}

func (c *call) describe(p *Port) string {
	return fmt.Sprintf("%s of %d bytes at %#x on %s", verb(c.shape.Write), len(c.data), c.shape.Addr, p.name)
}

// split validates the call, and cuts it into legal bursts.
func (c *call) split(s *tb.Sim, p *Port) []piece {
	c.validate(s, p)
	h := p.half(c.shape.Write)
	var pieces []piece
	for at := 0; at < len(c.data); {
		b, n := c.burstAt(at, h)
		h.checkBurst(&b, func(rule *handshake.Rule, _ *tb.Signal) {
			s.Failf("the %s cannot be made: %s", c.describe(p), rule.Text)
		})
		pieces = append(pieces, piece{Burst: b, call: c, next: at, end: at + n})
		at += n
	}
	return pieces
}

// burstAt returns the longest burst for the data from an offset, and its bytes.
func (c *call) burstAt(offset int, h *half) (Burst, int) {
	b, left := c.shape, len(c.data)-offset
	beats := min(c.maxBeats, h.maxBeats())
	if b.Kind == INCR {
		b.Addr += uint64(offset)
	}
	skipped := int(b.Addr % uint64(b.Size))
	switch b.Kind {
	case FIXED:
		each := b.Size - skipped
		left = min(left, min(beats, maxShortBurst)*each)
		b.Beats = (left + each - 1) / each
	case INCR:
		left = min(left, beats*b.Size-skipped, boundary-int(b.Addr%boundary))
		b.Beats = (skipped + left + b.Size - 1) / b.Size
	case WRAP:
		b.Beats = left / b.Size
	}
	return b, left
}

func (c *call) validate(s *tb.Sim, p *Port) {
	h, b, n := p.half(c.shape.Write), &c.shape, len(c.data)
	refuse := func(format string, args ...any) {
		s.Failf("the %s cannot be made: %s", c.describe(p), fmt.Sprintf(format, args...))
	}
	reach := n
	if b.Kind != INCR {
		reach = 1
	}
	switch {
	case h.lanes == 0:
		refuse("the port has no %s channels", verb(b.Write))
	case !fits(b.Addr, reach, h.addr.Width()):
		refuse("%s has only %d bits", h.addr, h.addr.Width())
	case !powerOfTwo(b.Size) || b.Size > h.lanes:
		refuse("the size of a beat is %d, and must be a power of two up to %d", b.Size, h.lanes)
	case c.maxBeats < 1:
		refuse("a burst has at least one beat, not %d", c.maxBeats)
	case b.Kind == WRAP && (n%b.Size != 0 || n/b.Size > min(c.maxBeats, h.maxBeats())):
		refuse("a WRAP access must be whole beats that fit in one burst")
	case c.strobes != nil && (!b.Write || len(c.strobes) != n):
		refuse("it has %d strobes, where a write has one for each byte and a read has none", len(c.strobes))
	case b.Write && p.strobes == nil && (c.strobes != nil || b.Addr%uint64(b.Size) != 0 || n%b.Size != 0 || b.Size != h.lanes):
		refuse("the port has no wstrb, so it takes only whole, aligned beats")
	}
	fit := func(g *tb.Signal, member string, value, absent uint64) {
		channel.RequireFit(s, g, p.name, h.prefix+member, value, absent)
	}
	fit(h.id, "id", b.ID, 0)
	fit(h.size, "size", log2(b.Size), log2(h.lanes))
	fit(h.kind, "burst", uint64(b.Kind), uint64(INCR))
	fit(h.prot, "prot", uint64(b.Attributes.Prot), 0)
	fit(h.cache, "cache", uint64(b.Attributes.Cache), 0)
	fit(h.qos, "qos", uint64(b.Attributes.QoS), 0)
	fit(h.region, "region", uint64(b.Attributes.Region), 0)
	fit(h.user, "user", b.Attributes.User, 0)
}
