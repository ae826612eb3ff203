package pbs

import (
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// verilatorOnly marks the specs that run many batches, which would take Icarus minutes.
var verilatorOnly = spec.On(vpi.Verilator)

// batchSpecs says when a batch starts, and how fast batches follow each other.
func batchSpecs(c bench.Config) {
	spec.It("runs full batches back to back at full speed, without a flush", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.Flush.SetBool(false)
		r.submit(r.randomKey(), r.randomJobs(5*r.Batch)...)
		r.Board.Drain()
		checkSpeed(r)
	}, verilatorOnly)

	spec.It("holds a partial batch until a flush", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.Flush.SetBool(false)
		k := r.randomKey()
		for range 2 {
			r.submit(k, r.randomJobs(1)...)
			r.Domain.Cycles(r.batchCycles())
		}
		Expect(r.batchesRun()).To(BeZero(), "readings of the key before the flush")
		r.PulseFlush()
		r.Board.Drain()
		Expect(r.batchesRun()).To(BeNumerically("==", 1), "readings of the key")
	}, verilatorOnly)

	spec.It("remembers a flush of one cycle while earlier batches wait", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.Flush.SetBool(false)
		r.Reads.RequestPace = func() bool { return false }
		k := r.randomKey()
		for range 4 { // one more than the queue of closed batches holds
			r.submit(k, r.randomJobs(1)...)
			r.Commands.Drain()
			r.PulseFlush()
			r.Domain.Cycles(1)
		}
		r.Reads.RequestPace = nil
		r.Board.Drain()
		Expect(r.batchesRun()).To(BeNumerically("==", 4), "readings of the key")
	}, verilatorOnly)

	spec.It("closes a batch when the key changes", design(c), func(s *tb.Sim) {
		r := start(s, c)
		keys := []key{r.randomKey(), r.randomKey()}
		for i, size := range []int{1, 2, r.Batch + 1, 1, 1, 1, 1, 1, 1, 1, 1, r.Batch - 1} {
			r.submit(keys[i%2], r.randomJobs(size)...)
		}
		r.Board.Drain()
		Expect(r.batchesRun()).To(BeNumerically("==", 13), "readings of the keys")
	}, verilatorOnly)

	spec.It("writes an output over its own table", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.inPlace = true
		r.submit(r.randomKey(), r.randomJobs(r.Batch+1)...)
		r.Board.Drain()
	}, verilatorOnly)
}
