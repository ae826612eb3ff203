package pbs

import (
	"slices"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

// The modulus 2^64, and several outputs.
var _ = Describe("pbs", func() {
	toy := bench.Toy().Native(true).Setting("Several", 1)
	toy.Describe(func() {
		realKeySpec(toy, 7)
		faultSpecs(toy)
		noiseSpec(toy)
		nativeSpecs(toy, verilatorOnly)
	})
	small := bench.Small().Native(true).Setting("Several", 1).Setting("Batch", 2)
	small.Tier = spec.Merge
	small.Describe(func() { nativeSpecs(small, spec.On(vpi.Icarus)) })
})

func nativeSpecs(c bench.Config, decorators ...any) {
	spec.It("centres its modulus switch, on both sides of a step", design(c), func(s *tb.Sim) {
		r := start(s, c)
		k := r.randomKey()
		for _, input := range corners.CentredLWEs(c.Params) {
			r.submit(k, job{Input: input, Table: bench.RandomGLWE(c.Params, r.Rand)})
		}
		r.Board.Drain()
	}, decorators...)

	// A negation changes how a tie rounds, so these differ if the table is rotated first.
	spec.It("rotates by the body last", design(c), func(s *tb.Sim) {
		r, size := start(s, c), c.ExtractedDim()+c.Degree()
		k, ties := r.randomKey(), slices.Repeat(corners.Ties(c.Gadget()), size)
		for i, j := range r.randomJobs(4) {
			j.Table = bench.Must(c.GLWEFromWords(bench.Words(ties[i*size:][:size]...)))
			r.submit(k, j)
		}
		r.Board.Drain()
	}, decorators...)

	spec.It("gives each count of outputs, while its queues fill behind a slow memory", design(c), func(s *tb.Sim) {
		r, n := start(s, c), c.Degree()
		r.Writes.ResponsePace = func() bool { return s.Cycle() > uint64(8*bench.Stated(s, "Batch")*c.LWEDim()*c.Beats()+4000) }
		r.Done.SetPace(stream.Bursts(r.Rand, 2, 12))
		k := r.randomKey()
		for i, j := range r.randomJobs(max(4*r.Batch, 16)) {
			j.Index, j.Further, j.Stride = []int{n - 1, 0, 2*n - 1}[i%3], i%8, []int{0, 1, n / c.Lanes, n - 1}[(i+1)%4]
			r.submit(k, j)
		}
		r.Board.Drain()
	}, decorators...)
}
