package accelerator

import (
	"slices"
	"testing"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vip"
	"github.com/toroid-hdl/toroid/vpi"
)

func TestAccelerator(t *testing.T) {
	simulators := []vpi.Simulator{vpi.Icarus}
	if tiers.More(t, "five builds on Verilator") {
		simulators = vpi.Simulators()
	}
	Describe("accelerator", spec.On(simulators...), suites)
	spec.Run(t, "accelerator")
}

// wiring is that of every unit, given its data signals.
func wiring(top string, in []string, out vip.Port) vip.Wiring {
	out.Valid, out.Ready = "m_tvalid", "m_tready"
	return vip.Wiring{
		Design: vip.Design{Top: top, Sources: []string{"gl_fold.sv", "gl_mul.sv", "gl_ntt8.sv", "gl_digits.sv", "gl_switch.sv"}},
		Clock:  "aclk", Reset: "aresetn", ActiveLow: true,
		In: vip.Port{Valid: "s_tvalid", Ready: "s_tready", Data: in}, Out: out,
	}
}

func suites() {
	lazy := vip.Port{Data: []string{"m_lazy"}, Width: 66}
	Describe("gl_fold", vip.Reduction{Wiring: wiring("gl_fold", []string{"s_wide"}, lazy), Results: vip.Congruent}.Specs)

	Describe("gl_mul", vip.Multiplication{
		Wiring:  wiring("gl_mul", []string{"s_left", "s_right"}, lazy),
		Results: vip.Congruent, AnyOperands: true,
	}.Specs)

	Describe("gl_ntt8", vip.NTT{
		Wiring:  wiring("gl_ntt8", []string{"s_poly"}, vip.Port{Data: []string{"m_slots"}, Width: 100, Order: vip.BitReversed(8)}),
		Results: vip.Signed, Degree: 8, Root: 1 << 36,
	}.Specs)

	Describe("gl_digits", vip.Decomposition{
		Wiring:  wiring("gl_digits", []string{"s_word"}, vip.Port{Data: []string{"m_digits"}, Width: 4}),
		Results: vip.Signed, BaseLog: 4, Levels: 3, AnyTies: true, Wraps: true,
	}.Specs)

	params, err := refmodel.Toy().With(func(p *refmodel.ParamsLiteral) {
		p.Degree, p.LWEDim, p.SwitchBaseLog, p.SwitchLevels = 16, 2, 4, 3
	})
	if err != nil {
		spec.Refuse(err)
	}
	Describe("gl_switch", vip.KeySwitch{
		Wiring:  wiring("gl_switch", []string{"s_word"}, vip.Port{Data: []string{"m_lwe"}, Width: 80}),
		Results: vip.Signed, Params: params, Key: writeKey, ByNoise: true,
	}.Specs)
}

// writeKey fills the key's RAM, which keeps it through a reset.
func writeKey(s *tb.Sim, domain tb.Domain, key refmodel.SwitchKey) func(refmodel.SwitchKey) {
	s.Signal("key_write").Set(1)
	for address, row := range slices.Collect(slices.Chunk(key.Words(), 3*3)) {
		s.Signal("key_address").Set(uint64(address))
		s.Signal("key_row").SetWords(row)
		domain.Cycles(1)
	}
	s.Signal("key_write").Set(0)
	return nil
}
