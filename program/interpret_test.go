package program_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

// The addresses in toyImage.
const (
	atBootstrapKey = 0    // 4096 words
	atSwitchKey    = 4096 // 2880 words
	atTable        = 7000
	atNarrow       = 7200
	atWide         = 7300
	atCode         = 7500
	atFree         = 7600
	memorySize     = 8192
)

// toyImage holds the inputs of the known answers, and the given instructions.
func toyImage(code ...program.Instruction) program.Image {
	p, memory := refmodel.Toy(), make([]uint64, memorySize)
	copy(memory[atBootstrapKey:], program.BootstrapKeyWords(knownanswers.BootstrapKey(p).NTT()))
	copy(memory[atSwitchKey:], program.SwitchKeyWords(knownanswers.SwitchKey(p)))
	copy(memory[atTable:], knownanswers.GLWE(p).Words())
	copy(memory[atNarrow:], knownanswers.LWE(p).Words())
	copy(memory[atWide:], knownanswers.ExtractedLWE(p).Words())
	for i, in := range code {
		words := in.Encode()
		copy(memory[atCode+3*i:], words[:])
	}
	return program.Image{Params: p, Memory: memory, Start: atCode, Count: uint32(len(code))}
}

func interpret(t *testing.T, image program.Image) []uint64 {
	t.Helper()
	same(t, "error", program.Interpret(t.Context(), image, nil), nil)
	return image.Memory
}

func pbsTo(out uint32) program.Instruction {
	return program.Instruction{Op: program.PBS, Out: out, X: atNarrow, Y: atTable, Key: atBootstrapKey}
}

func ksTo(out uint32) program.Instruction {
	return program.Instruction{Op: program.KS, Out: out, X: atWide, Key: atSwitchKey}
}

func TestKnownAnswersWhereverTheOutputLands(t *testing.T) {
	for _, out := range []uint32{atFree, atNarrow, atNarrow - 3, atWide + 1, atTable + 5, atBootstrapKey + 7, atSwitchKey + 7} {
		same(t, "pbs", knownanswers.Check("toy", knownanswers.PBSRotateFirst, interpret(t, toyImage(pbsTo(out)))[out:out+65]), nil)
		same(t, "ks", knownanswers.Check("toy", knownanswers.KeySwitch, interpret(t, toyImage(ksTo(out)))[out:out+9]), nil)
	}
}

func TestKeyLayouts(t *testing.T) {
	p := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.GLWEDim, l.Levels = 2, 4 }))
	bootstrap, keySwitch := knownanswers.BootstrapKey(p).NTT(), knownanswers.SwitchKey(p)
	const i, column, slot, level, row = 5, 2, 37, 3, 1
	same(t, "bootstrapping key", program.BootstrapKeyWords(bootstrap)[(((i*3+column)*64+slot)*4+level)*3+row],
		bootstrap.Words()[(((i*4+level)*3+row)*3+column)*64+slot])
	same(t, "switching key", program.SwitchKeyWords(keySwitch)[(i*128+slot)*5+level], refmodel.Q-keySwitch.Words()[(slot*5+level)*9+i])
}

func TestMulAddReadsBeforeItWrites(t *testing.T) {
	for size, wide := range map[int]bool{9: false, 65: true} {
		image := toyImage(program.Instruction{Op: program.MulAdd, Out: atTable + 2, X: atTable, Y: atTable + 1, Factor: refmodel.ReduceInt(-3), Wide: wide})
		old, want := slices.Clone(image.Memory), slices.Clone(image.Memory)
		for i := atTable; i < atTable+size; i++ {
			want[i+2] = refmodel.Reduce(old[i+1]).Sub(refmodel.Reduce(3).Mul(refmodel.Reduce(old[i]))).Uint64()
		}
		same(t, "memory", interpret(t, image), want)
	}
}

func TestAKeyIsReadAgainAfterAWrite(t *testing.T) {
	code := []program.Instruction{pbsTo(atFree), ksTo(atBootstrapKey + 4090), pbsTo(atSwitchKey + 2879), ksTo(atFree + 100), pbsTo(atFree + 200)}
	stepped := toyImage(code...)
	for i := range code { // a run of one instruction has no earlier key to reuse
		stepped.Start, stepped.Count = uint32(atCode+3*i), 1
		interpret(t, stepped)
	}
	same(t, "memory", interpret(t, toyImage(code...)), stepped.Memory)
}

func TestFaults(t *testing.T) {
	const pbs, ks, mulAdd, bad = program.PBS, program.KS, program.MulAdd, program.BadAddress
	for in, cause := range map[program.Instruction]program.Cause{
		{Op: 0x21, Out: memorySize}:                    program.BadInstruction,
		{Op: pbs, Index: 64}:                           program.BadInstruction,
		{Op: pbs, Out: memorySize - 65}:                0,
		{Op: pbs, Out: memorySize - 64}:                bad,
		{Op: pbs, X: memorySize - 9}:                   0,
		{Op: pbs, X: memorySize - 8}:                   bad,
		{Op: pbs, Y: memorySize - 128}:                 0,
		{Op: pbs, Y: memorySize - 127}:                 bad,
		{Op: pbs, Key: 4096}:                           0,
		{Op: pbs, Key: 4608}:                           bad,
		{Op: pbs, Key: 256}:                            bad,
		{Op: ks, Key: 5120}:                            0,
		{Op: ks, Key: 5632}:                            bad,
		{Op: ks, X: memorySize - 64}:                   bad,
		{Op: ks, X: 1<<32 - 1}:                         bad,
		{Op: ks, Out: atCode - 9}:                      0,
		{Op: ks, Out: atCode - 8}:                      bad,
		{Op: ks, Out: atCode + 8}:                      bad,
		{Op: ks, Out: atCode + 9}:                      0,
		{Op: mulAdd, Y: memorySize - 9}:                0,
		{Op: mulAdd, Y: memorySize - 64, Wide: true}:   bad,
		{Op: mulAdd, Out: memorySize - 64, Wide: true}: bad,
	} {
		image, finished := toyImage(ksTo(atFree), in, ksTo(atFree+10)), 0
		err := program.Interpret(t.Context(), image, func(n int) { finished = n })
		if cause == 0 {
			same(t, "error", err, nil)
			same(t, "finished", finished, 3)
			continue
		}
		same[error](t, "fault", err, &program.Fault{Cause: cause, Index: 1})
		first := toyImage(ksTo(atFree), in, ksTo(atFree+10))
		first.Count = 1
		same(t, "memory", image.Memory, interpret(t, first))
	}
}

func TestAnInstructionPastTheEndIsABadAddress(t *testing.T) {
	for start, cause := range map[uint32]program.Cause{memorySize - 3: program.BadInstruction, memorySize - 2: program.BadAddress, 1<<32 - 1: program.BadAddress} {
		image := toyImage()
		image.Start, image.Count = start, 1
		same[error](t, "fault", program.Interpret(t.Context(), image, nil), &program.Fault{Cause: cause})
	}
}

func TestAWordOutsideTheFieldIsAPlainError(t *testing.T) {
	for _, at := range []int{atBootstrapKey, atSwitchKey, atTable, atNarrow, atWide} {
		image := toyImage(pbsTo(atFree), ksTo(atFree))
		image.Memory[at+1] = refmodel.Q
		err := program.Interpret(t.Context(), image, nil)
		if _, isFault := errors.AsType[*program.Fault](err); err == nil || isFault {
			t.Errorf("q at %d: %v", at+1, err)
		}
	}
}

func TestInterpretStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	same(t, "error", program.Interpret(ctx, toyImage(ksTo(atFree), program.Instruction{}), func(int) { cancel() }), context.Canceled)
}
