package blindrotate

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/figures"
)

var _ = Describe("blind_rotate", func() {
	design := design(bench.Small())
	bench.Limit(design, "LweDim_must_be_at_least_1", bench.Each("LweDim", 1), bench.Each("LweDim", 0))
	bench.Limit(design, "RotateFirst_must_be_0_or_1", bench.Each("RotateFirst", 0, 1), bench.Each("RotateFirst", -1, 2))
	var legal, illegal []bench.Parameters
	for shiftNtt, metric := range []string{leastPaperBatch, leastBatch} {
		if least, current := figures.Exact("blind_rotate", metric); current {
			legal = append(legal, bench.Parameters{"Batch": least, "ShiftNtt": shiftNtt})
			illegal = append(illegal, bench.Parameters{"Batch": least - 1, "ShiftNtt": shiftNtt})
		} else {
			illegal = append(illegal, bench.Parameters{"Batch": 1, "ShiftNtt": shiftNtt})
		}
	}
	bench.Limit(design, "Batch_is_too_small_to_fill_the_pipeline", legal, illegal)
	bench.MemoryBudget(design)
})
