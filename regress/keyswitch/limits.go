package keyswitch

import (
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

// limitSpecs tries each side of each parameter's limits, from smallShape.
func limitSpecs(c bench.Config) {
	d, each := design(c), bench.Each
	gadget := func(baseLog, levels int) bench.Parameters {
		return bench.Parameters{"SwitchBaseLog": baseLog, "SwitchLevels": levels}
	}
	bench.Limit(d, "N_must_be_a_power_of_two_from_4_to_16384", each("N", 4), each("N", 2, 12))
	bench.Limit(d, "T_must_be_at_most_half_of_N", each("T", 4), each("T", 8))
	bench.Limit(d, "K_must_be_at_least_1", each("K", 1), each("K", 0))
	bench.Limit(d, "LweDim_must_be_at_least_1", each("LweDim", 1), each("LweDim", 0))
	bench.Limit(d, "Batch_must_be_at_least_1", each("Batch", 1), each("Batch", 0, -1))
	bench.Limit(d, "SwitchBaseLog_and_SwitchLevels_must_be_at_least_1", []bench.Parameters{gadget(1, 1)}, []bench.Parameters{gadget(0, 1), gadget(1, 0)})
	bench.Limit(d, "SwitchBaseLog_times_SwitchLevels_must_be_at_most_63", []bench.Parameters{gadget(21, 3)}, []bench.Parameters{gadget(32, 2)})
	// The key has 160 words.
	bench.Limit(d, "AddrWidth_must_span_a_key_and_be_at_most_64", each("AddrWidth", 8, 64), each("AddrWidth", 7, 65))
	bench.MemoryBudget(d)
}
