package pbs

import (
	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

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
			r.Flush.SetBool(false)
			r.Keys.RequestPace = func() bool { return r.batchesRun() < 0.5 } // so the first table has left its buffer
			keys := []key{r.randomKey(), r.randomKey()}
			for i := range 7 {
				r.submit(keys[i%2], r.randomJobs(1)...)
			}
			r.Domain.Cycles(r.batchCycles() / 2)
			r.PulseFlush() // The last batch has no room to close, and must not take this command.
			r.submit(keys[0], r.randomJobs(1)...)
			r.Domain.Cycles(10)
			bench.Measured(s, "queued_batches", 8-r.Commands.Pending(), 7) // three started, three closed and one sealed
			r.Keys.RequestPace = nil
			r.Flush.SetBool(true)
			r.drainWithin(10)
		})

		spec.It("holds three batches and a command while a key is late", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.Keys.RequestPace = func() bool { return r.batchesRun() < 0.5 }
			jobs := r.randomJobs(3*r.Batch + 2)
			for i := range jobs {
				jobs[i].Index = i % c.Degree() // so that a lost one shows
			}
			r.submit(r.randomKey(), jobs...)
			r.Domain.Cycles(2 * r.batchCycles())
			bench.Measured(s, "queued_commands", r.Running()-r.Commands.Pending(), 3*r.Batch+1)
			r.Keys.RequestPace = nil
			r.drainWithin(6)
		})

		spec.It("keeps a batch open across gaps, and forgets the words that a reset catches", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.Flush.SetBool(false)
			k := r.randomKey()
			r.submit(k, r.randomJobs(2)...)
			r.Domain.Cycles(2 * c.Degree())
			r.Reset()
			r.Commands.SetPace(stream.Bursts(r.Rand, 1, 3))
			r.submit(k, r.randomJobs(r.Batch)...)
			r.drainWithin(3)
			bench.Measured(s, "key_readings", int(r.batchesRun()), 1)
		})

		spec.It("rotates a batch while the one before it waits to be written", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.Writes.RequestPace = func() bool { return false }
			r.submit(r.randomKey(), r.randomJobs(r.Batch+1)...)
			r.Domain.Cycles(3 * r.batchCycles())
			r.Writes.RequestPace = nil
			unblocked := s.Cycle()
			r.drainWithin(3)
			Expect(r.Times[r.Batch]-unblocked).To(BeNumerically("<=", (r.Batch+2)*r.outputWords()), "cycles for the writes")
		})

		spec.It("starts no more batches than its masks have room for", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.Keys.ResponsePace = func() bool { return s.Cycle() < uint64(10*c.Beats()) && s.Cycle()%4 == 0 }
			r.backUp()
		})

		bench.MemoryBudget(design(c))
	})

	leastShape.Describe(func(c bench.Config) {
		spec.It("takes a batch and a command while its reads are blocked", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.Reads.RequestPace = func() bool { return false }
			r.submit(r.randomKey(), r.randomJobs(r.Batch+2)...)
			r.Domain.Cycles(2 * r.Batch)
			bench.Measured(s, "queued_commands", r.Running()-r.Commands.Pending(), r.Batch+1)
			r.Reads.RequestPace = nil
			r.drainWithin(10)
		})

		// With one step, a batch's table and masks can all be read before the last beat of its key is asked for.
		spec.It("starts no more batches than its keys have room for", design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.Keys.RequestPace = func() bool { return s.Cycle()%2 == 0 && r.batchesRun() < 1-1/float64(c.Beats()) }
			r.backUp()
		})
	})
})

// backUp fills the queues of batches behind a key that stalls, and then lets the key go.
// The last batch opens when the queue of closed ones is full, and must still take both of its commands.
func (r *rig) backUp() {
	keys, sizes := []key{r.randomKey(), r.randomKey()}, []int{1, 1, 1, 1, 1, 1, 2}
	for i, size := range sizes {
		r.submit(keys[i%2], r.randomJobs(size)...)
	}
	r.Domain.Cycles(8 * (r.config.Beats()*r.config.Lanes + r.config.LWEDim() + 1)) // while they load
	r.Keys.RequestPace, r.Keys.ResponsePace = nil, nil
	r.drainWithin(2 * len(sizes))
	bench.Measured(r.Sim, "key_readings", int(r.batchesRun()), len(sizes))
}
