package blindrotate

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/scoreboards/noise"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

var _ = Describe("blind_rotate", func() {
	paper := bench.Named("paper", 2, spec.Nightly)
	for _, c := range []bench.Config{bench.Toy(), paper, paper.InOrder(refmodel.RotateFirst), bench.Named("tfhers", 2, spec.Nightly)} {
		c.Describe(func() { noiseSpec(c) })
	}
})

// noiseSpec never asks the model for an output. Every coefficient is a sample.
func noiseSpec(c bench.Config) {
	spec.It("adds the predicted noise", design(c), func(s *tb.Sim) {
		r := start(s, c)
		secret, random := bench.Secret(c.Params, r.rng)
		key := bench.Must(secret.GenerateBootstrapKey(random)).NTT()
		board := noise.NewBootstrap(s, secret, noise.Options{})
		for !board.Enough() {
			jobs := make([]job, r.batch)
			for i := range jobs {
				input, table := board.Operands(r.rng)
				rotations := bench.Must(c.ModSwitch(input))
				jobs[i] = job{c.Modulus().Rotate(table, -rotations[c.LWEDim()]), rotations[:c.LWEDim()]}
				r.out.ExpectUncompared(len(table.Words()), bench.Bit(i == len(jobs)-1), func(got []uint64) {
					board.CheckAccumulator(input, table, bench.Must(c.GLWEFromWords(got)))
				})
			}
			r.drive(key, jobs)
			s.SetTimeLimit(s.Now() + tb.Time(10*r.latency)*bench.Period)
			r.out.Drain()
		}
	}, spec.On(vpi.Verilator))
}
