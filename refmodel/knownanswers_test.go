package refmodel_test

import (
	"reflect"
	"testing"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
)

// TestKnownAnswers walks the file's sections and entries, not a list of its
// own, so an entry that it cannot check fails.
func TestKnownAnswers(t *testing.T) {
	answers := knownanswers.Load()
	checks := map[string]func(*testing.T){
		"StreamStart": func(t *testing.T) {
			for i, got := range knownanswers.Stream(1, len(answers.StreamStart)) {
				equal(t, got, uint64(answers.StreamStart[i]), "word %d", i)
			}
		},
		"Psi": func(t *testing.T) {
			for n, want := range answers.Psi {
				equal(t, must(refmodel.NewRing(n)).Psi().Uint64(), uint64(want), "N = %d", n)
			}
		},
		"ModSwitch1024": func(t *testing.T) {
			ring := must(refmodel.NewRing(1024))
			for x, want := range answers.ModSwitch1024 {
				equal(t, ring.ModSwitch(must(refmodel.NewElement(x))), want, "input %d", x)
			}
		},
		"Decompose10x2": func(t *testing.T) { checkDigits(t, 10, 2, answers.Decompose10x2) },
		"Decompose2x8":  func(t *testing.T) { checkDigits(t, 2, 8, answers.Decompose2x8) },
		"Digests": func(t *testing.T) {
			for set, digests := range answers.Digests {
				p := must(refmodel.NamedParams(set))
				for op, want := range digests {
					equal(t, knownanswers.Digest(compute(t, p, op)), want, "%s at %s", op, set)
				}
			}
		},
	}
	for field, section := range reflect.ValueOf(answers).Fields() {
		if checks[field.Name] == nil || section.Len() == 0 {
			t.Fatalf("section %s is empty or has no check", field.Name)
		}
		t.Run(field.Name, checks[field.Name])
	}
}

func checkDigits(t *testing.T, baseLog, levels int, answers map[uint64][]int64) {
	gadget := must(refmodel.NewGadget(baseLog, levels))
	for x, want := range answers {
		equal(t, gadget.Decompose(must(refmodel.NewElement(x))), want, "input %d", x)
	}
}

func compute(t *testing.T, p refmodel.Params, op knownanswers.Operation) []uint64 {
	eval := must(refmodel.NewEvaluator(p))
	switch op {
	case knownanswers.NTT:
		return must(p.Ring().NTT(knownanswers.Poly(p))).Words()
	case knownanswers.IdentityTable:
		return tableOf(p, func(m int) int { return m }).Words()
	case knownanswers.ExternalProduct:
		return must(eval.ExternalProduct(knownanswers.GLWE(p), knownanswers.GGSW(p).NTT())).Words()
	case knownanswers.KeySwitch:
		return must(eval.KeySwitch(knownanswers.ExtractedLWE(p), knownanswers.SwitchKey(p))).Words()
	}
	for _, order := range orders {
		if known, index := knownanswers.PBSCase(order); known == op {
			eval = must(refmodel.NewEvaluator(inOrder(p, order)))
			return must(eval.PBS(knownanswers.LWE(p), knownanswers.GLWE(p), knownanswers.BootstrapKey(p).NTT(), index)).Words()
		}
	}
	t.Fatalf("operation %q has no check", op)
	return nil
}
