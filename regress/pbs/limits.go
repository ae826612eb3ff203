package pbs

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("pbs", func() {
	// The key has 128 words.
	bench.Limit(design(bench.Small()), "AddrWidth_must_span_a_key_and_be_at_most_64", bench.Each("AddrWidth", 7, 64), bench.Each("AddrWidth", 6, 65))
	bench.Limit(design(bench.Small().Native(true)), "CentredSwitch_must_go_with_Native", bench.Each("Native", 1), bench.Each("Native", 0))
	leastShape.Describe(func(c bench.Config) { bench.MemoryBudget(design(c)) })
})
