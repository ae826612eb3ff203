package pbs

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

// How much work the unit holds, and what that costs.
var _ = Describe("pbs", spec.On(vpi.Icarus), func() {
	c := bench.Small()
	c.Describe(func() {
		spec.It("queues seven batches while the first one's key is late", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.flush.SetBool(false)
			r.keys.RequestPace = func() bool { return r.batchesRun() < 0.5 } // so the first table has left its buffer
			keys := []key{r.randomKey(), r.randomKey()}
			for i := range 7 {
				r.submit(keys[i%2], r.randomJobs(1)...)
			}
			r.domain.Cycles(r.batchCycles() / 2)
			r.pulseFlush() // The last batch has no room to close, and must not take this command.
			r.submit(keys[0], r.randomJobs(1)...)
			r.domain.Cycles(10)
			bench.Measured(s, "queued_batches", 8-r.commands.Pending(), 7) // three started, three closed and one sealed
			r.keys.RequestPace = nil
			r.flush.SetBool(true)
			r.drainWithin(10)
		})

		spec.It("holds three batches and a command while a key is late", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.keys.RequestPace = func() bool { return r.batchesRun() < 0.5 }
			jobs := r.randomJobs(3*r.batch + 2)
			for i := range jobs {
				jobs[i].Index = i % c.Degree() // so that a lost one shows
			}
			r.submit(r.randomKey(), jobs...)
			r.domain.Cycles(2 * r.batchCycles())
			bench.Measured(s, "queued_commands", len(r.running)-r.commands.Pending(), 3*r.batch+1)
			r.keys.RequestPace = nil
			r.drainWithin(6)
		})

		spec.It("keeps a batch open across gaps, and forgets the words that a reset catches", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.flush.SetBool(false)
			k := r.randomKey()
			r.submit(k, r.randomJobs(2)...)
			r.domain.Cycles(2 * c.Degree())
			r.reset()
			r.commands.SetPace(stream.Bursts(r.rng, 1, 3))
			r.submit(k, r.randomJobs(r.batch)...)
			r.drainWithin(3)
			bench.Measured(s, "key_readings", int(r.batchesRun()), 1)
		})

		whole := design(c)
		whole.PortsOnly = false
		spec.It("stays within its budget of RAM and ROM", whole, func(s *tb.Sim) {
			const budget = 82_033 // what it uses: raise this only on purpose
			bits := arrayBits(s.Top())
			s.Metric("memory_bits", float64(bits))
			if bits == 0 || bits > budget {
				s.Failf("its arrays hold %d bits, and the budget is %d", bits, budget)
			}
			s.Checked(1)
		})
	})
})

func arrayBits(scope *tb.Scope) (bits int) {
	for _, signal := range scope.Signals() {
		bits += signal.Len() * signal.Width()
	}
	for _, inner := range scope.Scopes() {
		bits += arrayBits(inner)
	}
	return bits
}
