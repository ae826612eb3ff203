package program

import (
	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/refmodel"
)

// KeyAlignment is the number of words that every key's address is a multiple of.
const KeyAlignment = 512

// An Image is all that the processor sees: its memory, and the Count
// instructions that lie in it from the address Start.
type Image struct {
	Params       refmodel.Params
	Memory       []uint64
	Start, Count uint32
}

// BootstrapKeyWords returns the key as memory holds it: [n][column][slot][level][row].
func BootstrapKeyWords(key refmodel.NTTBootstrapKey) []uint64 {
	return keylayout.BootstrapToMemory(key.Params(), key.Words())
}

// SwitchKeyWords returns the key as memory holds it: negated, and as [n+1][kN][levels].
func SwitchKeyWords(key refmodel.SwitchKey) []uint64 {
	return keylayout.SwitchToMemory(key.Params(), key.Words())
}

// A span is a run of words. Its end may pass 2^32: addresses never wrap.
type span struct{ start, end uint64 }

func spanAt(address uint32, words int) span {
	return span{uint64(address), uint64(address) + uint64(words)}
}

func (s span) size() int { return int(s.end - s.start) }

func (s span) overlaps(other span) bool { return max(s.start, other.start) < min(s.end, other.end) }

// A footprint is what an instruction reads and writes. A part that it lacks is empty.
type footprint struct{ out, x, y, key span }

// waitsFor reports whether two instructions share a word that either of them writes.
func (f *footprint) waitsFor(older *footprint) bool {
	return f.out.overlaps(older.out) || f.reads(older.out) || older.reads(f.out)
}

func (f *footprint) reads(s span) bool {
	return f.x.overlaps(s) || f.y.overlaps(s) || f.key.overlaps(s)
}

func (in Instruction) footprint(p refmodel.Params) footprint {
	narrow, wide := lweSize(p, false), lweSize(p, true)
	switch in.Op {
	case PBS:
		return footprint{spanAt(in.Out, (1+in.Further)*wide), spanAt(in.X, narrow), spanAt(in.Y, tableSize(p)), spanAt(in.Key, keylayout.BootstrapSize(p))}
	case KS:
		return footprint{out: spanAt(in.Out, narrow), x: spanAt(in.X, wide), key: spanAt(in.Key, keylayout.SwitchSize(p))}
	default:
		size := lweSize(p, in.Wide)
		return footprint{out: spanAt(in.Out, size), x: spanAt(in.X, size), y: spanAt(in.Y, size)}
	}
}

func lweSize(p refmodel.Params, wide bool) int {
	if wide {
		return p.ExtractedDim() + 1
	}
	return p.LWEDim() + 1
}

func tableSize(p refmodel.Params) int { return (p.GLWEDim() + 1) * p.Degree() }

func (m Image) words(s span) []uint64 { return m.Memory[s.start:s.end] }

// fetch returns an instruction that is safe to execute, or the *Fault that it causes.
func (m Image) fetch(index int) (Instruction, error) {
	size := min(uint64(len(m.Memory)), 1<<32)
	at := uint64(m.Start) + InstructionWords*uint64(index)
	if at+InstructionWords > size {
		return Instruction{}, &Fault{BadAddress, index}
	}
	in, err := Decode(m.Params, [InstructionWords]uint64(m.Memory[at:]))
	if err != nil {
		return Instruction{}, &Fault{BadInstruction, index}
	}
	f := in.footprint(m.Params)
	code := spanAt(m.Start, InstructionWords*int(m.Count))
	if max(f.out.end, f.x.end, f.y.end, f.key.end) > size || in.Key%KeyAlignment != 0 || f.out.overlaps(code) {
		return Instruction{}, &Fault{BadAddress, index}
	}
	return in, nil
}
