package oracle

import (
	"fmt"
	"iter"
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
)

// A wordCase is one function on fixed words.
type wordCase struct {
	name  string   // the arguments of "toroid-oracle words"
	input []uint64 // and its standard input
	model func() []uint64
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// each applies f to each run of width words, and joins the results.
func each(words []uint64, width int, f func([]uint64) []uint64) (results []uint64) {
	for run := range slices.Chunk(words, width) {
		results = append(results, f(run)...)
	}
	return results
}

func inOrder(p refmodel.Params, order refmodel.Order) refmodel.Params {
	return must(p.With(func(l *refmodel.ParamsLiteral) { l.Order = order }))
}

func inNative(p refmodel.Params, centred bool) refmodel.Params {
	return must(p.With(func(l *refmodel.ParamsLiteral) { l.Modulus, l.CentredSwitch = refmodel.Native, centred }))
}

// named returns the name of a function in the arithmetic of a set.
func named(p refmodel.Params, function string) string {
	switch {
	case p.Literal().CentredSwitch:
		return "centred " + function + " "
	case p.Modulus() == refmodel.Native:
		return "native " + function + " "
	}
	return function + " "
}

// wordCases makes the cases a few at a time, as the keys are large.
func wordCases() iter.Seq[wordCase] {
	var groups []func() []wordCase
	for N := 32; N <= 16384; N *= 2 {
		groups = append(groups, func() []wordCase { return ringCases(N) })
	}
	for _, size := range [][2]int{{10, 2}, {23, 1}, {6, 5}, {4, 5}, {2, 8}, {3, 5}, {7, 3}, {1, 1}, {1, 63}, {21, 3}, {63, 1}} {
		groups = append(groups, func() []wordCase { return []wordCase{decomposeCase(must(refmodel.NewGadget(size[0], size[1])))} })
	}
	wide := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) {
		l.LWEDim, l.GLWEDim, l.Degree, l.BaseLog, l.Levels, l.Messages = 11, 3, 32, 7, 3, 2
	}))
	for _, p := range []refmodel.Params{refmodel.Toy(), wide, refmodel.Paper(), refmodel.Std128()} {
		p = inOrder(p, refmodel.RotateFirst)
		groups = append(groups, func() []wordCase { return append(bootstrapCases(p), switchCase(p), tableCase(p)) })
	}
	for _, size := range [][2]int{{23, 1}, {4, 4}, {10, 2}, {2, 8}, {7, 3}, {1, 1}, {1, 63}, {21, 3}, {63, 1}} {
		groups = append(groups, func() []wordCase {
			return []wordCase{decomposeCase(must(refmodel.NewGadget(size[0], size[1])).For(refmodel.Native))}
		})
	}
	for _, p := range []refmodel.Params{inNative(refmodel.Toy(), false), inNative(refmodel.Toy(), true), inNative(wide, true), refmodel.TFHERS()} {
		groups = append(groups, func() []wordCase { return append(bootstrapCases(p), switchCase(p), tableCase(p), modSwitchCase(p)) })
	}
	return func(yield func(wordCase) bool) {
		for _, group := range groups {
			for _, c := range group() {
				if !yield(c) {
					return
				}
			}
		}
	}
}

func ringCases(N int) []wordCase {
	ring, polynomials, words := must(refmodel.NewRing(N)), edgePolynomials(N), append(fieldEdges(), switchEdges(N)...)
	onEach := func(function string, input []uint64, width int, f func([]uint64) []uint64) wordCase {
		return wordCase{fmt.Sprint(function, " ", N), input, func() []uint64 { return each(input, width, f) }}
	}
	return []wordCase{
		onEach("ntt", polynomials, N, func(f []uint64) []uint64 { return must(ring.NTT(must(refmodel.PolyFromWords(f)))).Words() }),
		onEach("intt", polynomials, N, func(f []uint64) []uint64 {
			return must(ring.InverseNTT(must(refmodel.NTTPolyFromWords(f)))).Words()
		}),
		onEach("modswitch", words, 1, func(x []uint64) []uint64 { return []uint64{uint64(ring.ModSwitch(refmodel.Reduce(x[0])))} }),
	}
}

func decomposeCase(g refmodel.Gadget) wordCase {
	input := append(gadgetEdges(g), knownanswers.Stream(9, 1000)...)
	name, m := fmt.Sprint("decompose ", g.BaseLog(), g.Levels()), g.Modulus()
	if m == refmodel.Native {
		name = "native " + name
	}
	return wordCase{name, input, func() (digits []uint64) {
		for _, x := range input {
			for _, digit := range g.Decompose(m.Reduce(x)) {
				digits = append(digits, m.ReduceInt(digit).Uint64())
			}
		}
		return digits
	}}
}

// modSwitchCase has masks at the steps and beside them, each with the bodies round a step of its own.
func modSwitchCase(p refmodel.Params) wordCase {
	var input []uint64
	n, step := p.LWEDim(), 1<<63/uint64(p.Degree())
	for mask := range slices.Chunk(pick(append(nativeSwitchEdges(p.Degree()), knownanswers.Stream(10, 8*p.Degree())...), 200*n), n) {
		var twice int64 // the sum of the dropped bits, as signed numbers
		for _, a := range mask {
			twice += int64((a+step/2)%step - step/2)
		}
		for _, body := range aroundIn(refmodel.Native, uint64(twice/2), uint64(twice/2)+step/2) {
			input = append(append(input, mask...), body)
		}
	}
	return wordCase{fmt.Sprint(named(p, "modswitch"), p.Degree(), n), input, func() []uint64 {
		return each(input, n+1, func(c []uint64) (words []uint64) {
			for _, x := range must(p.ModSwitch(must(p.LWEFromWords(c)))) {
				words = append(words, uint64(x))
			}
			return words
		})
	}}
}

// entries returns a table that moves every message.
func entries(p refmodel.Params) []int {
	f := make([]int, p.Messages())
	for m := range f {
		f[m] = (3*m + 1) % len(f)
	}
	return f
}

func tableCase(p refmodel.Params) wordCase {
	name := fmt.Sprint(named(p, "table"), p.GLWEDim(), p.Degree())
	for _, entry := range entries(p) {
		name += fmt.Sprint(" ", entry)
	}
	return wordCase{name, nil, func() []uint64 { return must(p.Table(entries(p)...)).Words() }}
}

// bootstrapCases are a uniform input and table at index 0, and edges in both at another index.
func bootstrapCases(p refmodel.Params) []wordCase {
	key, g, width := knownanswers.BootstrapKey(p), p.Gadget(), p.LWEDim()+1
	bootstrap := func(table refmodel.GLWE, inputs []uint64, indices ...int) wordCase {
		name := fmt.Sprint(named(p, "bootstrap"), p.LWEDim(), p.GLWEDim(), p.Degree(), g.BaseLog(), g.Levels())
		for _, index := range indices {
			name += fmt.Sprint(" ", index)
		}
		return wordCase{name, slices.Concat(key.Words(), table.Words(), inputs), func() []uint64 {
			evaluator, transformed := must(refmodel.NewEvaluator(p)), key.NTT()
			return each(inputs, width, func(c []uint64) (samples []uint64) {
				acc := must(evaluator.BlindRotate(must(p.LWEFromWords(c)), table, transformed))
				for _, index := range indices {
					samples = append(samples, must(p.Modulus().Extract(acc, index)).Words()...)
				}
				return samples
			})
		}}
	}
	edgeTable := must(p.GLWEFromWords(pick(gadgetEdges(g), p.ExtractedDim()+p.Degree())))
	uniform := bootstrap(knownanswers.GLWE(p), knownanswers.LWE(p).Words(), 0)
	if p.Modulus() == refmodel.Prime {
		return []wordCase{uniform, bootstrap(edgeTable, append(pick(switchEdges(p.Degree()), width), pick(fieldEdges(), width)...), 5)}
	}
	// A table of ties tells whether the rotation by the body comes first or last.
	inputs := append(pick(nativeSwitchEdges(p.Degree()), width), pick(wordEdges(), width)...)
	return []wordCase{uniform, bootstrap(edgeTable, inputs, 5, p.Degree()/2, p.Degree()-1)}
}

func switchCase(p refmodel.Params) wordCase {
	key, g, width := knownanswers.SwitchKey(p), p.SwitchGadget(), p.ExtractedDim()+1
	inputs := append(knownanswers.ExtractedLWE(p).Words(), pick(gadgetEdges(g), 3*width)...)
	name := fmt.Sprint(named(p, "switch"), p.LWEDim(), p.ExtractedDim(), g.BaseLog(), g.Levels())
	return wordCase{name, append(key.Words(), inputs...), func() []uint64 {
		evaluator := must(refmodel.NewEvaluator(p))
		return each(inputs, width, func(c []uint64) []uint64 { return must(evaluator.KeySwitch(must(p.LWEFromWords(c)), key)).Words() })
	}}
}
