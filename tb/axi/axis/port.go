// Package axis models AXI4-Stream: a [Source], a [Sink] and a passive [Monitor],
// which deal in packets of bytes.
//
//	board := scoreboards.NewInOrder(s, scoreboards.Options[axis.Packet]{Domain: domain})
//	source := axis.NewSource(s, axis.Bind(s, domain, "s_axis"))
//	axis.NewSink(s, axis.Bind(s, domain, "m_axis"), board.Observe)
//	packet := axis.Packet{Data: []byte("hello")}
//	board.Expect(packet)
//	source.Send(packet)
//	board.Drain()
//
// A broken rule of the protocol fails the test, and so does a packet that is
// unfinished at its end. A reset of the port's domain drops unfinished packets.
//
// Each model is a child of the task that makes it, and ends with that task.
package axis

import (
	"fmt"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
	"github.com/toroid-hdl/toroid/tb/internal/history"
)

// Packet is the beats of one TID and TDEST, up to a TLAST.
type Packet struct {
	// Data leaves out null bytes, for which TKEEP is low. A position byte, for
	// which only TSTRB is low, is received as 0.
	Data     []byte
	ID, Dest uint64
	// User has TUSER for each beat, where beats beyond its end have 0. In a
	// received packet it ends with the last value that is not 0, or is nil.
	User []uint64
}

// summary is what a log says of a packet.
type summary struct {
	head     history.Head
	bytes    int
	id, dest uint64
}

func summarise(p *Packet) summary { return summary{history.HeadOf(p.Data), len(p.Data), p.ID, p.Dest} }

func (s summary) String() string {
	return fmt.Sprintf("packet of %d bytes, TID %d, TDEST %d: %s", s.bytes, s.id, s.dest, s.head.Text(s.bytes))
}

// Port is the signals of an AXI4-Stream interface, from [Bind].
type Port struct {
	name   string
	domain tb.Domain
	wires  channel.Wires
	lanes  int

	data, keep, strobes, last, id, dest, user *tb.Signal
}

// Bind finds a port by its prefix, as [tb.Bundle] describes. It needs TVALID, and
// TDATA of whole bytes. TREADY, TKEEP, TSTRB, TLAST, TID, TDEST and TUSER may be
// absent. Without TLAST, each beat is received as a packet.
func Bind(s *tb.Sim, domain tb.Domain, prefix string) Port {
	if domain.Clock == nil {
		s.Failf("the AXI4-Stream port %q needs a domain with a clock", prefix)
	}
	b := s.Bundle(prefix)
	p := Port{name: prefix, domain: domain, wires: channel.Wires{Protocol: "AXI4-Stream", Name: "T", Valid: b.Signal("tvalid")}}
	w := &p.wires
	w.Ready, _ = b.Find("tready")
	p.data, p.keep, p.strobes = w.Required(b, "tdata"), w.Optional(b, "tkeep"), w.Optional(b, "tstrb")
	p.last, p.id, p.dest, p.user = w.Optional(b, "tlast"), w.Optional(b, "tid"), w.Optional(b, "tdest"), w.Optional(b, "tuser")
	if p.lanes = p.data.Width() / 8; p.data.Width()%8 != 0 {
		s.Failf("%s has %d bits, which are not whole bytes: for such a stream, use package stream", p.data, p.data.Width())
	}
	channel.RequireWidth(s, p.keep, p.lanes)
	channel.RequireWidth(s, p.strobes, p.lanes)
	for _, g := range []*tb.Signal{w.Valid, w.Ready, p.last} {
		channel.RequireWidth(s, g, 1)
	}
	return p
}

func (p *Port) check(s *tb.Sim) {
	if p.data == nil {
		s.Failf("an AXI4-Stream model needs a port from axis.Bind")
	}
}
