package synth

import "strings"

// Resources are what a design, or one cell, takes of a device.
type Resources struct {
	DSPs int `json:"dsps"`
	// LUTs is the sum of the next four.
	LUTs        int `json:"luts"`
	LogicLUTs   int `json:"logic_luts"`
	Inverters   int `json:"inverters"`
	RAMLUTs     int `json:"ram_luts"`
	ShiftLUTs   int `json:"shift_register_luts"`
	FlipFlops   int `json:"flip_flops"`
	Latches     int `json:"latches"`
	BlockRAM36s int `json:"ramb36"`
	BlockRAM18s int `json:"ramb18"`
}

func (r *Resources) add(more Resources, times int) {
	r.DSPs += times * more.DSPs
	r.LogicLUTs += times * more.LogicLUTs
	r.Inverters += times * more.Inverters
	r.RAMLUTs += times * more.RAMLUTs
	r.ShiftLUTs += times * more.ShiftLUTs
	r.FlipFlops += times * more.FlipFlops
	r.Latches += times * more.Latches
	r.BlockRAM36s += times * more.BlockRAM36s
	r.BlockRAM18s += times * more.BlockRAM18s
	r.LUTs = r.LogicLUTs + r.Inverters + r.RAMLUTs + r.ShiftLUTs
}

// primitive is a type of cell.
type primitive struct {
	takes Resources
	// stores says that paths end at its inputs and start at its outputs.
	stores bool
	// feeds reports whether an input pin reaches an output pin with no clock edge. Nil means that none does.
	feeds func(in, out pin) bool
}

// pin is one bit of a port.
type pin struct {
	port  string
	index int
}

func always(_, _ pin) bool { return true }

// carries is for CARRY4, whose bit i adds S[i] and DI[i] to the carry from below.
func carries(in, out pin) bool {
	switch {
	case in.port == "DI" && out.port == "O":
		return in.index < out.index
	case in.port == "DI" || in.port == "S":
		return in.index <= out.index
	}
	return true
}

// addresses is for LUTs that store, which are read without a clock.
func addresses(in, out pin) bool {
	switch {
	case strings.HasPrefix(out.port, "DO"):
		return in.port == "ADDR"+out.port[2:]
	case out.port == "DPO":
		return strings.HasPrefix(in.port, "DPRA")
	}
	return out.port != "Q31" && strings.TrimRight(in.port, "012345678") == "A"
}

func gate(takes Resources) primitive     { return primitive{takes: takes, feeds: always} }
func register(takes Resources) primitive { return primitive{takes: takes, stores: true} }
func lutRAM(luts int) primitive          { return primitive{Resources{RAMLUTs: luts}, true, addresses} }

var (
	lut      = gate(Resources{LogicLUTs: 1})
	wideMux  = gate(Resources{})
	flipFlop = register(Resources{FlipFlops: 1})
	latch    = register(Resources{Latches: 1})
	shifter  = primitive{Resources{ShiftLUTs: 1}, true, addresses}
)

// primitives are the cells that synth_xilinx infers for UltraScale+. Any other is an error, so that nothing goes uncounted.
var primitives = map[string]primitive{
	"LUT1": lut, "LUT2": lut, "LUT3": lut, "LUT4": lut, "LUT5": lut, "LUT6": lut,
	"INV":   gate(Resources{Inverters: 1}),
	"MUXF7": wideMux, "MUXF8": wideMux, "MUXF9": wideMux,
	"CARRY4": {feeds: carries},
	// Yosys uses none of this family's DSP registers.
	"DSP48E2": gate(Resources{DSPs: 1}),

	"FDRE": flipFlop, "FDSE": flipFlop, "FDCE": flipFlop, "FDPE": flipFlop,
	"FDRE_1": flipFlop, "FDSE_1": flipFlop, "FDCE_1": flipFlop, "FDPE_1": flipFlop,
	"LDCE": latch, "LDPE": latch, "LDCPE": latch,
	"SRL16E": shifter, "SRLC32E": shifter,

	"RAM32X1S": lutRAM(1), "RAM64X1S": lutRAM(1), "RAM128X1S": lutRAM(2), "RAM256X1S": lutRAM(4), "RAM512X1S": lutRAM(8),
	"RAM32X1D": lutRAM(2), "RAM64X1D": lutRAM(2), "RAM128X1D": lutRAM(4), "RAM256X1D": lutRAM(8),
	"RAM32M": lutRAM(4), "RAM64M": lutRAM(4),
	"RAM32M16": lutRAM(8), "RAM64M8": lutRAM(8), "RAM32X16DR8": lutRAM(8), "RAM64X8SW": lutRAM(8),
	"RAMB18E2": register(Resources{BlockRAM18s: 1}), "RAMB36E2": register(Resources{BlockRAM36s: 1}),
}
