package circuit

import "github.com/toroid-hdl/toroid/internal/synth/yosys"

// narrowDivision cuts a $div or a $mod down to the bits that matter, which Yosys does not:
// a number such as the 0 in "b == 0 ? 0 : a / b" would make it 32 bits wide.
// It returns a cell that drives the result's other bits, or nil.
func narrowDivision(cell *yosys.Cell) *yosys.Cell {
	signed := 0
	if isSigned(cell, "A") {
		signed = 1
	}
	// extension returns what pads a value, and so can be dropped from its top.
	extension := func(bits []yosys.Bit) yosys.Bit {
		if signed == 1 {
			return bits[len(bits)-1]
		}
		return yosys.Zero
	}
	cell.Parameters = map[string]any{"A_SIGNED": signed, "B_SIGNED": signed}
	width := 0
	for _, port := range []string{"A", "B"} {
		bits := cell.Connections[port]
		for len(bits) > 1 && bits[len(bits)-1] == extension(bits[:len(bits)-1]) {
			bits = bits[:len(bits)-1]
		}
		cell.Connections[port], cell.Parameters[port+"_WIDTH"] = bits, len(bits)
		width = max(width, len(bits)+signed) // The least number over −1 takes a bit more.
	}
	result := cell.Connections["Y"]
	width = min(width, len(result))
	cell.Connections["Y"], cell.Parameters["Y_WIDTH"] = result[:width], width
	if width == len(result) {
		return nil
	}
	return &yosys.Cell{
		Type: "$pos", Attributes: cell.Attributes, Directions: map[string]string{"A": "input", "Y": "output"},
		Parameters:  map[string]any{"A_SIGNED": 1, "A_WIDTH": 1, "Y_WIDTH": len(result) - width},
		Connections: map[string][]yosys.Bit{"A": {extension(result[:width])}, "Y": result[width:]},
	}
}
