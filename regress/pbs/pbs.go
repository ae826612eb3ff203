// Package pbs is the suite of the whole programmable bootstrap, from memory to memory.
package pbs

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var _ = Describe("pbs", func() {
	for _, c := range bench.BothNTTs(bench.Matrix()...) {
		c.Describe(func() { batchSpecs(c); faultSpecs(c) })
	}

	// The least N and n, where loading is slower than rotating, with a batch and addresses larger than they need be.
	least := bench.Custom(4, 2, 1, 10, 2, 1, refmodel.RotateLast, spec.Merge)
	least.Extra = bench.Parameters{"Batch": 64, "AddrWidth": 64}
	least.Describe(func() { faultSpecs(least) })

	// Each build is one parameter set in one order.
	toy, paper := bench.Toy(), bench.Named("paper", 2, spec.Smoke)
	for _, c := range bench.BothNTTs(
		toy, toy.InOrder(refmodel.RotateLast), paper, bench.Named("paper", 2, spec.Merge).InOrder(refmodel.RotateFirst),
	) {
		c.Describe(func() { knownAnswerSpec(c) })
	}

	for _, goal := range []struct {
		set          string
		lanes, batch int
		tier         spec.Level
	}{
		{"toy", 2, 7, spec.Smoke}, {"paper", 2, 3, spec.Smoke}, {"paper", 4, 4, spec.Nightly}, {"paper", 8, 5, spec.Nightly},
		{"paper", 16, 6, spec.Nightly}, {"paper", 32, 9, spec.Nightly}, {"std128", 2, 3, spec.Nightly},
		{"tfhers", 2, 3, spec.Nightly},
	} {
		for _, c := range bench.BothNTTs(bench.Named(goal.set, goal.lanes, goal.tier)) {
			if c.Set == "paper" && c.Extra["ShiftNtt"] == 0 { // Its known answer is in the merge tier, and so is this spec at toy.
				c.Tier = spec.Nightly
			}
			c.Describe(func() { realKeySpec(c, goal.batch) })
		}
	}
})

func knownAnswerSpec(c bench.Config) {
	spec.It("reproduces the known answer", design(c), func(s *tb.Sim) {
		r := start(s, c)
		operation, index := knownanswers.PBSCase(c.Order())
		r.submit(r.store(knownanswers.BootstrapKey(c.Params).NTT()), job{Input: knownanswers.LWE(c.Params), Table: knownanswers.GLWE(c.Params), Index: index})
		r.Board.Drain()
		Expect(knownanswers.Check(c.Set, operation, r.Outputs[0])).To(Succeed())
	})
}

// realKeySpec bootstraps every message through a table that moves each one, from a memory that is 100 cycles away.
func realKeySpec(c bench.Config, maxBatch int) {
	spec.It("bootstraps two full batches with real keys at full speed, and they decrypt", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.Memory.Latency = 100
		secret, random := bench.Secret(c.Params, r.Rand)
		k := r.store(bench.Must(secret.GenerateBootstrapKey(random)).NTT())
		f := make([]int, c.Messages())
		for m := range f {
			f[m] = (3*m + 1) % len(f)
		}
		for i := range 2 * r.Batch {
			r.submit(k, job{Input: bench.Must(secret.Encrypt(i%len(f), random)), Table: bench.Must(c.Table(f...))})
		}
		r.Board.Drain()

		for i, output := range r.Outputs {
			Expect(secret.Decrypt(bench.Must(c.LWEFromWords(output)))).To(Equal(f[i%len(f)]), "output %d decrypts wrongly", i)
			s.Checked(1)
		}
		checkSpeed(r)
		Expect(r.Batch).To(BeNumerically("<=", maxBatch), "ciphertexts in a batch")
	}, append(c.Slow(), SpecPriority(1))...)
}

// checkSpeed measures a run of full batches, from the end of the first to the end of the last.
func checkSpeed(r *rig) {
	Expect(r.batchesRun()).To(BeNumerically("==", len(r.Times)/r.Batch), "readings of the key, one for each full batch")
	cycles := float64(r.Times[len(r.Times)-1]-r.Times[r.Batch-1]) / float64(len(r.Times)-r.Batch)
	r.Sim.Metric("batch", float64(r.Batch))
	r.Sim.Metric("cycles_per_pbs", cycles)
	r.Sim.Metric("steps", float64(r.config.LWEDim()))
	r.Sim.Metric("batch_latency", float64(r.Times[r.Batch-1]))
	Expect(cycles).To(BeNumerically("<=", 1.01*float64(r.config.LWEDim()*r.config.Beats())), "cycles per PBS")
}
