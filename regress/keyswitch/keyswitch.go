// Package keyswitch is the suite of the key switch and MulAdd, from memory to memory.
package keyswitch

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

var _ = Describe("keyswitch", func() {
	toy := bench.Toy()
	toy.Describe(func() {
		// Icarus has these at the small shapes, where it is quicker.
		Describe("in detail", spec.On(vpi.Verilator), func() { cornerSpecs(toy); batchSpecs(toy); faultSpecs(toy); speedSpecs(toy) })
		propertySpecs(toy, spec.On(vpi.Verilator))
	})

	for _, c := range []bench.Config{toy, bench.Named("paper", 2, spec.Merge), bench.Named("std128", 2, spec.Nightly)} {
		c.Describe(func() { knownAnswerSpec(c); realKeySpec(c) })
	}
	native, tfhers := toy.Native(false), bench.Named("tfhers", 2, spec.Nightly)
	native.Describe(func() {
		realKeySpec(native)
		Describe("in detail", spec.On(vpi.Verilator), func() { cornerSpecs(native) })
		propertySpecs(native, spec.On(vpi.Verilator))
	})
	tfhers.Describe(func() { realKeySpec(tfhers) })
	bench.Prove("keeps its contracts and does not jam", "keyswitch", nil, claims.KeySwitch, spec.Unit("keyswitch"))
})

// Odd shapes go to Icarus, which builds them at once and shows X values.
var _ = Describe("keyswitch", spec.On(vpi.Icarus), func() {
	small, least := smallShape(), shape(4, 2, 1, 63, 1, 1, spec.Merge, bench.Parameters{"Batch": 1, "AddrWidth": 64})
	small.Describe(func() {
		batchSpecs(small)
		faultSpecs(small)
		propertySpecs(small)
		limitSpecs(small)
		quietSpec(small)
	})
	least.Describe(func() { faultSpecs(least); resetSweep(least) })
	for _, c := range []bench.Config{small, least, least.Native(false), shape(8, 4, 3, 7, 3, 3, spec.Merge, bench.Parameters{"Batch": 5})} {
		c.Describe(func() { cornerSpecs(c); speedSpecs(c) })
	}
})

// smallShape has n above kN, and a batch that takes every value of its counter.
func smallShape() bench.Config {
	return shape(8, 2, 1, 3, 2, 9, spec.Smoke, bench.Parameters{"Batch": 4})
}

// shape returns a set with the given N, T, k, key-switching gadget and n.
func shape(N, lanes, k, baseLog, levels, n int, tier spec.Level, extra bench.Parameters) bench.Config {
	c := bench.Custom(N, lanes, k, 10, 2, n, refmodel.RotateFirst, tier)
	c.Params = bench.Must(c.With(func(p *refmodel.ParamsLiteral) { p.SwitchBaseLog, p.SwitchLevels = baseLog, levels }))
	c.Extra = extra
	return c
}

func knownAnswerSpec(c bench.Config) {
	spec.It("reproduces the known answer", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.switchKeys(r.store(knownanswers.SwitchKey(c.Params)), knownanswers.ExtractedLWE(c.Params))
		r.drain(1)
		Expect(knownanswers.Check(c.Set, knownanswers.KeySwitch, r.Outputs[0])).To(Succeed())
	})
}

// realKeySpec switches a full batch, from a memory that is 100 cycles away, and subtracts one result from another.
func realKeySpec(c bench.Config) {
	spec.It("keeps pace with pbs on real keys, and the results decrypt", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.Memory.Latency = 100
		secret, random := bench.Secret(c.Params, r.Rand)
		k := r.store(bench.Must(secret.GenerateSwitchKey(random)))
		output := func(i int) refmodel.LWE { return bench.Must(c.LWEFromWords(r.Outputs[i])) }
		for m := 1; m <= 3; m++ {
			r.switchKeys(k, bench.Must(secret.EncryptLWE(bench.Must(c.Encode(m)), c.ExtractedDim(), random)))
		}
		r.drain(1)
		r.mulAdd(-1, output(0), output(2))
		r.drain(1)

		for i, m := range []int{1, 2, 3, 3 - 1} {
			Expect(secret.Decrypt(output(i))).To(Equal(m), "output %d decrypts wrongly", i)
			s.Checked(1)
		}
		// The next batch could be taken in the cycle after the last done.
		cycles := float64(r.Times[2]+1-r.contract.taken[0]) / 3
		s.Metric("cycles_per_ks", cycles)
		Expect(cycles).To(BeNumerically("<=", c.LWEDim()*c.Beats()), "cycles per key switch, against those per PBS")
	}, SpecPriority(1))
}
