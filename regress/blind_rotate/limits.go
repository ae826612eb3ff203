package blindrotate

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("blind_rotate", func() {
	design := design(bench.Small())
	bench.Limit(design, "LweDim_must_be_at_least_1", bench.Each("LweDim", 1), bench.Each("LweDim", 0))
	bench.Limit(design, "RotateFirst_must_be_0_or_1", bench.Each("RotateFirst", 0, 1), bench.Each("RotateFirst", -1, 2))
	bench.Limit(design, "Batch_is_too_small_to_fill_the_pipeline",
		[]bench.Parameters{{"Batch": leastSmallBatch}, {"Batch": 16, "ShiftNtt": 0}},
		[]bench.Parameters{{"Batch": leastSmallBatch - 1}, {"Batch": 15, "ShiftNtt": 0}})
	bench.MemoryBudget(design, 38_224)
})
