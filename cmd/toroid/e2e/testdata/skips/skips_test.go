// Package skips is a user's suite in which each spec but "only skips" fails a check, and is then skipped.
package skips

import (
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/tbtest"
)

var design = tb.Design{Top: "adder", Dir: "..", Sources: []string{"adder.sv"}}

var faults = map[string]func(s *tb.Sim){
	"only_skips": func(*tb.Sim) {},
	"Failf":      func(s *tb.Sim) { s.Failf("wrong") },
	"Expect":     func(*tb.Sim) { Expect(1).To(Equal(2)) },
	"recovered":  func(*tb.Sim) { defer func() { _ = recover() }(); Expect(1).To(Equal(2)) },
	"no_matcher": func(*tb.Sim) { Expect(false) },
	"in_a_task":  func(s *tb.Sim) { s.Start("child", func() { s.Failf("wrong") }) },
}

func init() {
	for name, fault := range faults {
		spec.It(name, design, func(s *tb.Sim) { defer Skip("later"); fault(s) })
	}
}

func TestGinkgo(t *testing.T) { spec.Run(t, "skips") }

func TestPlain(t *testing.T) {
	for name, fault := range faults {
		t.Run(name, func(t *testing.T) {
			tbtest.Run(t, design, func(t *testing.T, s *tb.Sim) { defer t.Skip("later"); fault(s) })
		})
	}
}
