// Package invert is a user's suite for the gate, without Ginkgo.
package invert

import (
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/tbtest"
)

func TestInverts(t *testing.T) {
	tbtest.Run(t, tb.Design{Top: "invert", Dir: "../rtl", Sources: []string{"invert.sv"}}, func(_ *testing.T, s *tb.Sim) {
		for a := range uint64(2) {
			s.Signal("a_i").Set(a)
			if s.Wait(tb.After(tb.NS)); s.Signal("b_o").Uint() == a {
				s.Failf("%d is not inverted", a)
			}
			s.Checked(1)
		}
	})
}
