package keyswitch

import (
	"math"
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// cornerSpecs reach, with any seed, what the others reach only by chance.
func cornerSpecs(c bench.Config) {
	minusOne := c.Modulus().ReduceInt(-1)

	spec.It("switches the corner ciphertexts", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.switchKeys(r.randomKey(), append(corners.ExtractedLWEs(c.Params), r.random(1, true)...)...)
		r.Board.Drain()
	})

	spec.It("adds up the largest sum without overflow", design(c), func(s *tb.Sim) {
		r := start(s, c)
		// Each beat has one digit, a 1. It meets a key word of 1, which memory holds as q - 1.
		beat := make([]refmodel.Element, c.Lanes)
		beat[0] = c.SwitchGadget().Weights()[0]
		x := r.repeated(true, beat...)
		x[len(x)-1] = minusOne
		r.switchKeys(r.keyOf(slices.Repeat([]uint64{1}, r.keyBeats()*r.beatWords())), slices.Repeat([]refmodel.LWE{x}, r.Batch+1)...)
		r.drain(2)
	})

	spec.It("multiplies and adds with the corner factors, in both dimensions", design(c), func(s *tb.Sim) {
		r := start(s, c)
		for _, wide := range []bool{false, true} {
			for _, factor := range []int64{0, 1, -1, 3, -3, 1 << 32, int64(refmodel.Q / 2), -int64(refmodel.Q / 2), math.MinInt64, -1 << 40} {
				r.mulAdd(factor, r.repeated(wide, gens.EdgesOf(c.Modulus())...), r.random(1, wide)[0])
			}
			x := r.random(1, wide)[0]
			r.mulAdd(-1, x, x)
		}
		r.drain(0)
	})

	spec.It("switches after a MulAdd whose words do not fill whole beats", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.randomMulAdd(false)
		r.switchKeys(r.randomKey(), r.random(1, true)...)
		r.drain(1)
	})

	spec.It("writes an output over all or part of an operand", design(c), func(s *tb.Sim) {
		r := start(s, c)
		k := r.randomKey()
		for _, shift := range []int{0, 1, -1} {
			for _, over := range []int{overX, overY} {
				r.place = placement{over, shift}
				r.randomMulAdd(false)
				r.randomMulAdd(true)
			}
			r.switchKeys(k, r.random(1, true)...)
		}
		r.drain(3)
	})

	spec.It("writes an output over its own key", design(c), func(s *tb.Sim) {
		r := start(s, c)
		k, x := r.randomKey(), r.random(1, true)[0]
		end := r.Memory.Append(nil)
		r.submit(command{x: r.operand(x), key: k.address, output: end - uint64(r.words(false))}, r.switched(x, k))
		r.drain(1)
	})

	spec.It("takes operands and keys on both sides of a carry through the whole address", design(c), func(s *tb.Sim) {
		r := start(s, c)
		// The memory begins just below the carry, so these operands go in before any key.
		x := r.random(1, true)[0]
		low := r.operand(x)
		for range 2 {
			r.Memory.Append(make([]uint64, 450))
			r.randomMulAdd(true)
		}
		for range 3 {
			r.Memory.Append([]uint64{0}) // so that keys lie at odd and even words
			k := r.randomKey()
			r.switchKeys(k, x)
			r.submit(command{x: low, key: k.address, output: r.output(0, 0, false)}, r.switched(x, k))
		}
		r.Board.Drain()
		r.submit(command{mulAdd: true, wide: true, x: low, y: low, output: low, factor: 2}, bench.Must(c.Modulus().MulAdd(2, x, x)))
		r.Board.Drain()
	})
}
