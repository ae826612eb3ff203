package program

import "fmt"

// A Cause says why the processor halted. The values are the hardware's.
type Cause int

// The causes. Only hardware reports the last two.
const (
	// BadInstruction is an instruction that [Decode] refuses.
	BadInstruction Cause = iota + 1
	// BadAddress is an instruction, operand, key or output that is not wholly in
	// memory, a misaligned key, or an output that overlaps the program.
	BadAddress
	// BusError is an error response from memory.
	BusError
	// Timeout is a memory that stopped responding.
	Timeout
)

// String names the cause in words.
func (c Cause) String() string {
	switch c {
	case BadInstruction:
		return "bad instruction"
	case BadAddress:
		return "bad address"
	case BusError:
		return "bus error"
	case Timeout:
		return "timeout"
	}
	return fmt.Sprintf("Cause(%d)", int(c))
}

// A Fault is a halt at the instruction numbered Index, from 0. After a
// [BadInstruction] or a [BadAddress], every earlier instruction has finished
// and no other has started.
type Fault struct {
	Cause Cause
	Index int
}

func (f *Fault) Error() string { return fmt.Sprintf("halted at instruction %d: %v", f.Index, f.Cause) }
