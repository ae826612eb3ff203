package program_test

import (
	"testing"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

// Version 1 of the encoding, and the bits whose flipping is a bad instruction at toy.
var encodings = []struct {
	in         program.Instruction
	words, bad [3]uint64
}{
	{
		program.Instruction{Op: program.PBS, Out: 0xa1a2a3a4, X: 0xb1b2b3b4, Y: 0xc1c2c3c4, Key: 0xd1d2d3d4, Index: 0x3f},
		[3]uint64{0xa1a2a3a4_003f_0011, 0xc1c2c3c4_b1b2b3b4, 0xd1d2d3d4},
		[3]uint64{0xffc0_f1ff, 0, 0xffffffff_00000000},
	},
	{
		program.Instruction{Op: program.PBS, Out: 1, X: 2, Y: 3, Key: 4, Further: 4, Stride: 0x3f},
		[3]uint64{0x1_0000_0811, 0x3_00000002, 0x3f_00000004},
		[3]uint64{0xffc0_f9ff, 0, 0xffffffc0_00000000}, // without further outputs it may have no stride
	},
	{
		program.Instruction{Op: program.KS, Out: 1, X: 2, Key: 3},
		[3]uint64{0x1_0000_0012, 2, 3},
		[3]uint64{0xffff_fffe, 0xffffffff_00000000, 0xffffffff_00000000}, // bit 0 makes it a muladd
	},
	{
		program.Instruction{Op: program.MulAdd, Out: 1, X: 2, Y: 3, Factor: refmodel.ReduceInt(-1), Wide: true},
		[3]uint64{0x1_0000_0113, 0x3_00000002, 0xffffffff_00000000},
		[3]uint64{0xffff_feff, 0, 0xffffffff},
	},
}

func TestEncodingVersion1(t *testing.T) {
	for _, c := range encodings {
		same(t, "words", c.in.Encode(), c.words)
		same(t, "instruction", must(program.Decode(refmodel.Toy(), c.words)), c.in)
		for word := range 3 {
			for bit := range 64 {
				flipped := c.words
				flipped[word] ^= 1 << bit
				in, err := program.Decode(refmodel.Toy(), flipped)
				if bad := c.bad[word]>>bit&1 == 1; bad != (err != nil) || !bad && in.Encode() != flipped {
					t.Errorf("%v with bit %d of word %d flipped: %+v, %v", c.in.Op, bit, word, in, err)
				}
			}
		}
	}
}

func TestAnIndexNeverWrapsToAValidOne(t *testing.T) {
	for _, index := range []int{1 << 16, -1 << 16, -1} {
		_, err := program.Decode(refmodel.Large(), program.Instruction{Op: program.PBS, Index: index}.Encode())
		refused(t, err, "extraction index")
	}
}
