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
	for _, c := range []bench.Config{bench.Toy(), paper, paper.InOrder(refmodel.RotateFirst)} {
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
				jobs[i].Acc = table.Rotate(-c.Ring().ModSwitch(input[c.LWEDim()]))
				for _, a := range input[:c.LWEDim()] {
					jobs[i].Mask = append(jobs[i].Mask, c.Ring().ModSwitch(a))
				}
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
