// Package wishbone models the Wishbone B4 bus, classic and pipelined: a [Manager], a [Memory] and a passive [Monitor].
//
// Every model checks the protocol on its port. It fails the test on a broken rule, and on a transfer that is
// unfinished at the end. Each is a child of the task that makes it, and ends with that task.
package wishbone

import (
	"cmp"
	"errors"
	"math/bits"
	"regexp"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/internal/word"
)

// Transfer is one word that was read or written.
type Transfer = word.Transfer

// The errors of a transfer that ended with ERR, and with RTY.
var (
	ErrSubordinate = errors.New("ERR")
	ErrRetry       = errors.New("RTY")
)

// Options say which variant of the bus a port is. The zero value is the classic one, with addresses of bytes.
type Options struct {
	// Pipelined is needed only for a pipelined port that has no STALL.
	Pipelined bool
	// WordAddresses is set if ADR counts words. The models' own addresses are always those of bytes.
	WordAddresses bool
}

// Port is the signals of a Wishbone interface, from [Bind].
type Port struct {
	bus                                word.Bus
	pipelined                          bool
	cyc, stb, we, ack, err, rty, stall *tb.Signal
}

// Bind finds a port by its prefix, as [tb.Bundle] describes. It needs CYC, STB, ACK, ADR or ADDR, and data of 8, 16,
// 32 or 64 bits. WE, SEL, ERR, RTY, STALL and one direction of the data may be absent.
//
// The data signals are dat_w and dat_r, or wdata and rdata. Ports of the top module may also both be
// called dat or data, with a mark such as _i, and are then told apart by their directions.
func Bind(s *tb.Sim, domain tb.Domain, prefix string, options Options) Port {
	b := s.Bundle(prefix)
	optional := func(member string) *tb.Signal { g, _ := b.Find(member); return g }
	p := Port{
		cyc: b.Signal("cyc"), stb: b.Signal("stb"), ack: b.Signal("ack"),
		we: optional("we"), err: optional("err"), rty: optional("rty"), stall: optional("stall"),
		bus: word.Bus{
			Name: cmp.Or(prefix, "Wishbone"), Protocol: "Wishbone", Domain: domain, Addr: optional("addr"), Lanes: optional("sel"),
			WriteData: cmp.Or(optional("dat_w"), optional("wdata")), ReadData: cmp.Or(optional("dat_r"), optional("rdata")),
		},
	}
	if p.bus.Addr == nil {
		p.bus.Addr = b.Signal("adr")
	}
	for _, g := range b.Signals() {
		switch {
		case g.Direction() == 0 || !dataName.MatchString(g.Name()):
		case g.Direction() == p.cyc.Direction():
			p.bus.WriteData = cmp.Or(p.bus.WriteData, g)
		default:
			p.bus.ReadData = cmp.Or(p.bus.ReadData, g)
		}
	}
	p.bus.Validate(s, p.cyc, p.stb, p.we, p.ack, p.err, p.rty, p.stall)
	if p.pipelined = options.Pipelined || p.stall != nil; options.WordAddresses {
		p.bus.AddrShift = bits.TrailingZeros(uint(p.bus.Bytes))
	}
	if p.we == nil && p.bus.WriteData != nil && p.bus.ReadData != nil {
		b.Signal("we") // Fails, and suggests similar names.
	}
	return p
}

var dataName = regexp.MustCompile(`(?i)(^|[_.])data?(_[io])?(\[[\d:]+\])?$`)
