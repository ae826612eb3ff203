package program

import (
	"cmp"
	"fmt"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/refmodel"
)

// Keys are the evaluation keys of a run. Element I is the one that key=I names,
// and 0 is the default. Those that the program does not use may be left out.
type Keys struct {
	Bootstrap []refmodel.BootstrapKey
	Switch    []refmodel.SwitchKey
}

// Link returns the memory that holds the program, its tables and constants, the
// inputs, and the keys that it uses, in the hardware's form.
func (p *Program) Link(keys Keys, inputs []refmodel.LWE) (Image, error) {
	if err := cmp.Or(p.checkInputs(inputs), checkKeys(p.params, "bootstrapping", p.KeysUsed(PBS), keys.Bootstrap),
		checkKeys(p.params, "key-switching", p.KeysUsed(KS), keys.Switch)); err != nil {
		return Image{}, err
	}
	image, err := p.image(p.size, inputs)
	if err != nil {
		return Image{}, err
	}
	for number, address := range p.switchKeys {
		copy(image.Memory[address:], SwitchKeyWords(keys.Switch[number]))
	}
	for number, address := range p.bootstrapKeys {
		for words := range keylayout.BootstrapEntries(keys.Bootstrap[number]) {
			address += uint32(copy(image.Memory[address:], words))
		}
	}
	return image, nil
}

// LinkWithoutKeys is [Program.Link] for keys that are in memory already, above the image. Element I
// of each list is the address of the key that key=I names.
func (p *Program) LinkWithoutKeys(bootstrapKeys, switchKeys []uint32, inputs []refmodel.LWE) (Image, error) {
	if err := p.checkInputs(inputs); err != nil {
		return Image{}, err
	}
	moved := map[uint32]uint32{}
	for op, addresses := range map[Op][]uint32{PBS: bootstrapKeys, KS: switchKeys} {
		for number, old := range p.keys(op) {
			if number >= len(addresses) {
				return Image{}, fmt.Errorf("the program has a %v with key %d, which is missing", op, number)
			}
			if moved[old] = addresses[number]; int(moved[old]) < p.keysStart {
				return Image{}, fmt.Errorf("the program needs %d words, but a key lies at %d", p.keysStart, moved[old])
			}
		}
	}
	image, err := p.image(p.keysStart, inputs)
	if err != nil {
		return Image{}, err
	}
	for i, in := range p.Instructions() {
		in.Key = moved[in.Key]
		words := in.Encode()
		copy(image.Memory[InstructionWords*i:], words[:])
	}
	return image, nil
}

// image returns a memory of some size that has all but the keys.
func (p *Program) image(size int, inputs []refmodel.LWE) (Image, error) {
	memory := make([]uint64, size)
	copy(memory, p.code)
	for i, at := range p.inputs {
		copy(memory[at.address:], inputs[i].Words())
	}
	for at, message := range p.constants {
		memory[p.span(at).end-1] = p.params.Delta().Uint64() * uint64(message)
	}
	for address, messages := range p.tables {
		table, err := p.params.Table(messages...)
		if err != nil {
			return Image{}, err
		}
		copy(memory[address:], table.Words())
	}
	return Image{Params: p.params, Memory: memory, Count: uint32(len(p.code) / InstructionWords)}, nil
}

// Results returns the outputs from an image that [Program.Link] made, after it has run.
func (p *Program) Results(image Image) ([]refmodel.LWE, error) {
	if len(image.Memory) < p.keysStart {
		return nil, fmt.Errorf("the image has %d words, but the program's has %d", len(image.Memory), p.keysStart)
	}
	results := make([]refmodel.LWE, len(p.outputs))
	for i, at := range p.outputs {
		var err error
		if results[i], err = p.params.LWEFromWords(image.words(p.span(at))); err != nil {
			return nil, fmt.Errorf("output %q: %w", p.outputNames[i], err)
		}
	}
	return results, nil
}

func (l *layout) span(at slot) span { return spanAt(at.address, lweSize(l.params, at.wide)) }

func (p *Program) checkInputs(inputs []refmodel.LWE) error {
	if len(inputs) != len(p.inputs) {
		return fmt.Errorf("the program has %d inputs, but got %d ciphertexts", len(p.inputs), len(inputs))
	}
	for i, at := range p.inputs {
		if want := p.span(at).size(); len(inputs[i]) != want {
			return fmt.Errorf("input %q has %d words, want %s + 1 = %d", p.inputNames[i], len(inputs[i]), dimensionName(at.wide), want)
		}
	}
	return nil
}

func checkKeys[Key interface{ Params() refmodel.Params }](p refmodel.Params, kind string, used []int, keys []Key) error {
	for _, number := range used {
		if number >= len(keys) || keys[number].Params() == (refmodel.Params{}) {
			return fmt.Errorf("the program uses %s key %d, which is missing", kind, number)
		}
		made := keys[number].Params().Literal()
		made.Order = p.Order() // no key depends on it
		if made != p.Literal() {
			return fmt.Errorf("%s key %d is for parameter set %v, want %v", kind, number, keys[number].Params(), p)
		}
	}
	return nil
}
