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
	// Further is the number of samples that a rotation gives after its first, up to 7. The output has them back to back,
	// and sample j is that of the index plus j·Stride, modulo 2N. See [refmodel.Modulus.Extract].
	Further, Stride int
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
		Wiring: x.Wiring, kind: "PBS", form: x.Results, modulus: p.Modulus(), element: "word", sided: true,
		values: p.ExtractedDim() + p.Degree() + p.LWEDim() + 1, work: p.LWEDim() * productWork(p),
	}}
}

// Specs declares the suite.
func (x PBS) Specs() {
	p, k := x.Params, x.keyed()
	if !k.accepts(x.Key != nil, require(x.Further >= 0 && x.Further < 8 && x.Stride >= 0 && x.Stride <= 2*p.Degree(),
		"its Further is %d and its Stride %d, want 0 to 7 and 0 to 2N", x.Further, x.Stride)) {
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
			size := p.ExtractedDim() + 1
			it := measured(in, (1+x.Further)*size, func(got refmodel.Poly) {
				for j, index := range x.indices(b) { // A sample beyond N is one of the table's negation.
					board.Check(b.Input, p.Modulus().Rotate(b.Table, index-index%p.Degree()), index%p.Degree(), refmodel.LWE(got[j*size:][:size]))
				}
			})
			it.side = uint64(b.Index)
			return it
		}
	})
}

func (x PBS) indices(b bootstrap) (all []int) {
	for j := range 1 + x.Further {
		all = append(all, (b.Index+j*x.Stride)%(2*x.Params.Degree()))
	}
	return all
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
			b.Input = settled(p, b.Input)
		}
		b, in := queue(b)
		var want refmodel.Poly
		if x.ByNoise {
			phases := h.rotated(b)
			for _, index := range x.indices(b) {
				want = append(want, phases[index])
			}
			it = k.near(in, len(want)*(p.ExtractedDim()+1), h.phasesOfLWEs(p.ExtractedDim()), want...)
		} else {
			acc := must(evaluator.BlindRotate(b.Input, b.Table, transformed))
			for _, index := range x.indices(b) {
				want = append(want, must(p.Modulus().Extract(acc, index))...)
			}
			it = k.equal(in, want...)
		}
		it.side, it.cover = uint64(b.Index), func() {
			index(uint64(b.Index))
			for _, rotation := range must(p.ModSwitch(b.Input)) {
				amount(uint64(rotation))
			}
		}
		return it
	}
}

// settled moves each word to the middle of those that switch to the same amount, where every way to round agrees.
func settled(p refmodel.Params, input refmodel.LWE) (moved refmodel.LWE) {
	half := corners.HalfStep(p.Modulus(), p.Degree())
	for i, amount := range must(p.ModSwitch(input)) {
		halves := 2 * uint64(amount)
		if i == p.LWEDim() && p.Literal().CentredSwitch { // That rounds the body down.
			halves++
		}
		moved = append(moved, p.Modulus().Reduce(halves*half))
	}
	return moved
}

// rotated returns the phases of a bootstrap without noise, at the indices up to 2N.
func (h holder) rotated(b bootstrap) refmodel.Poly {
	p, n := h.Params(), b.Input.Dim()
	rotations := must(p.ModSwitch(b.Input))
	turn := -rotations[n]
	for i, bit := range h.Words()[:n] {
		turn += int(bit) * rotations[i]
	}
	phases := refmodel.GLWE{must(h.PhaseGLWE(b.Table))}
	return slices.Concat(p.Modulus().Rotate(phases, turn)[0], p.Modulus().Rotate(phases, turn+p.Degree())[0])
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
	inputs := spread(corners.Steps(p.Modulus(), p.Degree(), cornerLanes), p.LWEDim()+1)
	if p.Literal().CentredSwitch {
		for _, input := range corners.CentredLWEs(p) {
			inputs = append(inputs, input)
		}
	}
	for i, input := range inputs {
		all = append(all, bootstrap{input, must(p.GLWEFromWords(dense.Words())), indices[i%len(indices)]})
	}
	if p.Modulus() == refmodel.Native { // Only ties tell whether the rotation by the body comes first or last.
		for _, words := range spread(corners.Ties(p.Gadget()), p.ExtractedDim()+p.Degree()) {
			tables = append(tables, must(p.GLWEFromWords(refmodel.Poly(words).Words())))
		}
	}
	for i, table := range tables {
		all = append(all, bootstrap{refmodel.LWE(corners.Polys(p.LWEDim() + 1 + i)[0][i:]), table, indices[i%len(indices)]})
	}
	return all
}
