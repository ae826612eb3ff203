package vip

import (
	"fmt"
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	engine "github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/scoreboards/noise"
)

// ExternalProduct is the suite of the product of a GLWE and a GGSW ciphertext. The input and the output are GLWE
// ciphertexts: k mask polynomials and then the body, each of N coefficients.
type ExternalProduct struct {
	Wiring
	Results Form
	Params  refmodel.Params
	// Key is given real encryptions of 1 and of 0, and a new one for each input if it takes those. Their Words are
	// coefficients, as [l][k+1 rows][k+1][N]. For the NTT domain, see [refmodel.GGSW.NTT] and [NTT.Transform].
	Key Loader[refmodel.GGSW]
	// ByNoise judges outputs by decryption and noise alone. Without it they must equal the reference model's.
	ByNoise bool
	// Allowance is that of [noise.Options].
	Allowance float64
}

func (x ExternalProduct) keyed() *keyed {
	p := x.Params
	return &keyed{params: p, gadget: p.Gadget(), roundings: 1, byNoise: x.ByNoise, allowance: x.Allowance, suite: suite{
		Wiring: x.Wiring, kind: "ExternalProduct", form: x.Results, modulus: p.Modulus(), element: "coefficient", values: p.ExtractedDim() + p.Degree(), work: productWork(p),
	}}
}

// Specs declares the suite.
func (x ExternalProduct) Specs() {
	p, k := x.Params, x.keyed()
	if k.In.WholeBeats, k.Out.WholeBeats = true, true; !k.accepts(x.Key != nil) {
		return
	}
	declare(k.suite, gens.GLWE(p), x.corners, func(w *engine.Watcher) func(refmodel.GLWE) item { return x.model(k, w) })
	for bit := range 2 {
		k.noiseSpec(fmt.Sprintf("adds the predicted noise with a key of %d", bit), func(w *engine.Watcher) (func() bool, func() item) {
			h := k.newHolder(w)
			key := must(h.EncryptGGSW(int64(bit), h.random))
			board, queue := noise.NewExternalProduct(w.Sim, h.SecretKey, key, bit, noise.Options{Allowance: x.Allowance}), x.Key.same(w, key)
			return board.Enough, func() item {
				queue()
				in := must(h.EncryptGLWE(h.messages(), h.random))
				return measured(in.Words(), k.values, func(got refmodel.Poly) { board.Check(in, h.glwe(got)) })
			}
		})
	}
}

func (x ExternalProduct) model(k *keyed, w *engine.Watcher) func(refmodel.GLWE) item {
	h, evaluator := k.newHolder(w), must(refmodel.NewEvaluator(x.Params))
	content, cover := classes.Polynomial(w), coverDigits(w, x.Params.Gadget())
	bit := int64(1) // Most keys are of 1, since with one of 0 every product decrypts alike.
	keyOfNext := x.Key.load(w, must(h.EncryptGGSW(bit, h.random)))
	return func(in refmodel.GLWE) (it item) {
		key := keyOfNext(func() refmodel.GGSW {
			bit = min(h.rng.Int64N(4), 1)
			return must(h.EncryptGGSW(bit, h.random))
		})
		if x.ByNoise {
			want := must(h.PhaseGLWE(in))
			if bit == 0 {
				clear(want)
			}
			it = k.near(in.Words(), k.values, h.phasesOfGLWE, want...)
		} else {
			it = k.equal(in.Words(), slices.Concat(must(evaluator.ExternalProduct(in, key.NTT()))...)...)
		}
		it.cover = func() {
			for _, f := range in {
				content(f.Words())
				cover(f...)
			}
		}
		return it
	}
}

func (x ExternalProduct) corners() []refmodel.GLWE {
	p := x.Params
	inputs := corners.GLWEs(p)
	for _, words := range spread(corners.Ties(p.Gadget()), p.ExtractedDim()+p.Degree()) {
		inputs = append(inputs, must(p.GLWEFromWords(refmodel.Poly(words).Words())))
	}
	return inputs
}

// productWork is about the multiplications in an external product: 8 a coefficient for each transform, and the key's.
func productWork(p refmodel.Params) int {
	polys, levels := p.GLWEDim()+1, p.Gadget().Levels()
	return polys * p.Degree() * (8*(levels+1) + levels*polys)
}
