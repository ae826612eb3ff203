package circuit

import (
	"fmt"
	"slices"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// findClock names the one clock, which must be a port and no operand.
func (f *flattener) findClock() error {
	clocks := slices.Compact(slices.Sorted(slices.Values(f.clocks)))
	if len(clocks) == 0 {
		return nil
	}
	clock := clocks[0]
	port := f.Drivers[clock].Input
	switch {
	case len(clocks) > 1:
		return fmt.Errorf("it has the clocks %s and %s, and a proof takes one", f.nameOf(clock), f.nameOf(clocks[1]))
	case port == nil || len(port.Bits) != 1:
		return fmt.Errorf("its clock %s is not an input port of one bit", f.nameOf(clock))
	}
	f.Clock = port.Name
	read := [][]yosys.Bit{}
	for _, cell := range f.Cells {
		read = append(read, cell.A, cell.B, cell.S)
	}
	for _, r := range f.Registers {
		read = append(read, r.D)
	}
	for _, check := range f.Checks {
		read = append(read, []yosys.Bit{check.Holds, check.Enabled})
	}
	if slices.ContainsFunc(read, func(bits []yosys.Bit) bool { return slices.Contains(bits, clock) }) {
		return fmt.Errorf("its logic reads the clock %s, which a proof of whole cycles cannot follow", f.Clock)
	}
	return nil
}

// refuseLoops looks for a cell that reads its own result. It takes a word as a whole.
func (f *flattener) refuseLoops() error {
	const open, closed = 1, 2
	state := make(map[*Cell]int, len(f.Cells))
	var visit func(cell *Cell) error
	visit = func(cell *Cell) error {
		state[cell] = open
		for _, net := range slices.Concat(cell.A, cell.B, cell.S) {
			switch from := f.Drivers[net].Cell; {
			case from == nil || state[from] == closed:
			case state[from] == open:
				return fmt.Errorf("%s depends on itself within a cycle; if its bits only feed each other, assign them one by one", f.nameOf(net))
			default:
				if err := visit(from); err != nil {
					return err
				}
			}
		}
		state[cell] = closed
		return nil
	}
	for _, cell := range f.Cells {
		if state[cell] == 0 {
			if err := visit(cell); err != nil {
				return err
			}
		}
	}
	return nil
}
