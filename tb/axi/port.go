package axi

import (
	"math/bits"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
)

// Channel is one of the five channels of a port.
type Channel int

// The channels: write address, write data, write response, read address, read data.
const (
	AW Channel = iota
	W
	B
	AR
	R
	channels
)

// Port is the signals of an AXI4 or AXI4-Lite interface, from [Bind] or [BindLite].
type Port struct {
	name          string
	domain        tb.Domain
	wires         [channels]channel.Wires
	writes, reads half
	strobes       *tb.Signal
	wuser         *tb.Signal
}

// half is the signals that writes and reads both have. Optional ones may be nil.
type half struct {
	prefix              string // "aw" or "ar"
	lanes               int    // Bytes in the data bus; 0 if the port lacks this half.
	id, addr, len, size *tb.Signal
	kind, lock          *tb.Signal
	prot, cache, qos    *tb.Signal
	region, user        *tb.Signal
	data, last          *tb.Signal
	replyID, response   *tb.Signal
	replyUser           *tb.Signal
}

// Bind finds an AXI4 port by its prefix, as [tb.Bundle] describes. It needs
// VALID and READY, AxADDR, AxLEN and xDATA; any other signal that is absent has
// the protocol's default. A port may have only the write or the read channels.
//
// The data bus is a power of two from 8 to 32,768 bits. Beyond the protocol's
// 1,024 bits, AxSIZE must be absent or have a fourth bit.
func Bind(s *tb.Sim, domain tb.Domain, prefix string) Port { return bind(s, domain, prefix, false) }

// BindLite is [Bind] for AXI4-Lite, which has no AxLEN: every burst is one beat.
func BindLite(s *tb.Sim, domain tb.Domain, prefix string) Port { return bind(s, domain, prefix, true) }

type binder struct {
	sim    *tb.Sim
	bundle tb.Bundle
	lite   bool
	port   *Port
}

func bind(s *tb.Sim, domain tb.Domain, prefix string, lite bool) Port {
	p := Port{name: prefix, domain: domain}
	b := binder{s, s.Bundle(prefix), lite, &p}
	if domain.Clock == nil {
		s.Failf("the AXI port %q needs a domain with a clock", prefix)
	}
	if b.has("awvalid", "awaddr", "wvalid", "bvalid") {
		p.writes = b.half(AW, W, B)
		p.strobes, p.wuser = p.wires[W].Optional(b.bundle, "wstrb"), p.wires[W].Optional(b.bundle, "wuser")
		channel.RequireWidth(s, p.strobes, p.writes.lanes)
	}
	if b.has("arvalid", "araddr", "rvalid") {
		p.reads = b.half(AR, R, R)
	}
	if p.writes.lanes == 0 && p.reads.lanes == 0 {
		b.bundle.Signal("awvalid") // Fails, and suggests similar names.
	}
	return p
}

func (b *binder) has(members ...string) bool {
	for _, member := range members {
		if _, ok := b.bundle.Find(member); ok {
			return true
		}
	}
	return false
}

var (
	channelNames    = [channels]string{"AW", "W", "B", "AR", "R"}
	channelPrefixes = [channels]string{"aw", "w", "b", "ar", "r"}
)

func (b *binder) half(address, data, reply Channel) half {
	protocol := "AXI4"
	if b.lite {
		protocol = "AXI4-Lite"
	}
	for _, c := range []Channel{address, data, reply} {
		b.port.wires[c] = channel.Wires{
			Protocol: protocol, Name: channelNames[c],
			Valid: b.bundle.Signal(channelPrefixes[c] + "valid"), Ready: b.bundle.Signal(channelPrefixes[c] + "ready"),
		}
		channel.RequireWidth(b.sim, b.port.wires[c].Valid, 1)
		channel.RequireWidth(b.sim, b.port.wires[c].Ready, 1)
	}
	h := half{
		prefix: channelPrefixes[address],
		addr:   b.port.wires[address].Required(b.bundle, channelPrefixes[address]+"addr"),
		data:   b.port.wires[data].Required(b.bundle, channelPrefixes[data]+"data"),
		id:     b.optional(address, "id", 64), len: b.optional(address, "len", 8), size: b.optional(address, "size", 4),
		kind: b.optional(address, "burst", 2), lock: b.optional(address, "lock", 2), prot: b.optional(address, "prot", 3),
		cache: b.optional(address, "cache", 4), qos: b.optional(address, "qos", 4), region: b.optional(address, "region", 4),
		user: b.optional(address, "user", anyWidth), last: b.optional(data, "last", 1),
		replyID: b.optional(reply, "id", 64), response: b.optional(reply, "resp", 2), replyUser: b.optional(reply, "user", anyWidth),
	}
	h.lanes = h.data.Width() / 8
	b.validate(&h)
	return h
}

const anyWidth = 1 << 30

func (b *binder) optional(c Channel, member string, maxWidth int) *tb.Signal {
	g := b.port.wires[c].Optional(b.bundle, channelPrefixes[c]+member)
	if g != nil && g.Width() > maxWidth {
		b.sim.Failf("%s has %d bits, and may have at most %d", g, g.Width(), maxWidth)
	}
	return g
}

func (b *binder) validate(h *half) {
	s := b.sim
	switch width := h.data.Width(); {
	case b.lite && h.len != nil:
		s.Failf("%s is not an AXI4-Lite signal: bind this port with axi.Bind", h.len)
	case !b.lite && h.len == nil:
		s.Failf("the AXI4 port %q has no %slen: if it is AXI4-Lite, bind it with axi.BindLite", b.port.name, h.prefix)
	case width < 8 || width > 8*boundary || !powerOfTwo(width):
		s.Failf("%s has %d bits, and must have a power of two from 8 to %d", h.data, width, 8*boundary)
	case h.size != nil && log2(h.lanes)>>h.size.Width() != 0:
		s.Failf("%s has too few bits for a beat as wide as %s: widen it or leave it out", h.size, h.data)
	case h.addr.Width() > 64:
		s.Failf("%s has %d bits, and may have at most 64", h.addr, h.addr.Width())
	}
	channel.RequireWidth(s, h.response, 2)
	if h.id != nil {
		channel.RequireWidth(s, h.replyID, h.id.Width())
	}
}

func (p *Port) half(write bool) *half {
	if write {
		return &p.writes
	}
	return &p.reads
}

// maxBeats is the longest burst that AxLEN can announce.
func (h *half) maxBeats() int {
	if h.len == nil {
		return 1
	}
	return 1 << h.len.Width()
}

func powerOfTwo(n int) bool { return n > 0 && n&(n-1) == 0 }

func log2(n int) uint64 { return uint64(bits.TrailingZeros(uint(n))) }
