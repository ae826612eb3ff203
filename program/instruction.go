package program

import (
	"fmt"
	"math"

	"github.com/toroid-hdl/toroid/refmodel"
)

// InstructionWords is the length of an instruction in 64-bit words.
const InstructionWords = 3

// MaxOutputs is the most results that one PBS can have.
const MaxOutputs = 8

// An Op is an opcode. Its high four bits are the encoding's version, 1.
type Op uint8

// The operations.
const (
	// PBS bootstraps the n+1 words at X through the table at Y, into kN+1 words for each output.
	PBS Op = 0x11
	// KS switches the kN+1 words at X to n+1 words.
	KS Op = 0x12
	// MulAdd computes Factor·X + Y, in either dimension.
	MulAdd Op = 0x13
)

// String returns the mnemonic, or an unknown opcode in hexadecimal.
func (op Op) String() string {
	switch op {
	case PBS:
		return "pbs"
	case KS:
		return "ks"
	case MulAdd:
		return "muladd"
	}
	return fmt.Sprintf("Op(%#02x)", uint8(op))
}

// An Instruction is one operation on memory. Addresses count words. A field
// that the operation does not use must be zero.
type Instruction struct {
	Op Op
	// Out is the result's address and X the input's. Y is the address of a PBS's
	// table or of a MulAdd's addend. Key is that of a PBS's or a KS's key.
	Out, X, Y, Key uint32
	// Index is the coefficient that a PBS extracts, below N.
	Index int
	// Factor multiplies X in a MulAdd. It is a word of the set's modulus.
	Factor refmodel.Element
	// Wide makes a MulAdd take kN+1 words in place of n+1.
	Wide bool
	// Further is the number of a PBS's outputs after the first, and they follow it in memory.
	// Output j is extracted at Index + j·Stride, modulo 2N, where an index of N or more gives
	// the negation of the one N below it. Stride is below N, and 0 without further outputs.
	Further, Stride int
}

const (
	wideBit      = 1 << 8
	furtherShift = 9
	furtherMask  = 0x7f // with the reserved bits above it
	indexShift   = 16
)

// Encode returns the instruction's words. It checks nothing: [Decode] does. A
// number that its bits cannot hold becomes their greatest, which no set allows.
func (in Instruction) Encode() [InstructionWords]uint64 {
	words := [InstructionWords]uint64{
		uint64(in.Op) | min(uint64(in.Further), furtherMask)<<furtherShift | min(uint64(in.Index), math.MaxUint16)<<indexShift | uint64(in.Out)<<32,
		uint64(in.X) | uint64(in.Y)<<32,
		uint64(in.Key) | min(uint64(in.Stride), math.MaxUint32)<<32,
	}
	if in.Wide {
		words[0] |= wideBit
	}
	if in.Op == MulAdd {
		words[2] = in.Factor.Uint64()
	}
	return words
}

// Decode is the inverse of [Instruction.Encode]. It refuses exactly the words
// on which the processor halts with [BadInstruction], and says why.
func Decode(p refmodel.Params, words [InstructionWords]uint64) (Instruction, error) {
	in := Instruction{
		Op:    Op(words[0]),
		Wide:  words[0]&wideBit != 0,
		Index: int(uint16(words[0] >> indexShift)),
		Out:   uint32(words[0] >> 32),
		X:     uint32(words[1]),
		Y:     uint32(words[1] >> 32),

		Further: int(words[0] >> furtherShift & furtherMask),
	}
	var err error
	if in.Op == MulAdd {
		in.Factor, err = p.Modulus().Element(words[2])
	} else {
		in.Key, in.Stride = uint32(words[2]), int(words[2]>>32)
	}
	switch {
	case in.Op != PBS && in.Op != KS && in.Op != MulAdd:
		err = fmt.Errorf("unknown opcode %#02x", uint8(in.Op))
	case err != nil:
		err = fmt.Errorf("muladd's factor: %w", err)
	case in.Further >= MaxOutputs || in.Op != PBS && in.Further != 0:
		err = fmt.Errorf("%v has a reserved bit set in word 0", in.Op)
	case in.Further == 0 && in.Stride != 0:
		err = fmt.Errorf("%v has a reserved bit set in word 2", in.Op)
	case in.Op != MulAdd && in.Wide:
		err = fmt.Errorf("%v has the wide bit set, which only muladd takes", in.Op)
	case in.Op != PBS && in.Index != 0:
		err = fmt.Errorf("%v has an extraction index, which only pbs takes", in.Op)
	case in.Op == KS && in.Y != 0:
		err = fmt.Errorf("%v has a second operand", in.Op)
	case in.Op == PBS && in.Index >= p.Degree():
		err = fmt.Errorf("the extraction index is %d, want 0 to %d", in.Index, p.Degree()-1)
	case in.Stride >= p.Degree():
		err = fmt.Errorf("the stride is %d, want 0 to %d", in.Stride, p.Degree()-1)
	default:
		return in, nil
	}
	return Instruction{}, err
}
