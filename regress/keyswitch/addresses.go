package keyswitch

import (
	"slices"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/station"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// addressSpecs says that every bit of every address counts.
func addressSpecs(c bench.Config) {
	spec.It("takes each operand and key across each power of two", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.AcrossEachPower(func() {
			r.switchKeys(r.randomKey(), r.random(1, true)...)
			r.randomMulAdd(true)
		})
	})

	spec.It("closes a batch for a key whose address differs in any one bit", design(c), func(s *tb.Sim) {
		r := start(s, c)
		words := slices.Repeat(bench.RandomWords(r.Rand, 1), r.keyBeats()*r.beatWords())
		r.drain(station.OneBitApart(r.Station, func() key { return r.keyOf(words) }, func(k key) { r.switchKeys(k, r.random(1, true)...) }))
	})
}
