package keyswitch

import (
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/memory"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
)

func never() bool { return false }

// faultSpecs says that neither a slow memory nor a reset changes a result.
func faultSpecs(c bench.Config) {
	spec.It("tolerates stalls on every port", design(c), func(s *tb.Sim) {
		r := start(s, c)
		r.Stall()
		r.Commands.SetPace(stream.Bursts(r.Rand, r.Batch, 5))
		k := r.randomKey()
		for _, wide := range []bool{false, true} {
			r.switchKeys(k, r.random(r.Batch+1, true)...)
			r.randomMulAdd(wide)
		}
		r.Board.Drain()
	})

	spec.It("loses nothing while any one stream is blocked", design(c), func(s *tb.Sim) {
		r := start(s, c)
		k := r.randomKey()
		var done stream.Pace
		r.Done.SetPace(func() bool { return done == nil || done() })
		for i, pace := range []*stream.Pace{
			&r.Reads.RequestPace, &r.Reads.ResponsePace, &r.Keys.RequestPace, &r.Keys.ResponsePace,
			&r.Writes.RequestPace, &r.Writes.ResponsePace, &done,
		} {
			*pace = never
			r.switchKeys(k, r.random(r.Batch, true)...)
			r.Domain.Cycles(r.Batch*r.commandCycles() + 2*bench.Stated(s, "Latency"))
			*pace = stream.Random(r.Rand, 0.3)
			r.drain(i + 1)
			*pace = nil
		}
	})

	spec.It("recovers from a reset while loading, multiplying, writing or reporting", design(c), func(s *tb.Sim) {
		r := start(s, c)
		k := r.randomKey()
		r.Memory.Latency = 3
		interrupt := func(until func() bool) {
			r.Done.SetPace(never)
			r.switchKeys(k, r.random(r.Batch, true)...)
			for !until() {
				r.Domain.Cycles(1)
			}
			r.Reset()
			r.Done.SetPace(nil)
			r.switchKeys(k, r.random(1, true)...)
			r.randomMulAdd(false)
			r.Board.Drain()
		}
		for _, port := range []*memory.Port{r.Reads, r.Keys, r.Writes} {
			before := port.Words
			interrupt(func() bool { return port.Words > before })
		}
		interrupt(s.Signal("done_valid_o").Bool)
	})
}

// resetSweep resets the unit in each cycle of a batch of key switches, and then of a MulAdd.
func resetSweep(c bench.Config) {
	spec.It("recovers from a reset in any cycle", design(c), func(s *tb.Sim) {
		r := start(s, c)
		k := r.randomKey()
		for _, submit := range []func(){
			func() { r.switchKeys(k, r.random(r.Batch, true)...) },
			func() { r.randomMulAdd(false) },
		} {
			for cycles, finished := 1, false; !finished; cycles++ {
				submit()
				r.Domain.Cycles(cycles)
				finished = r.Running() == 0
				r.Reset()
				for submit(); r.Running() > 0; {
					r.Domain.Cycles(1)
				}
			}
		}
	})
}
