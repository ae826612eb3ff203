// Package blindrotate is the suite of the blind rotation's loop.
package blindrotate

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

var _ = Describe("blind_rotate", func() {
	for _, c := range append(bench.BothNTTs(bench.Matrix()...), bench.Natives()...) {
		c.Describe(func() { specs(c) })
	}
})

func design(c bench.Config) tb.Design {
	return c.Design("blind_rotate", "N", "T", "K", "BaseLog", "Levels", "LweDim", "RotateFirst", "Native")
}

func specs(c bench.Config) {
	design := design(c)
	slow := spec.On(vpi.Verilator)

	spec.It("rotates a batch of one at its stated latency", design, func(s *tb.Sim) {
		r := start(s, c)
		r.send(r.jobs(1))
		r.out.Drain()
		bench.Measured(s, "latency", int(r.out.Starts[0]-r.acc.Starts[0]), r.latency)
	}, c.Slow()...)

	spec.It("runs full batches back to back without an idle cycle", design, func(s *tb.Sim) {
		r := start(s, c)
		for range 3 {
			r.send(r.jobs(r.batch))
		}
		r.out.Drain()
		bench.Measured(s, "interval", int(r.out.Starts[2*r.batch]-r.out.Starts[0]), 2*r.batch*c.LWEDim()*c.Beats())
	}, slow)

	for _, stalled := range []string{"input", "mask", "key", "output"} {
		spec.It("runs batches of any size while its "+stalled+" stalls", design, func(s *tb.Sim) {
			r := start(s, c)
			map[string]func(stream.Pace){
				"input": r.acc.SetPace, "mask": r.mask.SetPace, "key": r.key.SetPace, "output": r.out.SetPace,
			}[stalled](stream.Bursts(s.Rand("stalls"), c.Beats(), 2*r.latency/c.LWEDim())) // pauses that empty the loop
			for _, size := range []int{r.batch, 1, r.batch - 1, r.batch, 2} {
				r.send(r.jobs(size))
			}
			r.out.Drain()
		}, slow)
	}

	spec.It("loses nothing while its output is blocked", design, func(s *tb.Sim) {
		r := start(s, c)
		r.out.SetPace(func() bool { return s.Cycle() > uint64(4*r.latency) })
		for _, size := range []int{1, r.batch, r.batch} {
			r.send(r.jobs(size))
		}
		r.out.Drain()
	}, slow)

	spec.It("recovers from a reset in mid-rotation", design, func(s *tb.Sim) {
		r := start(s, c)
		r.send(r.jobs(r.batch))
		r.domain.Cycles(r.latency/c.LWEDim() + s.Rand("reset").IntN(r.latency/2))
		r.out.Reset()
		r.send(r.jobs(2))
		r.out.Drain()
	}, c.Slow()...)

	propertySpec(c, design)
}
