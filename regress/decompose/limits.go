package decompose

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("decompose", func() {
	design := bench.Design("decompose", bench.Parameters{"BaseLog": 1, "Levels": 1})
	bench.Limit(design, "BaseLog_and_Levels_must_be_at_least_1", bench.Each("BaseLog", 1), []bench.Parameters{{"BaseLog": 0}, {"Levels": 0}})
	bench.Limit(design, "BaseLog_times_Levels_must_be_at_most_63", bench.Each("BaseLog", 63), []bench.Parameters{{"BaseLog": 32, "Levels": 2}})
	bench.MemoryBudget(bench.Design("decompose", bench.Parameters{"BaseLog": 2, "Levels": 8}))
})
