package vip

import (
	"math/rand"
	"slices"
	"testing"

	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
)

// The corner cases and generated words are far from uniform, so their errors are larger than real ciphertexts'.
func TestTheReferenceModelPassesByNoiseOnArbitraryWords(t *testing.T) {
	sets := []refmodel.Params{refmodel.Toy(), native(refmodel.Toy(), false), native(refmodel.Toy(), true)}
	if tiers.More(t, "the real sets") {
		sets = append(sets, refmodel.Paper(), refmodel.Std128(), refmodel.TFHERS())
	}
	for _, p := range sets {
		random, evaluator := refmodel.Seeded(1), must(refmodel.NewEvaluator(p))
		h := holder{SecretKey: must(refmodel.GenerateSecretKey(p, random))}
		passes := func(k *keyed, phases func(refmodel.Poly) refmodel.Poly, output []refmodel.Element, want ...refmodel.Element) {
			got := make([]result, len(output))
			for i, x := range output {
				got[i].Element = x
			}
			if err := k.near(nil, len(got), phases, want...).judge(got); err != nil || k.reach() >= 0.25 {
				t.Errorf("%s at %v, whose reach is %g: %v", k.kind, p, k.reach(), err)
			}
		}

		switchKey, s := must(h.GenerateSwitchKey(random)), KeySwitch{Params: p}
		tie := refmodel.Reduce(p.SwitchGadget().Weights()[0].Uint64() / 2)
		for _, in := range append(generated(gens.ExtractedLWE(p), 100, s.corners()), slices.Repeat(refmodel.LWE{tie}, p.ExtractedDim()+1)) {
			passes(s.keyed(), h.phasesOfLWEs(p.LWEDim()), must(evaluator.KeySwitch(in, switchKey)), must(h.Phase(in)))
		}
		one, x := must(h.EncryptGGSW(1, random)).NTT(), ExternalProduct{Params: p}
		for _, in := range generated(gens.GLWE(p), 100, x.corners()) {
			passes(x.keyed(), h.phasesOfGLWE, slices.Concat(must(evaluator.ExternalProduct(in, one))...), must(h.PhaseGLWE(in))...)
		}
		key, b := must(h.GenerateBootstrapKey(random)).NTT(), PBS{Params: p}
		for _, in := range generated(b.gen(), 20, b.corners()) {
			in.Input = settled(p, in.Input)
			passes(b.keyed(), h.phasesOfLWEs(p.ExtractedDim()), must(evaluator.PBS(in.Input, in.Table, key, in.Index)), h.rotated(in)[in.Index])
		}
	}
}

// generated appends so many values of a generator.
func generated[T any](gen gopter.Gen, count int, values []T) []T {
	parameters := &gopter.GenParameters{Rng: rand.New(rand.NewSource(1))}
	for range count {
		values = append(values, gen(parameters).Result.(T))
	}
	return values
}
