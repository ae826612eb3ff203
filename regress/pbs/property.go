package pbs

import (
	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/memory"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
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
	jobs := bench.Struct[job](gens.LWE(c.Params), gens.GLWE(c.Params), gen.IntRange(0, c.Degree()-1))
	runs := bench.Transactions[commands](
		bench.Struct[commands](jobs, gen.IntRange(0, 12), bench.Flag(), bench.Flag(), gen.IntRange(0, 120)),
		bench.Timing{
			Streams: []string{"cmd", "flush", "done", "read_req", "read_rsp", "key_req", "key_rsp", "write_req", "write_rsp"},
			Horizon: 2 * c.LWEDim() * (4*c.Beats() + 200), Most: 4,
		})
	property := func(s *tb.Sim, run []bench.Transaction[commands]) { start(s, c).play(run) }
	spec.Property("matches the model", design(c), runs, property, verilatorOnly, spec.Trials(10))
	spec.Property("matches the model at length", design(c), runs, property, verilatorOnly, spec.Trials(300), spec.Tier(spec.Nightly))
}

func (r *rig) play(run []bench.Transaction[commands]) {
	streams := map[string]func(stream.Pace){"cmd": r.commands.SetPace, "done": r.done.SetPace, "flush": r.paceFlush}
	for name, port := range map[string]*memory.Port{"read": r.reads, "key": r.keys, "write": r.write} {
		streams[name+"_req"] = func(pace stream.Pace) { port.RequestPace = pace }
		streams[name+"_rsp"] = func(pace stream.Pace) { port.ResponsePace = pace }
	}
	keys := map[bool]key{false: r.randomKey(), true: r.randomKey()}
	bench.Player[commands]{
		Domain: r.domain, Streams: streams, Taken: r.commands.Drain, Patience: 50_000 + 8*r.batchCycles(), Reset: r.reset, Drain: r.board.Drain,
		Send: func(c commands) {
			r.inPlace, r.memory.Latency = c.InPlace, c.Latency
			r.submit(keys[c.OtherKey], append([]job{c.Job}, r.randomJobs(c.Followers)...)...)
		},
	}.Play(r.sim, run)
}

// paceFlush holds flush_i high but in the pace's pauses.
func (r *rig) paceFlush(pace stream.Pace) {
	r.sim.Start("flush", func() {
		for {
			r.flush.SetBool(pace())
			r.domain.Cycles(1)
		}
	})
}
