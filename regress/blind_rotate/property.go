package blindrotate

import (
	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

// A batch is a job, and as many random ones after it as are asked for and fit. Its key is random.
type batch struct {
	Job       job
	Followers int
}

// propertySpec says that generated batches give the model's results, whatever their timing.
func propertySpec(c bench.Config, design tb.Design) {
	jobs := bench.Struct[job](gens.GLWE(c.Params), gen.SliceOfN(c.LWEDim(), gens.Rotation(c.Ring())))
	runs := unit.Transactions[batch](bench.Struct[batch](jobs, gen.IntRange(0, 8)),
		unit.Timing{Streams: []string{"in", "mask", "key", "out"}, Horizon: c.LWEDim() * (4*c.Beats() + 200), Most: 3})
	spec.Property("matches the model", design, runs, func(s *tb.Sim, run []unit.Transaction[batch]) {
		r := start(s, c)
		unit.Player[batch]{
			Domain:  r.domain,
			Streams: map[string]func(stream.Pace){"in": r.acc.SetPace, "mask": r.mask.SetPace, "key": r.key.SetPace, "out": r.out.SetPace},
			Send:    func(b batch) { r.send(append([]job{b.Job}, r.jobs(min(b.Followers, r.batch-1))...)) },
			Taken:   r.acc.Drain, Patience: 1000 + 40*r.latency, Reset: r.out.Reset, Drain: r.out.Drain,
		}.Play(s, run)
	}, spec.On(vpi.Verilator), spec.Trials(10))
}
