// Package readers is a user's suite whose results are hard to report: a waiver, a long counterexample and a timeout.
package readers

import (
	"testing"

	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/scoreboards"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/tb/tbtest"
	"github.com/toroid-hdl/toroid/vpi"
)

var design = tb.Design{Top: "lossy", Sources: []string{"lossy.sv"}}

func send(s *tb.Sim, words ...uint64) {
	domain := tb.Domain{Clock: s.Signal("clk_i"), Reset: tb.ActiveLow(s.Signal("rst_ni"))}
	s.StartClock(domain.Clock, 10*tb.NS)
	board := scoreboards.NewInOrder(s, scoreboards.Options[uint64]{Domain: domain, Patience: 51_000}) // long, to a report
	in := stream.NewDriver(s, stream.Bind(s, domain, "in"), s.Signal("in_data_i").Set)
	out := stream.NewSink(s, stream.Bind(s, domain, "out"), s.Signal("out_data_o").Uint, board.Observe)
	out.Waive("valid-held", "this stream <never> stalls")
	domain.ApplyReset(2)
	for _, word := range words {
		board.Expect(word)
		in.Send(word)
	}
	board.Drain()
}

func TestTimeout(t *testing.T) {
	tbtest.Run(t, design, func(_ *testing.T, s *tb.Sim) { send(s, 0xa1, 0xb2, 0xee) }, tbtest.On(vpi.Icarus))
}

func TestLong(t *testing.T) {
	words := make([]uint64, 20_000)
	for i := range words {
		words[i] = uint64(i)
	}
	tbtest.Property(t, design, gen.Const(words), func(s *tb.Sim, words []uint64) {
		send(s, 1)
		s.Failf("word %d is wrong", words[12345])
	}, tbtest.On(vpi.Icarus))
}
