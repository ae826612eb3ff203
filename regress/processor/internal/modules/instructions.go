package modules

import (
	"slices"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

// A span is the words from start to just below end. An operand that an instruction lacks is the zero span.
type span struct{ start, end uint64 }

func (a span) shares(b span) bool { return max(a.start, b.start) < min(a.end, b.end) }

// sizes are a parameter set and the words in its keys, which these modules take as parameters of their own.
type sizes struct {
	refmodel.Params
	bootstrapKey, switchKey uint64
}

var (
	realSizes  = sizes{bench.Shape{"N": 16384, "K": 3, "LweDim": 1000}.Config(0).Params, 1 << 30, 1<<29 + 1536}
	smallSizes = sizes{bench.Shape{"N": 4, "K": 2, "LweDim": 2}.Config(0).Params, 24, 16}
)

func (z sizes) parameters() bench.Parameters {
	return bench.Parameters{"N": z.Degree(), "K": z.GLWEDim(), "LweDim": z.LWEDim(), "BootstrapWords": z.bootstrapKey, "SwitchWords": z.switchKey}
}

// spans returns an instruction's output, x, y and key.
func (z sizes) spans(in program.Instruction) [4]span {
	at := func(address uint32, words uint64) span { return span{uint64(address), uint64(address) + words} }
	narrow, wide := uint64(z.LWEDim()+1), uint64(z.ExtractedDim()+1)
	switch {
	case in.Op == program.PBS:
		return [4]span{at(in.Out, uint64(1+in.Further)*wide), at(in.X, narrow), at(in.Y, uint64(z.ExtractedDim()+z.Degree())), at(in.Key, z.bootstrapKey)}
	case in.Op == program.KS:
		return [4]span{at(in.Out, narrow), at(in.X, wide), {}, at(in.Key, z.switchKey)}
	case in.Wide:
		return [4]span{at(in.Out, wide), at(in.X, wide), at(in.Y, wide)}
	}
	return [4]span{at(in.Out, narrow), at(in.X, narrow), at(in.Y, narrow)}
}

// cause says why an instruction may not run in a memory of some size, or is 0.
func (z sizes) cause(words [program.InstructionWords]uint64, size uint64, code span) program.Cause {
	in, err := program.Decode(z.Params, words)
	if err != nil {
		return program.BadInstruction
	}
	spans := z.spans(in)
	outside := slices.ContainsFunc(spans[:], func(s span) bool { return s.end > size })
	if outside || in.Key%program.KeyAlignment != 0 || spans[0].start < code.end && code.start < spans[0].end {
		return program.BadAddress
	}
	return 0
}

// instruction draws a well-formed instruction of an operation.
func (z sizes) instruction(d *dut, op program.Op, address, key func() uint32) program.Instruction {
	in := program.Instruction{Op: op, Out: address(), X: address()}
	switch op {
	case program.PBS:
		in.Y, in.Key, in.Index = address(), key(), int(d.number(16))%z.Degree()
		if in.Further = d.rng.IntN(2) * d.rng.IntN(program.MaxOutputs); in.Further > 0 {
			in.Stride = int(d.number(16)) % z.Degree()
		}
	case program.KS:
		in.Key = key()
	default:
		in.Y, in.Wide, in.Factor = address(), d.oneIn(2), refmodel.Reduce(d.number(64))
	}
	return in
}

// anyInstruction draws a well-formed instruction whose addresses are below a limit, and whose key is aligned.
func (z sizes) anyInstruction(d *dut, limit uint64) program.Instruction {
	address := func() uint32 { return uint32(d.number(32) % max(limit, 1)) }
	return z.instruction(d, program.PBS+program.Op(d.rng.IntN(3)), address, func() uint32 { return address() &^ (program.KeyAlignment - 1) })
}

func overlap(d *dut) {
	const others = 3
	try := func(a span, b [others]span) {
		d.step(false, func() {
			d.set("span_i", pack(33, a.start, a.end)...)
			d.set("others_i", pack(33, b[0].start, b[0].end, b[1].start, b[1].end, b[2].start, b[2].end)...)
			d.wantBits("any_o", slices.ContainsFunc(b[:], a.shares))
		})
	}
	for power := uint64(8); power <= 1<<32; power *= 2 {
		for i := range others {
			// One span slides past another that crosses the power, and then stands that power away from it.
			a, b := span{power - 1, power + 1}, [others]span{}
			for _, start := range []uint64{power - 4, power - 3, power - 1, power, power + 1} {
				b[i] = span{start, start + 3}
				try(a, b)
				try(b[i], [others]span{a})
			}
			b[i] = span{power + 2, power + 5}
			try(span{2, 5}, b)
			try(b[i], [others]span{{2, 5}})
		}
	}
}

func footprint(d *dut) {
	d.random(1, 400, func() {
		in := realSizes.anyInstruction(d, 1<<32)
		words, s := in.Encode(), realSizes.spans(in)
		d.set("instruction_i", words[:]...)
		d.want("written_o", pack(33, s[0].start, s[0].end)...)
		d.want("read_o", pack(33, s[1].start, s[1].end, s[2].start, s[2].end, s[3].start, s[3].end)...)
	})
}

func instructionCheck(d *dut) {
	try := func(words [program.InstructionWords]uint64, size uint64, code span) {
		d.step(false, func() {
			d.set("instruction_i", words[:]...)
			d.set("size_i", size)
			d.set("program_start_i", code.start)
			d.set("program_end_i", code.end)
			d.want("cause_o", uint64(realSizes.cause(words, size, code)))
		})
	}
	const largest = 1<<32 - 1
	for _, in := range []program.Instruction{
		{Op: program.PBS}, {Op: program.PBS, Index: realSizes.Degree() - 1}, {Op: program.KS},
		{Op: program.PBS, Further: 4, Stride: realSizes.Degree() - 1}, {Op: program.PBS, Further: 3},
		{Op: program.MulAdd}, {Op: program.MulAdd, Wide: true, Factor: refmodel.ReduceInt(-1)},
	} {
		for i := range 64 * program.InstructionWords {
			words := in.Encode()
			words[i/64] ^= 1 << (i % 64)
			try(words, largest, span{})
		}
	}
	for range 1500 { // The memory ends, or the program lies, at an edge of an operand.
		in := realSizes.anyInstruction(d, 1<<32)
		s, size, code := realSizes.spans(in), uint64(largest), span{}
		switch d.rng.IntN(3) {
		case 0:
			size = d.near(max(s[0].end, s[1].end, s[2].end, s[3].end), 32)
		case 1:
			code = span{0, d.near(s[0].start, 35)}
		default:
			code = span{d.near(s[0].end, 32), 1<<32 + d.number(34)}
		}
		try(in.Encode(), size, code)
	}
}
