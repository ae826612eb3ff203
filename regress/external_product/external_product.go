// Package externalproduct is the suite of the external product.
package externalproduct

import (
	"math/rand/v2"
	"slices"

	"github.com/leanovate/gopter/gen"
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/internal/tfhe/knownanswers"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

type input struct {
	GLWE refmodel.GLWE
	Key  []refmodel.Poly // the words of an NTT-domain GGSW ciphertext
}

func newInput(ciphertext refmodel.GLWE, key []uint64) input {
	return input{ciphertext, slices.Collect(slices.Chunk(bench.Must(refmodel.PolyFromWords(key)), len(ciphertext[0])))}
}

func (in input) keyWords() []uint64 { return slices.Concat(in.Key...).Words() }

var _ = Describe("external_product", func() {
	for _, c := range bench.BothNTTs(append(bench.Matrix(), bench.Named("paper", 2, spec.Smoke))...) {
		c.Describe(func() {
			unit := unit(c)
			unit.Specs()

			if c.Set != "custom" {
				spec.It("reproduces the known answer", unit.Design, func(s *tb.Sim) {
					got := unit.Start(s).Check(newInput(knownanswers.GLWE(c.Params), knownanswers.GGSW(c.Params).NTT().Words()))
					Expect(knownanswers.Check(c.Set, knownanswers.ExternalProduct, got)).To(Succeed())
				})
			}
		})
	}
	for _, c := range bench.Natives() {
		c.Describe(unit(c).Specs)
	}
	bench.PipelineSpace(nil, nil).Describe(4, func(c bench.Config) { unit(c).First(2).Brief() })
	bench.MemoryBudget(unit(bench.Small()).Design)
})

func unit(c bench.Config) bench.Unit[input] {
	keyPolys := c.Gadget().Levels() * (c.GLWEDim() + 1) * (c.GLWEDim() + 1)
	return bench.Unit[input]{
		Design:  c.Design("external_product", "N", "T", "K", "BaseLog", "Levels", "Native"),
		In:      bench.Port{Order: c.Strided()},
		Out:     bench.Port{Order: c.Strided()},
		Element: "coefficient",
		Model: func(in input) bench.Case {
			want := bench.Must(c.Evaluator().ExternalProduct(in.GLWE, bench.Must(c.NTTGGSWFromWords(in.keyWords()))))
			return bench.Case{In: in.GLWE.Words(), Want: want.Words()}
		},
		Corners: func() (inputs []input) {
			for i, ciphertext := range corners.GLWEs(c.Params) {
				inputs = append(inputs, newInput(ciphertext, bench.RandomWords(rand.New(rand.NewPCG(uint64(i), 0)), keyPolys*c.Degree())))
			}
			return inputs
		},
		Gen:    bench.Struct[input](gens.GLWE(c.Params), gen.SliceOfN(keyPolys, gens.Poly(c.Ring()))),
		Attach: func(s *tb.Sim, domain tb.Domain) func(input) { return serveKeys(s, domain, c) },
	}
}

// serveKeys is the RAM on the key port. It holds each input's key in turn, and gives 0 unless it is read.
func serveKeys(s *tb.Sim, domain tb.Domain, c bench.Config) func(input) {
	read, beat, data := s.Signal("key_read_o"), s.Signal("key_beat_o"), s.Signal("key_data_i")
	var beats [][]uint64
	s.Start("key RAM", func() {
		for {
			domain.Cycles(1)
			switch {
			case domain.InReset():
				beats = nil
			case read.Bool() && len(beats) == 0:
				s.Failf("a key was read with no ciphertext to multiply")
			case read.Bool():
				if got, want := int(beat.Uint()), (c.Beats()-len(beats)%c.Beats())%c.Beats(); got != want {
					s.Failf("key_beat_o is out of order\nwant %d\ngot  %d", want, got)
				}
				data.SetWords(beats[0])
				beats = beats[1:]
			default:
				data.Set(0)
			}
		}
	})
	return func(in input) {
		beats = slices.AppendSeq(beats, slices.Chunk(bench.KeyLayout(c.Params, in.keyWords()), data.Width()/64))
	}
}
