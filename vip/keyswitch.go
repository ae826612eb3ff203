package vip

import (
	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	engine "github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/scoreboards/noise"
)

// KeySwitch is the suite of the key switch. The input is an LWE ciphertext of k·N mask words and then the body, and
// the output is one of n mask words and the body.
type KeySwitch struct {
	Wiring
	Results Form
	Params  refmodel.Params
	// Key is given a real key, the same for every input. Its Words are [k·N][levels][n+1].
	Key Loader[refmodel.SwitchKey]
	// ByNoise judges outputs by decryption and noise alone. Without it they must equal the reference model's.
	ByNoise bool
	// Allowance is that of [noise.Options].
	Allowance float64
}

func (x KeySwitch) keyed() *keyed {
	p := x.Params
	return &keyed{params: p, gadget: p.SwitchGadget(), roundings: 1, byNoise: x.ByNoise, allowance: x.Allowance, suite: suite{
		Wiring: x.Wiring, kind: "KeySwitch", form: x.Results, modulus: p.Modulus(), element: "word",
		values: p.ExtractedDim() + 1, work: p.ExtractedDim() * p.SwitchGadget().Levels() * (p.LWEDim() + 1),
	}}
}

// Specs declares the suite.
func (x KeySwitch) Specs() {
	p, k := x.Params, x.keyed()
	if !k.accepts(x.Key != nil) {
		return
	}
	declare(k.suite, gens.ExtractedLWE(p), x.corners, func(w *engine.Watcher) func(refmodel.LWE) item {
		h, evaluator, cover := k.newHolder(w), must(refmodel.NewEvaluator(p)), coverDigits(w, p.SwitchGadget())
		key := must(h.GenerateSwitchKey(h.random))
		queue := x.Key.same(w, key)
		return func(in refmodel.LWE) (it item) {
			if queue(); x.ByNoise {
				it = k.near(in.Words(), p.LWEDim()+1, h.phasesOfLWEs(p.LWEDim()), must(h.Phase(in)))
			} else {
				it = k.equal(in.Words(), must(evaluator.KeySwitch(in, key))...)
			}
			it.cover = func() { cover(in[:in.Dim()]...) }
			return it
		}
	})
	k.noiseSpec("adds the predicted noise", func(w *engine.Watcher) (func() bool, func() item) {
		h := k.newHolder(w)
		key := must(h.GenerateSwitchKey(h.random))
		board, queue := noise.NewKeySwitch(w.Sim, h.SecretKey, key, noise.Options{Allowance: x.Allowance}), x.Key.same(w, key)
		return board.Enough, func() item {
			queue()
			in := must(h.EncryptLWE(must(p.Encode(h.rng.IntN(p.Messages()))), p.ExtractedDim(), h.random))
			return measured(in.Words(), p.LWEDim()+1, func(got refmodel.Poly) { board.Check(in, refmodel.LWE(got)) })
		}
	})
}

// corners puts the gadget's ties in the masks, as a body is not decomposed. The first of all is dense.
func (x KeySwitch) corners() []refmodel.LWE {
	size := x.Params.ExtractedDim()
	inputs := append([]refmodel.LWE{refmodel.LWE(corners.Polys(size + 1)[0])}, corners.ExtractedLWEs(x.Params)...)
	for _, mask := range spread(corners.Ties(x.Params.SwitchGadget()), size) {
		inputs = append(inputs, append(mask, mask[0]))
	}
	return inputs
}
