package pbs

import (
	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/station"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// commands is a job, and random ones that follow it with the same key.
type commands struct {
	Job       job
	Followers int
	OtherKey  bool // of two random ones
	InPlace   bool
	Latency   int // of the memory, from now on
}

// propertySpecs says that generated commands give the model's results, whatever their timing.
func propertySpecs(c bench.Config) {
	further, stride := gen.Const(0), gen.Const(0)
	if several(c) {
		further, stride = gen.IntRange(0, 7), gen.IntRange(0, c.Degree()-1)
	}
	jobs := bench.Struct[job](gens.LWE(c.Params), gens.GLWE(c.Params), gen.IntRange(0, c.Degree()-1), further, stride)
	runs := unit.Transactions[commands](
		bench.Struct[commands](jobs, gen.IntRange(0, 12), bench.Flag(), bench.Flag(), gen.IntRange(0, 120)),
		station.Timing(2*c.LWEDim()*(4*c.Beats()+200)))
	property := func(s *tb.Sim, run []unit.Transaction[commands]) { start(s, c).play(run) }
	spec.Property("matches the model", design(c), runs, property, verilatorOnly, spec.Trials(10))
	spec.Property("matches the model at length", design(c), runs, property, verilatorOnly, spec.Trials(300), spec.Tier(spec.Nightly))
}

func (r *rig) play(run []unit.Transaction[commands]) {
	keys := map[bool]key{false: r.randomKey(), true: r.randomKey()}
	station.Play(r.Station, run, func(c commands) {
		r.inPlace, r.Memory.Latency = c.InPlace, c.Latency
		r.submit(keys[c.OtherKey], append([]job{c.Job}, r.randomJobs(c.Followers)...)...)
	})
}
