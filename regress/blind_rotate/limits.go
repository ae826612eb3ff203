package blindrotate

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("blind_rotate", func() {
	design := design(bench.Small())
	bench.Limit(design, "LweDim_must_be_at_least_1", bench.Each("LweDim", 1), bench.Each("LweDim", 0))
	bench.Limit(design, "RotateFirst_must_be_0_or_1", bench.Each("RotateFirst", 0, 1), bench.Each("RotateFirst", -1, 2))
	bench.Limit(design, "Batch_must_be_at_least_1", bench.Each("Batch", 1), bench.Each("Batch", 0))
	bench.MemoryBudget(design)
})
