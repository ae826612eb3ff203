package keyswitch

import (
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/figures"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// speedSpecs says that no phase of a command has a bubble.
func speedSpecs(c bench.Config) {
	spec.It("multiplies in every cycle at each size of batch, at its stated latency", design(c), func(s *tb.Sim) {
		r := start(s, c)
		k, keys, writes := r.randomKey(), &r.contract.keys, &r.contract.write
		for size := r.Batch; size > 0; size-- {
			r.Reset()
			r.switchKeys(k, r.random(size, true)...)
			latency := int(r.firstWrite() - keys.lastAnswer)
			r.Board.Drain()
			bench.Measured(s, "loading_to_key", int(keys.began-r.contract.reads.lastAnswer), 2)
			bench.Measured(s, "key_cycles", int(keys.lastAnswer-keys.began), size*(r.keyBeats()-1))
			bench.Measured(s, "latency", latency, bench.Stated(s, "Latency")+size-1)
			bench.Measured(s, "write_cycles", int(writes.lastAnswer-writes.began)+1, size*r.words(false))
		}
	})

	spec.It("takes a MulAdd a word a cycle", design(c), func(s *tb.Sim) {
		r := start(s, c)
		reads := &r.contract.reads
		r.randomMulAdd(true)
		latency := int(r.firstWrite() - reads.lastAnswer)
		r.drain(0)
		bench.Measured(s, "read_cycles", int(reads.lastAnswer-reads.began)+1, 2*r.words(true))
		figures.Keep(s, "muladd_latency", latency) // It is the same at any parameters.
	})
}

// firstWrite waits for a write request, and returns its cycle.
func (r *rig) firstWrite() uint64 {
	for {
		if r.Domain.Cycles(1); r.contract.write.request.Valid.Bool() {
			return r.Sim.Cycle()
		}
	}
}
