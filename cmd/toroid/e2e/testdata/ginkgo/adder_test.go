// Package adder is a user's Ginkgo suite, which fails where SUITE_FAULT says.
package adder

import (
	"os"
	"testing"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

func TestAdder(t *testing.T) { spec.Run(t, "adder (a suite)") }

var _ = Describe("adder", func() {
	design := tb.Design{Top: "adder", Dir: spec.RTL(".."), Sources: []string{"adder.sv"}}

	spec.It("adds [a+b] \"it's\" $HOME `x` <é>\n!", design, func(s *tb.Sim) {
		a := s.Rand("a").Uint64N(100)
		s.Signal("a_i").Set(a)
		s.Signal("b_i").Set(3)
		s.Wait(tb.After(2 * tb.NS))
		Expect(s.Signal("sum_o").Uint()).To(Equal(a + 3))
	}, spec.Tier(spec.Merge))

	spec.It("idles", design, func(s *tb.Sim) {
		s.Wait(tb.After(tb.NS))
		if path := os.Getenv("SUITE_HANG"); path != "" {
			Expect(os.WriteFile(path, nil, 0o666)).To(Succeed())
			for {
				s.Wait(tb.After(tb.PS))
			}
		}
	})

	It("is ordinary", func() { Expect(os.Getenv("SUITE_FAULT")).To(BeEmpty()) })
})
