package program

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/refmodel"
)

// Interpret is the instruction-level model. It runs the instructions one after
// another, and changes image.Memory in place. Each reads all its operands before
// it writes, so its output may overlap any of them.
//
// It returns a *[Fault] where the processor halts. Reading a word of q or more,
// for which the hardware promises nothing, is a plain error. If progress is not
// nil, it is called after each instruction.
func Interpret(ctx context.Context, image Image, progress func(finished int)) error {
	eval, err := refmodel.NewEvaluator(image.Params)
	if err != nil {
		return err
	}
	m := machine{image, eval, keyCache[refmodel.NTTBootstrapKey]{}, keyCache[refmodel.SwitchKey]{}}
	for index := range int(image.Count) {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		in, err := image.fetch(index)
		if err != nil {
			return err
		}
		if err := m.execute(in); err != nil {
			return fmt.Errorf("instruction %d (%v): %w", index, in.Op, err)
		}
		if progress != nil {
			progress(index + 1)
		}
	}
	return nil
}

type machine struct {
	Image
	eval          *refmodel.Evaluator
	bootstrapKeys keyCache[refmodel.NTTBootstrapKey]
	switchKeys    keyCache[refmodel.SwitchKey]
}

func (m machine) execute(in Instruction) error {
	f := in.footprint(m.Params)
	result, err := m.compute(in, f)
	if err != nil {
		return err
	}
	copy(m.words(f.out), result.Words())
	m.bootstrapKeys.drop(f.out)
	m.switchKeys.drop(f.out)
	return nil
}

func (m machine) compute(in Instruction, f footprint) (refmodel.LWE, error) {
	p := m.Params
	x, err := p.LWEFromWords(m.words(f.x))
	if err != nil {
		return nil, err
	}
	switch in.Op {
	case PBS:
		table, tableErr := p.GLWEFromWords(m.words(f.y))
		key, keyErr := m.bootstrapKeys.get(m.Image, f.key, keylayout.BootstrapFromMemory, p.NTTBootstrapKeyFromWords)
		if err := cmp.Or(tableErr, keyErr); err != nil {
			return nil, err
		}
		return m.eval.PBS(x, table, key, in.Index)
	case KS:
		key, err := m.switchKeys.get(m.Image, f.key, keylayout.SwitchFromMemory, p.SwitchKeyFromWords)
		if err != nil {
			return nil, err
		}
		return m.eval.KeySwitch(x, key)
	default:
		y, err := p.LWEFromWords(m.words(f.y))
		if err != nil {
			return nil, err
		}
		return refmodel.MulAdd(in.Factor.Int64(), x, y)
	}
}

// A keyCache holds keys in the model's order, by where memory has them.
type keyCache[Key any] map[span]Key

func (c keyCache[Key]) get(m Image, at span, reorder func(refmodel.Params, []uint64) []uint64, parse func([]uint64) (Key, error)) (Key, error) {
	if key, ok := c[at]; ok {
		return key, nil
	}
	if (len(c)+1)*at.size() > len(m.Memory) { // keys overlap: never hold more than memory does
		clear(c)
	}
	key, err := parse(reorder(m.Params, slices.Clone(m.words(at))))
	if err == nil {
		c[at] = key
	}
	return key, err
}

func (c keyCache[Key]) drop(written span) {
	maps.DeleteFunc(c, func(at span, _ Key) bool { return at.overlaps(written) })
}
