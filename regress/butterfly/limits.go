package butterfly

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("butterfly", func() {
	bench.Limit(bench.Design("butterfly", nil), "Inverse_must_be_0_or_1", bench.Each("Inverse", 0, 1), bench.Each("Inverse", -1, 2))
})
