package keyswitch

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
)

var _ = Describe("keyswitch", func() {
	bench.Space{
		Values: map[string][]int{
			"N": {4, 16, 64}, "T": bench.EveryT, "K": {1, 2}, "LweDim": {1, 3}, "SwitchBaseLog": {21, 1}, "SwitchLevels": {1, 2},
			"Batch": {1, 3}, "AddrWidth": {20, 64}, "Native": {0, 1},
		},
		More: map[string][]int{
			"N": {8, 32, 128}, "K": {3}, "LweDim": {2, 7, 15, 16}, "SwitchBaseLog": {2, 7, 63}, "SwitchLevels": {3, 8},
			"Batch": {2, 4, 5, 8}, "AddrWidth": {32, 33},
		},
		Valid: bench.Legal,
	}.Describe(10, shapeSpec)

	bench.Shape{"N": 4, "LweDim": 1, "SwitchLevels": 1, "Batch": 33}.Describe(shapeSpec) // Its members take six bits.
	bench.Shape{"N": 4, "LweDim": 1, "SwitchLevels": 1, "Batch": 2, "AddrWidth": 64}.Describe(func(c bench.Config) {
		addressSpecs(c)
		resetSweep(c)
	})
})

func shapeSpec(c bench.Config) {
	spec.It("switches a full batch, and does a MulAdd", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.Keys.ResponsePace = stream.Random(r.Rand, 0.7)
		r.switchKeys(r.randomKey(), r.random(r.Batch, true)...)
		r.randomMulAdd(true)
		r.drain(1)
	})
}
