package synth

// Published is what Vivado reported to the paper's authors. A figure that they do not give is 0.
type Published struct {
	DSPs      int `json:"dsps"`
	LUTs      int `json:"luts,omitempty"`
	FlipFlops int `json:"flip_flops,omitempty"`
}

// Paper returns the paper's figures for a unit at a named set and a number of lanes, or nil if it has none.
func Paper(unit, set string, lanes int) *Published {
	type build struct {
		unit, set string
		lanes     int
	}
	if unit == "modmul" || unit == "karatsuba" {
		return &Published{DSPs: 9}
	}
	return map[build]*Published{
		{"ntt", "paper", 2}:  {DSPs: 90},
		{"pbs", "paper", 2}:  {342, 61_000, 92_000},
		{"pbs", "paper", 4}:  {684, 112_000, 177_000},
		{"pbs", "paper", 8}:  {1_368, 201_000, 352_000},
		{"pbs", "paper", 16}: {2_736, 388_000, 697_000},
		{"pbs", "paper", 32}: {5_472, 781_000, 1_391_000},
		{"pbs", "large", 8}:  {3_744, 529_000, 939_000},
	}[build{unit, set, lanes}]
}
