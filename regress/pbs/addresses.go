package pbs

import (
	"slices"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/station"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// Every bit of every address counts.
var _ = Describe("pbs", func() {
	leastShape.Describe(func(c bench.Config) {
		spec.It("takes each operand and key across each power of two", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.AcrossEachPower(func() { r.submit(r.randomKey(), r.randomJobs(1)...) })
		})

		spec.It("closes a batch for a key whose address differs in any one bit", design(c), func(s *tb.Sim) {
			r := start(s, c)
			words := bench.RandomKey(c.Params, r.Rand).Words()
			uniform := bench.Must(c.NTTBootstrapKeyFromWords(slices.Repeat(words[:1], len(words))))
			keys := station.OneBitApart(r.Station, func() key { return r.store(uniform) }, func(k key) { r.submit(k, r.randomJobs(1)...) })
			bench.Measured(s, "key_readings", int(r.batchesRun()), keys)
		})
	})
})
