package program

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/refmodel"
)

// A machine executes instructions on an image. Several may run at once, if none writes what another touches.
type machine struct {
	Image
	bootstrapKeys keyCache[refmodel.NTTBootstrapKey]
	switchKeys    keyCache[refmodel.SwitchKey]
}

func (m *machine) execute(eval *refmodel.Evaluator, in Instruction, f footprint) error {
	result, err := m.compute(eval, in, f)
	if err != nil {
		return err
	}
	copy(m.words(f.out), result.Words())
	m.bootstrapKeys.drop(f.out)
	m.switchKeys.drop(f.out)
	return nil
}

// compute returns the instruction's outputs, back to back.
func (m *machine) compute(eval *refmodel.Evaluator, in Instruction, f footprint) (refmodel.LWE, error) {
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
		acc, err := eval.BlindRotate(x, table, key)
		var samples refmodel.LWE
		for j := 0; j <= in.Further && err == nil; j++ {
			var sample refmodel.LWE
			sample, err = p.Modulus().Extract(acc, (in.Index+j*in.Stride)%(2*p.Degree()))
			samples = append(samples, sample...)
		}
		return samples, err
	case KS:
		key, err := m.switchKeys.get(m.Image, f.key, keylayout.SwitchFromMemory, p.SwitchKeyFromWords)
		if err != nil {
			return nil, err
		}
		return eval.KeySwitch(x, key)
	default:
		y, err := p.LWEFromWords(m.words(f.y))
		if err != nil {
			return nil, err
		}
		return p.Modulus().MulAdd(p.Modulus().Int64(in.Factor), x, y)
	}
}

// A keyCache holds keys in the model's order, by where memory has them.
type keyCache[Key any] struct {
	sync.Mutex
	keys map[span]func() (Key, error)
}

func (c *keyCache[Key]) get(m Image, at span, reorder func(refmodel.Params, []uint64) []uint64, parse func([]uint64) (Key, error)) (Key, error) {
	c.Lock()
	if c.keys[at] == nil {
		if c.keys == nil || (len(c.keys)+1)*at.size() > len(m.Memory) { // keys overlap: never hold more than memory does
			c.keys = map[span]func() (Key, error){}
		}
		c.keys[at] = sync.OnceValues(func() (Key, error) { return parse(reorder(m.Params, slices.Clone(m.words(at)))) })
	}
	load := c.keys[at]
	c.Unlock()
	return load()
}

func (c *keyCache[Key]) drop(written span) {
	c.Lock()
	defer c.Unlock()
	maps.DeleteFunc(c.keys, func(at span, _ func() (Key, error)) bool { return at.overlaps(written) })
}
