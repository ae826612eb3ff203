package sampleextract

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("sample_extract", func() {
	design := bench.Design("sample_extract", bench.Parameters{"N": 64})
	bench.Limit(design, "N_must_be_a_power_of_two_from_4_to_16384", bench.Each("N", 4, 16384), bench.Each("N", 2, 5, 24, 32768))
	bench.Limit(design, "T_must_be_a_power_of_two_from_2_to_32", bench.Each("T", 2, 32), bench.Each("T", 1, 3, 6, 64))
	bench.Limit(design, "T_must_be_at_most_half_of_N", []bench.Parameters{{"N": 16, "T": 8}}, []bench.Parameters{{"N": 16, "T": 16}})
	bench.Limit(design, "K_must_be_at_least_1", bench.Each("K", 1), bench.Each("K", 0))
	bench.Limit(design, "Depth_must_be_at_least_1", bench.Each("Depth", 1), bench.Each("Depth", 0))
	bench.MemoryBudget(design)
})
