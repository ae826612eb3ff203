package synth

// Published is what Vivado reported to the paper's authors, as they rounded it. A figure that they do not give is 0.
type Published struct {
	DSPs        int `json:"dsps"`
	LUTs        int `json:"luts,omitempty"`
	FlipFlops   int `json:"flip_flops,omitempty"`
	RAMLUTs     int `json:"ram_luts,omitempty"`
	BlockRAM36s int `json:"ramb36,omitempty"`
	UltraRAMs   int `json:"urams,omitempty"`
	// Megabits is of block RAM and UltraRAM together.
	Megabits int `json:"ram_megabits,omitempty"`
}

// Paper returns the paper's figures for a unit at a named set and a number of lanes, or nil if it has none.
func Paper(unit, set string, lanes int) *Published {
	type build struct {
		unit, set string
		lanes     int
	}
	if unit == "modmul" || unit == "karatsuba" { // its NTT has 10 multipliers and 90 DSPs
		return &Published{DSPs: 9}
	}
	return map[build]*Published{
		{"ntt", "paper", 2}:  {DSPs: 90, LUTs: 12_000, FlipFlops: 19_000, RAMLUTs: 980, BlockRAM36s: 8},
		{"pbs", "paper", 2}:  {DSPs: 342, LUTs: 61_000, FlipFlops: 92_000, Megabits: 3},
		{"pbs", "paper", 4}:  {DSPs: 684, LUTs: 112_000, FlipFlops: 177_000, Megabits: 4},
		{"pbs", "paper", 8}:  {DSPs: 1_368, LUTs: 201_000, FlipFlops: 352_000, Megabits: 6},
		{"pbs", "paper", 16}: {DSPs: 2_736, LUTs: 388_000, FlipFlops: 697_000, Megabits: 10},
		{"pbs", "paper", 32}: {DSPs: 5_472, LUTs: 781_000, FlipFlops: 1_391_000, Megabits: 14},
		{"pbs", "large", 8}:  {DSPs: 3_744, LUTs: 529_000, FlipFlops: 939_000, RAMLUTs: 55_000, BlockRAM36s: 662, UltraRAMs: 128},
	}[build{unit, set, lanes}]
}
