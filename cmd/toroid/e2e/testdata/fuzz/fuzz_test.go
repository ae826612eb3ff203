// Package fuzz is a user's suite with a property of each kind, for the tests of "toroid fuzz".
package fuzz

import (
	"testing"

	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/tbtest"
	"github.com/toroid-hdl/toroid/vpi"
)

var design = tb.Design{Top: "link", Sources: []string{"link.sv"}, Dir: spec.RTL(".")}

type message struct{ bytes []uint8 }

func carries(s *tb.Sim, m message) {
	for _, b := range m.bytes {
		s.Signal("a").Set(uint64(b))
		s.Wait(tb.After(tb.NS))
		if got := s.Signal("b").Uint(); got != uint64(b) {
			s.Failf("wrong byte\nwant %d\ngot  %d", b, got)
		}
		s.Checked(1)
	}
}

// Map drops the shrinker.
var messages = gen.SliceOf(gen.UInt8()).Map(func(bytes []uint8) message { return message{bytes} })

var _ = spec.Property("link carries <bytes>", design, messages, carries, spec.Unit("ginkgo"), spec.On(vpi.Icarus), spec.Trials(1))

var _ = spec.It("link idles", design, func(s *tb.Sim) { carries(s, message{[]uint8{0}}) }, spec.Unit("directed"), spec.On(vpi.Icarus))

func TestSuite(t *testing.T) { spec.Run(t, "link") }

func TestPlain(t *testing.T) {
	t.Run("carries bytes", func(t *testing.T) {
		tbtest.Property(t, design, messages, carries, tbtest.Unit("plain"), tbtest.On(vpi.Icarus), tbtest.Trials(1))
	})
}
