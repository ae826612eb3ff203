package pbs

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// leastShape is the quickest to simulate, with the widest addresses.
var leastShape = bench.Shape{"N": 4, "LweDim": 1, "Levels": 1, "AddrWidth": 64}

var _ = Describe("pbs", func() {
	bench.PipelineSpace(
		map[string][]int{
			"T": {2, 4, 8}, "LweDim": {1, 3}, "RotateFirst": {0, 1}, "Batch": {0, 64}, "AddrWidth": {20, 64},
			"Native": {0, 1, 2}, "Several": {0, 1},
		},
		map[string][]int{"T": {16, 32}, "LweDim": {2, 5}, "Batch": {65}, "AddrWidth": {32, 33}},
	).Describe(4, shapeSpec)
	bench.Shape{"N": 64, "T": 32, "Levels": 1, "LweDim": 1}.Describe(shapeSpec) // the most lanes
})

func shapeSpec(c bench.Config) {
	spec.It("bootstraps", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.submit(r.randomKey(), r.randomJobs(c.Affordable(r.Batch+1))...)
		r.Board.Drain()
		bench.Measured(s, "key_readings", int(r.batchesRun()), (len(r.Outputs)+r.Batch-1)/r.Batch)
	})
}
