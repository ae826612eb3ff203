package processor

import (
	"math/rand/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

// sizes are the words in each kind of operand.
type sizes struct{ narrow, wide, table, bootstrapSize, switchSize uint32 }

func sizesOf(p refmodel.Params) sizes {
	return sizes{
		uint32(p.LWEDim() + 1), uint32(p.ExtractedDim() + 1), uint32(p.ExtractedDim() + p.Degree()),
		uint32(keylayout.BootstrapSize(p)), uint32(keylayout.SwitchSize(p)),
	}
}

// A draft is a program and its memory, which grows as operands are placed. Every word is random at first.
type draft struct {
	sizes
	params                  refmodel.Params
	rng                     *rand.Rand
	memory                  []uint64
	code                    [][program.InstructionWords]uint64
	bootstrapKey, switchKey uint32
}

func newDraft(p refmodel.Params, rng *rand.Rand) *draft {
	d := &draft{sizes: sizesOf(p), params: p, rng: rng}
	d.bootstrapKey, d.switchKey = d.placeKey(d.bootstrapSize), d.placeKey(d.switchSize)
	return d
}

func (d *draft) end() uint32 { return uint32(len(d.memory)) }

// place adds words straight after the last ones, and returns their address.
func (d *draft) place(words uint32) uint32 {
	d.memory = append(d.memory, bench.RandomWords(d.rng, int(words))...)
	return d.end() - words
}

// apart is place with room for any operand on both sides. No burst of writes spans two such places.
func (d *draft) apart(words uint32) uint32 {
	margin := d.table + d.narrow
	return d.place(words+2*margin) + margin
}

func (d *draft) placeKey(words uint32) uint32 {
	margin := d.table + d.narrow
	d.place(margin + -(d.end()+margin)%program.KeyAlignment)
	return d.place(words + margin)
}

// The four kinds of instruction.
const (
	pbs = iota
	ks
	narrowMulAdd
	wideMulAdd
	kinds
)

// An operand is one of an instruction's addresses, and the words there.
type operand struct {
	name    string
	address *uint32
	words   uint32
}

// operands returns an instruction's output, and then what it reads.
func (d sizes) operands(in *program.Instruction) []operand {
	switch in.Op {
	case program.PBS:
		return []operand{{"output", &in.Out, uint32(1+in.Further) * d.wide}, {"x", &in.X, d.narrow}, {"y", &in.Y, d.table}, {"key", &in.Key, d.bootstrapSize}}
	case program.KS:
		return []operand{{"output", &in.Out, d.narrow}, {"x", &in.X, d.wide}, {"key", &in.Key, d.switchSize}}
	}
	words := d.narrow
	if in.Wide {
		words = d.wide
	}
	return []operand{{"output", &in.Out, words}, {"x", &in.X, words}, {"y", &in.Y, words}}
}

// blank returns an instruction with the first key and no other address.
func (d *draft) blank(kind int) program.Instruction {
	switch kind {
	case pbs:
		return program.Instruction{Op: program.PBS, Key: d.bootstrapKey, Index: d.rng.IntN(d.params.Degree())}
	case ks:
		return program.Instruction{Op: program.KS, Key: d.switchKey}
	}
	return program.Instruction{Op: program.MulAdd, Wide: kind == wideMulAdd, Factor: refmodel.Reduce(d.rng.Uint64())}
}

// fresh returns an instruction that shares nothing but its key with any other.
func (d *draft) fresh(kind int) program.Instruction {
	in := d.blank(kind)
	for _, o := range d.operands(&in) {
		if o.name != "key" {
			*o.address = d.apart(o.words)
		}
	}
	return in
}

func (d *draft) add(instructions ...program.Instruction) {
	for _, in := range instructions {
		d.code = append(d.code, in.Encode())
	}
}

// chain adds fresh instructions of which each takes the output of the one before as its x, and returns them.
func (d *draft) chain(kinds ...int) (chain []program.Instruction) {
	for i, kind := range kinds {
		chain = append(chain, d.fresh(kind))
		if i > 0 {
			chain[i].X = chain[i-1].Out
		}
	}
	d.add(chain...)
	return chain
}

// image returns the memory with the program after it.
func (d *draft) image() program.Image {
	image := program.Image{Params: d.params, Memory: append([]uint64{}, d.memory...), Start: d.end(), Count: uint32(len(d.code))}
	for _, words := range d.code {
		image.Memory = append(image.Memory, words[:]...)
	}
	return image
}
