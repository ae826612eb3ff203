package pbs

import (
	"runtime/debug"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var _ = Describe("pbs", func() {
	c := bench.Named("large", 8, spec.Nightly)
	c.Describe(func() {
		spec.It("bootstraps once with real keys, and it decrypts", design(c), func(s *tb.Sim) {
			// Each form of the key takes 2.1 GB, so the discarded ones must not pile up.
			defer debug.SetGCPercent(debug.SetGCPercent(10))

			r := start(s, c)
			r.Memory.Latency = 100
			random := refmodel.Seeded(r.Rand.Uint64())
			secret := bench.Must(refmodel.GenerateSecretKey(c.Params, random))
			k := r.store(bench.Must(secret.GenerateBootstrapKey(random)).NTT())
			f, message := []int{5, 0, 3, 6, 1, 7, 2, 4}, r.Rand.IntN(c.Messages())
			r.submit(k, job{Input: bench.Must(secret.Encrypt(message, random)), Table: bench.Must(c.Table(f...))})
			r.Board.Drain()
			Expect(secret.Decrypt(bench.Must(c.LWEFromWords(r.Outputs[0])))).To(Equal(f[message]))
		}, SpecPriority(2))
	})

	// Six whole bootstraps would take 20 million cycles. These steps are enough to hide the loading.
	brief := c
	brief.Params = bench.Must(c.With(func(p *refmodel.ParamsLiteral) { p.LWEDim = 4 * c.Lanes }))
	brief.Describe(func() {
		spec.It("runs two full batches of fewer steps at full speed", design(brief), func(s *tb.Sim) {
			r := start(s, brief)
			r.Memory.Latency = 100
			r.submit(r.randomKey(), r.randomJobs(2*r.Batch)...)
			r.Board.Drain()
			checkSpeed(r)
		})
	})
})
