package pbs

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// These specs reach, with any seed, what the others reach only by chance.
var _ = Describe("pbs", func() {
	c := bench.Toy()
	c.Describe(func() {
		spec.It("extracts at the corner indices", design(c), func(s *tb.Sim) {
			r := start(s, c)
			k := r.randomKey()
			for _, index := range corners.Indices(c.Degree(), c.Lanes) {
				j := r.randomJobs(1)[0]
				j.Index = index
				r.submit(k, j)
			}
			r.Board.Drain()
		}, verilatorOnly)

		spec.It("takes operands and keys on both sides of a carry through the whole address", design(c), func(s *tb.Sim) {
			r := start(s, c)
			// The memory begins just below the carry, so the first operands go in before their key.
			first := key{bench.RandomKey(c.Params, r.Rand), r.Memory.Append(nil) + 2000}
			r.submit(first, r.randomJobs(7)...)
			r.Memory.Append(make([]uint64, first.address-r.Memory.Append(nil)))
			r.store(first.NTTBootstrapKey)

			const span = 1 << 14 // The second key's address is the first one's complement, in these bits.
			r.Memory.Append(make([]uint64, (^first.address-r.Memory.Append(nil))%span))
			r.submit(r.randomKey(), r.randomJobs(1)...)
			r.submit(first, r.randomJobs(1)...)
			r.Board.Drain()
		}, verilatorOnly)

		spec.It("recovers from a reset while finished commands wait to be reported", design(c), func(s *tb.Sim) {
			r := start(s, c)
			k := r.randomKey()
			finishUnreported := func() {
				r.Done.SetPace(func() bool { return false })
				r.submit(k, r.randomJobs(2)...)
				for !s.Signal("done_valid_o").Bool() {
					r.Domain.Cycles(1)
				}
				r.Domain.Cycles(2 * r.outputWords()) // The second output's writes back up.
			}
			finishUnreported()
			r.Reset()
			finishUnreported()
			r.Done.SetPace(nil)
			r.Board.Drain()
		}, verilatorOnly)
	})
})
