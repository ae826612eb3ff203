package vip

import (
	"reflect"
	"slices"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	engine "github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/scoreboards/noise"
)

// PBS is the suite of the programmable bootstrap, without a key switch. The input is a table, as a GLWE ciphertext,
// and then an LWE ciphertext of n mask words and the body. The output is one of k·N mask words and the body.
// The coefficient to extract is on the Side of In, and is 0 if there is none.
type PBS struct {
	Wiring
	Results Form
	// Params include the order of rotation.
	Params refmodel.Params
	// Key is given a real key, the same for every input. Its Words are coefficients, as [n][l][k+1 rows][k+1][N].
	// For the NTT domain, see [refmodel.BootstrapKey.NTT] and [NTT.Transform].
	Key Loader[refmodel.BootstrapKey]
	// Table, if it is not nil, is given the tables, which the input then leaves out.
	Table Loader[refmodel.GLWE]
	// PlainTables is set if a table's mask must be 0. The input then has only its body.
	PlainTables bool
	// ByNoise judges outputs by decryption and noise alone. Without it they must equal the reference model's.
	// The modulus switch must still round to the nearest.
	ByNoise bool
	// Allowance is that of [noise.Options].
	Allowance float64
}

// A bootstrap is the operands of one, but for its key. Saved cases hold these names.
type bootstrap struct {
	Input refmodel.LWE
	Table refmodel.GLWE
	Index int
}

// cornerLanes stands for a design's own number in the corners and classes that follow from one.
const cornerLanes = 2

func (x PBS) keyed() *keyed {
	p := x.Params
	// Two steps can round alike, and rotating last doubles each. After those the words are random.
	return &keyed{params: p, gadget: p.Gadget(), roundings: 4, byNoise: x.ByNoise, allowance: x.Allowance, suite: suite{
		Wiring: x.Wiring, kind: "PBS", form: x.Results, element: "word", sided: true,
		values: p.ExtractedDim() + p.Degree() + p.LWEDim() + 1, work: p.LWEDim() * productWork(p),
	}}
}

// Specs declares the suite.
func (x PBS) Specs() {
	p, k := x.Params, x.keyed()
	if !k.accepts(x.Key != nil) {
		return
	}
	declare(k.suite, x.gen(), x.corners, func(w *engine.Watcher) func(bootstrap) item { return x.model(k, w) })
	k.noiseSpec("adds the predicted noise", func(w *engine.Watcher) (func() bool, func() item) {
		h := k.newHolder(w)
		board := noise.NewBootstrap(w.Sim, h.SecretKey, noise.Options{Allowance: x.Allowance})
		_, queue := x.load(w, h)
		return board.Enough, func() item {
			input, table := board.Operands(h.rng)
			if x.PlainTables {
				table[p.GLWEDim()] = h.messages()
			}
			b, in := queue(bootstrap{input, table, h.rng.IntN(p.Degree())})
			it := measured(in, p.ExtractedDim()+1, func(got refmodel.Poly) { board.Check(b.Input, b.Table, b.Index, refmodel.LWE(got)) })
			it.side = uint64(b.Index)
			return it
		}
	})
}

// load gives the design its key. The function that it returns fits a bootstrap to what the design takes, gives the
// loaders their part of it, and returns it with the words for the input port.
func (x PBS) load(w *engine.Watcher, h holder) (refmodel.BootstrapKey, func(bootstrap) (bootstrap, []uint64)) {
	masks := x.Params.GLWEDim()
	fit := func(table refmodel.GLWE) refmodel.GLWE {
		if x.PlainTables {
			return h.glwe(append(make(refmodel.Poly, x.Params.ExtractedDim()), table[masks]...))
		}
		return table
	}
	key := must(h.GenerateBootstrapKey(h.random))
	queueKey := x.Key.same(w, key)
	var tableOfNext func(func() refmodel.GLWE) refmodel.GLWE
	if x.Table != nil {
		first := must(h.EncryptGLWE(h.messages(), h.random))
		if x.PlainTables {
			first[masks] = h.messages()
		}
		tableOfNext = x.Table.load(w, fit(first))
	}
	return key, func(b bootstrap) (bootstrap, []uint64) {
		if queueKey(); x.In.Side == "" {
			b.Index = 0
		}
		b.Table = fit(b.Table)
		switch {
		case x.Table != nil:
			b.Table = tableOfNext(func() refmodel.GLWE { return b.Table })
			return b, b.Input.Words()
		case x.PlainTables:
			return b, append(b.Table[masks].Words(), b.Input.Words()...)
		}
		return b, append(b.Table.Words(), b.Input.Words()...)
	}
}

func (x PBS) model(k *keyed, w *engine.Watcher) func(bootstrap) item {
	p, h := x.Params, k.newHolder(w)
	evaluator, n := must(refmodel.NewEvaluator(p)), uint64(p.Degree())
	amount, index := classes.Amount(w, n), func(uint64) {}
	if x.In.Side != "" {
		index = classes.Index(w, n, n/cornerLanes)
	}
	key, queue := x.load(w, h)
	transformed := key.NTT()
	return func(b bootstrap) (it item) {
		if x.ByNoise {
			b.Input = centred(p.Ring(), b.Input)
		}
		b, in := queue(b)
		if x.ByNoise {
			it = k.near(in, p.ExtractedDim()+1, h.phaseOfLWE, h.bootstrapped(b))
		} else {
			it = k.equal(in, must(evaluator.PBS(b.Input, b.Table, transformed, b.Index))...)
		}
		it.side, it.cover = uint64(b.Index), func() {
			index(uint64(b.Index))
			for _, word := range b.Input {
				amount(uint64(p.Ring().ModSwitch(word)))
			}
		}
		return it
	}
}

// centred moves each word to the middle of those that switch to the same amount, where every way to round agrees.
func centred(ring *refmodel.Ring, input refmodel.LWE) refmodel.LWE {
	moved := slices.Clone(input)
	for i, word := range input {
		moved[i] = refmodel.Reduce(uint64(ring.ModSwitch(word)) * (refmodel.Q / uint64(2*ring.Degree())))
	}
	return moved
}

// bootstrapped returns the phase of a bootstrap without noise.
func (h holder) bootstrapped(b bootstrap) refmodel.Element {
	ring, n := h.Params().Ring(), b.Input.Dim()
	turn := -ring.ModSwitch(b.Input[n])
	for i, bit := range h.Words()[:n] {
		turn += int(bit) * ring.ModSwitch(b.Input[i])
	}
	return must(h.PhaseGLWE(b.Table)).Rotate(turn)[b.Index]
}

func (x PBS) gen() gopter.Gen {
	p := x.Params
	return gen.Struct(reflect.TypeFor[bootstrap](), map[string]gopter.Gen{
		"Input": gens.LWE(p), "Table": gens.GLWE(p), "Index": gen.IntRange(0, p.Degree()-1),
	})
}

// corners returns bootstraps that have, between them, every corner table and index, and both sides of the modulus
// switch's steps. Those all meet dense tables, as a table of zeros would hide them.
func (x PBS) corners() (all []bootstrap) {
	p := x.Params
	tables, indices := corners.GLWEs(p), corners.Indices(p.Degree(), cornerLanes)
	dense := corners.Polys(p.ExtractedDim() + p.Degree())[0]
	for i, input := range spread(corners.Steps(p.Degree(), cornerLanes), p.LWEDim()+1) {
		all = append(all, bootstrap{input, must(p.GLWEFromWords(dense.Words())), indices[i%len(indices)]})
	}
	for i, table := range tables {
		all = append(all, bootstrap{refmodel.LWE(corners.Polys(p.LWEDim() + 1 + i)[0][i:]), table, indices[i%len(indices)]})
	}
	return all
}
