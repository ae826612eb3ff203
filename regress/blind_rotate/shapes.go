package blindrotate

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var _ = Describe("blind_rotate", func() {
	values := map[string][]int{"LweDim": {1, 3}, "RotateFirst": {0, 1}, "Batch": {0, 64}}
	bench.PipelineSpace(values, map[string][]int{"LweDim": {2, 5}, "Batch": {65}}).Describe(4, func(c bench.Config) {
		spec.It("rotates two batches", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.send(r.jobs(c.Affordable(r.batch)))
			r.send(r.jobs(1))
			r.out.Drain()
		})
	})
})
