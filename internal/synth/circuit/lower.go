package circuit

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// Operators are the types of cell that a circuit may have. Each gives a known result for known operands,
// but for a division by zero, whose result a circuit never uses.
var Operators = strings.Fields(`$pos $neg $not $and $or $xor $xnor $add $sub $mul $div $mod $shl $shr $sshl $sshr $shift
	$lt $le $eq $ne $ge $gt $logic_not $logic_and $logic_or $reduce_and $reduce_or $reduce_xor $reduce_xnor $reduce_bool $mux`)

// synonyms differ from an operator only in what they make of an X.
var synonyms = map[string]string{"$eqx": "$eq", "$nex": "$ne", "$buf": "$pos"}

func flag(cell *yosys.Cell, name string) bool {
	return strings.Contains(fmt.Sprint(cell.Parameters[name]), "1")
}

// add adds a cell whose result has that width, and returns the result.
func (f *flattener) add(s *scope, width int, cell Cell) []yosys.Bit {
	result := f.newNets(width)
	f.drive(s, result, cell)
	return result
}

func (f *flattener) drive(s *scope, result []yosys.Bit, cell Cell) {
	cell.Y, cell.Path = slices.Clone(result), s.path
	f.Cells = append(f.Cells, &cell)
}

// lower adds a cell of Yosys's, in terms of the operators. An error reads after "module m has".
func (f *flattener) lower(s *scope, from *yosys.Cell) error {
	port := func(name string) []yosys.Bit { return f.global(s, from.Connections[name]) }
	if kind := kindOf(from); kind != "" {
		return f.lowerCheck(s, from, kind)
	}
	cell := Cell{Type: from.Type, A: port("A"), B: port("B"), S: port("S"), SignedA: flag(from, "A_SIGNED"), SignedB: flag(from, "B_SIGNED")}
	if plain, ok := synonyms[cell.Type]; ok {
		cell.Type = plain
	}
	y := port("Y")
	switch cell.Type {
	case "$print", "$scopeinfo":
	case "$dff", "$adff", "$aldff":
		return f.lowerRegister(s, from)
	case "$initstate":
		f.Registers = append(f.Registers, firstCycle(y))
	case "$anyconst":
		r := &Register{D: slices.Clone(y), Q: y, Init: slices.Repeat([]yosys.Bit{yosys.X}, len(y))}
		for _, bit := range from.Connections["Y"] {
			r.Signals = append(r.Signals, s.places[bit])
		}
		f.Registers = append(f.Registers, r)
	case "$pmux":
		f.lowerCases(s, cell, y)
	case "$div", "$mod":
		zero := f.add(s, 1, Cell{Type: "$logic_not", A: cell.B})
		f.drive(s, y, Cell{Type: "$mux", A: f.add(s, len(y), cell), B: f.newNets(len(y)), S: zero})
	case "$shiftx": // what lies outside A is X
		cell.Type, cell.SignedA = "$shift", false
		inside := cell
		inside.A = slices.Repeat([]yosys.Bit{yosys.One}, len(cell.A))
		outside := f.add(s, len(y), Cell{Type: "$not", A: f.add(s, len(y), inside)})
		anything := f.add(s, len(y), Cell{Type: "$and", A: outside, B: f.newNets(len(y))})
		f.drive(s, y, Cell{Type: "$or", A: f.add(s, len(y), cell), B: anything})
	case "$dlatch", "$adlatch", "$dlatchsr", "$sr":
		return fmt.Errorf("a latch, %s, which a proof cannot follow", s.nameOf(from.Connections["Q"][0]))
	default:
		if !slices.Contains(Operators, cell.Type) {
			return fmt.Errorf("a cell of the type %s, whose meaning the proofs do not know", yosys.SourceName(from.Type))
		}
		f.drive(s, y, cell)
	}
	return nil
}

// firstCycle returns a register whose output is 1 only at power-up.
func firstCycle(q []yosys.Bit) *Register {
	return &Register{D: []yosys.Bit{yosys.Zero}, Q: q, Init: []yosys.Bit{yosys.One}, Signals: []Place{{}}}
}

func (s *scope) nameOf(net yosys.Bit) string {
	for _, w := range s.Wires {
		if w.Hidden == 0 && slices.Contains(w.Bits, net) {
			return w.Name
		}
	}
	return "one without a name"
}

// lowerCases gives anything if two cases apply at once, as they can under "unique" or parallel_case.
func (f *flattener) lowerCases(s *scope, cell Cell, y []yosys.Bit) {
	value, earlier, several := cell.A, []yosys.Bit{yosys.Zero}, []yosys.Bit{yosys.Zero}
	for i := range cell.S {
		chosen := cell.S[i : i+1]
		value = f.add(s, len(y), Cell{Type: "$mux", A: value, B: cell.B[i*len(y):][:len(y)], S: chosen})
		several = f.add(s, 1, Cell{Type: "$or", A: several, B: f.add(s, 1, Cell{Type: "$and", A: earlier, B: chosen})})
		earlier = f.add(s, 1, Cell{Type: "$or", A: earlier, B: chosen})
	}
	f.drive(s, y, Cell{Type: "$mux", A: value, B: f.newNets(len(y)), S: several})
}

func (f *flattener) lowerRegister(s *scope, from *yosys.Cell) error {
	port := func(name string) []yosys.Bit { return f.global(s, from.Connections[name]) }
	outputs := from.Connections["Q"]
	if !flag(from, "CLK_POLARITY") {
		return fmt.Errorf("a register on a falling edge, %s, and a proof takes only rising ones", s.nameOf(outputs[0]))
	}
	f.clocks = append(f.clocks, port("CLK")...)
	r := &Register{D: port("D"), Q: port("Q")}
	for _, bit := range outputs {
		init, known := s.init[bit]
		if !known {
			init = yosys.X
		}
		r.Init, r.Signals = append(r.Init, init), append(r.Signals, s.places[bit])
	}
	f.Registers = append(f.Registers, r)
	if from.Type == "$dff" {
		return nil
	}
	// "always @(posedge clk or negedge rst_n)" loads a constant. A simulator would not follow a value that changes.
	value, control := from.Connections["AD"], "ALOAD"
	if from.Type == "$adff" {
		control = "ARST"
		for _, digit := range slices.Backward([]byte(fmt.Sprint(from.Parameters["ARST_VALUE"]))) {
			value = append(value, map[byte]yosys.Bit{'0': yosys.Zero, '1': yosys.One, 'x': yosys.X, 'z': yosys.X}[digit])
		}
	}
	if len(value) != len(outputs) || slices.ContainsFunc(value, yosys.Bit.IsNet) {
		return fmt.Errorf("a register, %s, whose asynchronous reset loads a value that is not constant", s.nameOf(outputs[0]))
	}
	reset, loaded, visible := port(control), f.global(s, value), r.Q
	if !flag(from, control+"_POLARITY") {
		reset = f.add(s, 1, Cell{Type: "$not", A: reset})
	}
	r.D, r.Q = f.add(s, len(loaded), Cell{Type: "$mux", A: r.D, B: loaded, S: reset}), f.newNets(len(loaded))
	f.drive(s, visible, Cell{Type: "$mux", A: r.Q, B: loaded, S: reset})
	return nil
}

// lowerCheck takes a check on the clock's edge to be about the cycle that the edge ends.
func (f *flattener) lowerCheck(s *scope, from *yosys.Cell, kind CheckKind) error {
	bit := func(name string) yosys.Bit {
		bit := from.Connections[name][0]
		if sampled, late := s.sampled[bit]; late {
			bit = sampled
		}
		return f.global(s, []yosys.Bit{bit})[0]
	}
	check := Check{Kind: kind, Holds: bit("A"), Enabled: bit("EN"), Path: s.path}
	if flag(from, "TRG_ENABLE") {
		if len(from.Connections["TRG"]) == 0 { // it is in an initial block
			first := firstCycle(f.newNets(1))
			f.Registers = append(f.Registers, first)
			check.Enabled = f.add(s, 1, Cell{Type: "$and", A: []yosys.Bit{check.Enabled}, B: slices.Clone(first.Q)})[0]
		}
		// Any other trigger is an asynchronous reset, between whose edge and the clock's nothing is checked.
		for i, trigger := range f.global(s, from.Connections["TRG"]) {
			if polarities := fmt.Sprint(from.Parameters["TRG_POLARITY"]); len(polarities) == 1 && polarities[i] != '1' {
				return errors.New("a check on a falling edge, and a proof takes only rising ones")
			} else if len(polarities) == 1 {
				f.clocks = append(f.clocks, trigger)
			}
		}
	}
	f.library.locate(&check, from.Attributes)
	check.Text = s.withHierarchicalNames(check.Text)
	f.Checks = append(f.Checks, check)
	return nil
}
