package pbs

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/scoreboards/noise"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// An output is one sample, so only toy is quick enough. The suite of blind_rotate has a real set.
var _ = Describe("pbs", func() {
	for _, c := range []bench.Config{bench.Toy(), bench.Named("toy", 2, spec.Merge).InOrder(refmodel.RotateLast)} {
		c.Describe(func() { noiseSpec(c) })
	}
})

// noiseSpec never asks the model for an output.
func noiseSpec(c bench.Config) {
	spec.It("adds the predicted noise", design(c), func(s *tb.Sim) {
		r := start(s, c)
		secret, random := bench.Secret(c.Params, r.Rand)
		k := r.store(bench.Must(secret.GenerateBootstrapKey(random)).NTT())
		board := noise.NewBootstrap(s, secret, noise.Options{})
		for !board.Enough() {
			jobs, first := make([]job, 8*r.Batch), len(r.Outputs)
			for i := range jobs {
				input, table := board.Operands(r.Rand)
				jobs[i] = job{Input: input, Table: table, Index: r.Rand.IntN(c.Degree())}
				queued := r.place(k, jobs[i])
				r.SubmitUncompared(queued, queued.output, r.outputWords())
			}
			r.allowTime()
			r.Board.Drain()
			for i, j := range jobs {
				board.Check(j.Input, j.Table, j.Index, bench.Must(c.LWEFromWords(r.Outputs[first+i])))
			}
		}
	}, verilatorOnly)
}
