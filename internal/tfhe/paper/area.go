package paper

import "github.com/toroid-hdl/toroid/internal/synth"

// Area returns what Vivado reported to the paper's authors for a unit at a named set and a number of lanes, or nil if they give nothing.
func Area(unit, set string, lanes int) *synth.Published {
	area, found := areas[build{unit, set, lanes}]
	if unit == "modmul" || unit == "karatsuba" { // its NTT has 10 multipliers and 90 DSPs
		area, found = synth.Published{DSPs: 9}, true
	}
	if !found {
		return nil
	}
	area.Source, area.Note = "paper (Vivado)", "The paper's figures come from Vivado, for its authors' own design, and are rounded."
	return &area
}

type build struct {
	unit, set string
	lanes     int
}

var areas = map[build]synth.Published{
	{"ntt", "paper", 2}:  {DSPs: 90, LUTs: 12_000, FlipFlops: 19_000, RAMLUTs: 980, BlockRAM36s: 8},
	{"pbs", "paper", 2}:  {DSPs: 342, LUTs: 61_000, FlipFlops: 92_000, Megabits: 3},
	{"pbs", "paper", 4}:  {DSPs: 684, LUTs: 112_000, FlipFlops: 177_000, Megabits: 4},
	{"pbs", "paper", 8}:  {DSPs: 1_368, LUTs: 201_000, FlipFlops: 352_000, Megabits: 6},
	{"pbs", "paper", 16}: {DSPs: 2_736, LUTs: 388_000, FlipFlops: 697_000, Megabits: 10},
	{"pbs", "paper", 32}: {DSPs: 5_472, LUTs: 781_000, FlipFlops: 1_391_000, Megabits: 14},
	{"pbs", "large", 8}:  {DSPs: 3_744, LUTs: 529_000, FlipFlops: 939_000, RAMLUTs: 55_000, BlockRAM36s: 662, UltraRAMs: 128},
}
