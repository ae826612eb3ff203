package refmodel_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/toroid-hdl/toroid/refmodel"
)

type literal = refmodel.ParamsLiteral

func TestNamedSets(t *testing.T) {
	for name, set := range map[string]struct {
		params refmodel.Params
		values string
	}{
		"toy":    {refmodel.Toy(), "{8 1 64 10 2 4 5 9.313225746154785e-10 9.094947017729282e-13 4 rotate-first q false 0 0}"},
		"paper":  {refmodel.Paper(), "{500 1 1024 10 2 2 8 2.44e-05 7.18e-09 4 rotate-last q false 0 0}"},
		"std128": {refmodel.Std128(), "{866 1 2048 23 1 3 5 2.046151696979124e-06 2.845267479601915e-15 16 rotate-first q false 0 0}"},
		"large":  {refmodel.Large(), "{800 1 16384 6 5 2 8 7e-06 2.168404344971009e-19 8 rotate-last q false 0 0}"},
		"tfhers": {refmodel.TFHERS(), "{918 1 2048 23 1 4 4 0 0 16 rotate-first 2^64 true 45 17}"},
	} {
		equal(t, fmt.Sprint(set.params.Literal()), set.values, "values of %s", name)
		equal(t, set.params.Name(), name, "name")
		equal(t, must(refmodel.NamedParams(name)) == set.params, true, "%s by name", name)
		equal(t, must(refmodel.NewParams(set.params.Literal())) == set.params, true, "%s by literal", name)
	}
	rejects(t, errorOf(refmodel.NamedParams("Toy")), `"Toy": want one of toy, paper, std128, large`)
}

func TestWithLeavesItsSourceAlone(t *testing.T) {
	p := refmodel.Paper()
	derived := inOrder(p, refmodel.RotateFirst)
	equal(t, p == refmodel.Paper(), true, "the source is unchanged")
	equal(t, derived.Name(), "custom", "name")
	equal(t, derived.String(), "custom(n=500 k=1 N=1024 gadget=10x2 switch=2x8 σLWE=2.44e-05 σGLWE=7.18e-09 p=4 rotate-first)", "String")
}

func TestInvalidParams(t *testing.T) {
	for cause, edit := range map[string]func(*literal){
		"LWEDim (n) is 0, want 1 to 16384":        func(l *literal) { *l = literal{} },
		"LWEDim (n) is 16385":                     func(l *literal) { l.LWEDim = 16385 },
		"LWEDim (n) and k·N are both 64":          func(l *literal) { l.LWEDim = 64 },
		"GLWEDim (k) is -1":                       func(l *literal) { l.GLWEDim = -1 },
		"Degree (N) is 96, want a power of two":   func(l *literal) { l.Degree = 96 },
		"Degree (N) is 32768":                     func(l *literal) { l.Degree = 32768 },
		"Messages (p) is 3":                       func(l *literal) { l.Messages = 3 },
		"is 64, want a power of two from 2 to 32": func(l *literal) { l.Messages = 64 },
		"LWESigma is 0,":                          func(l *literal) { l.LWESigma = 0 },
		"LWESigma is 3.2":                         func(l *literal) { l.LWESigma = 3.2 },
		"GLWESigma is NaN":                        func(l *literal) { l.GLWESigma = math.NaN() },
		"Order is 0":                              func(l *literal) { l.Order = 0 },
		"the number of levels is 0":               func(l *literal) { l.Levels = 0 },
		"times the levels is 64, want 1 to 63":    func(l *literal) { l.BaseLog = 32 },
		"SwitchBaseLog and SwitchLevels":          func(l *literal) { l.SwitchBaseLog = math.MinInt },
		"bootstrapping key's size in words":       func(l *literal) { l.LWEDim, l.Degree = 5000, 16384 },
		"key-switching key's size in words":       func(l *literal) { l.LWEDim, l.Degree, l.SwitchLevels = 4000, 16384, 15 },
	} {
		rejects(t, errorOf(refmodel.Toy().With(edit)), cause)
	}
}
