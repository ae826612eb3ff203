package polyrotate

import (
	"math/bits"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("poly_rotate", func() {
	bench.PartSpec("poly_rotate", "counter", "counts across each bit, and wraps", func(p bench.Part) {
		last := uint64(p.Shape["Count"] - 1)
		bench.Measured(p.Sim, "width", p.Signal("value_o").Width(), max(bits.Len64(last), 1))
		p.CountsTo(last)
	}, bench.Shape{"Count": 1}, bench.Shape{"Count": 255}, bench.Shape{"Count": 1<<16 + 1})
})
