package pbs

import (
	"github.com/toroid-hdl/toroid/internal/tfhe/corners"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/probe"
	"github.com/toroid-hdl/toroid/regress/internal/station"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// A job is the operands of one bootstrap, but for its key.
type job struct {
	Input refmodel.LWE
	Table refmodel.GLWE
	Index int
}

// A key is a bootstrapping key and its place in memory.
type key struct {
	refmodel.NTTBootstrapKey
	address uint64
}

type command struct{ input, table, key, output, index uint64 }

// A rig is the unit with its memory.
type rig struct {
	*station.Station[command]
	config  bench.Config
	probe   *probe.Probe
	inPlace bool // outputs overwrite their tables
}

func design(c bench.Config) tb.Design {
	return c.Design("pbs", "N", "T", "K", "BaseLog", "Levels", "LweDim", "RotateFirst")
}

// start powers the unit up, with flush_i high.
func start(s *tb.Sim, c bench.Config) *rig {
	r := &rig{config: c}
	r.Station = station.Start(s, 50_000+8*bench.Stated(s, "Batch")*c.LWEDim()*c.Beats(), func(c command) {
		s.Signal("cmd_input_addr_i").Set(c.input)
		s.Signal("cmd_table_addr_i").Set(c.table)
		s.Signal("cmd_key_addr_i").Set(c.key)
		s.Signal("cmd_output_addr_i").Set(c.output)
		s.Signal("cmd_index_i").Set(c.index)
	})
	r.probe = probe.Start(s, r.Domain, c)
	return r
}

func (r *rig) outputWords() int { return r.config.ExtractedDim() + 1 }

func (r *rig) store(k refmodel.NTTBootstrapKey) key {
	return key{k, r.Memory.Append(bench.KeyLayout(r.config.Params, k.Words()))}
}

func (r *rig) randomKey() key { return r.store(bench.RandomKey(r.config.Params, r.Rand)) }

// randomJobs returns jobs on arbitrary words. The first have the corner ciphertexts as tables.
func (r *rig) randomJobs(count int) []job {
	c := r.config
	jobs := make([]job, count)
	for i := range jobs {
		input := bench.Must(c.LWEFromWords(bench.RandomWords(r.Rand, c.LWEDim()+1)))
		jobs[i] = job{input, bench.RandomGLWE(c.Params, r.Rand), r.Rand.IntN(c.Degree())}
	}
	for i, table := range corners.GLWEs(c.Params) {
		if i < count {
			jobs[i].Table = table
		}
	}
	return jobs
}

// submit puts jobs in memory, queues their commands, and expects the model's results.
func (r *rig) submit(k key, jobs ...job) {
	evaluator := r.config.Evaluator()
	for _, j := range jobs {
		c := r.place(k, j)
		r.Submit(c, c.output, bench.Must(evaluator.PBS(j.Input, j.Table, k.NTTBootstrapKey, j.Index)).Words())
	}
	r.allowTime()
}

// place puts the next job in memory, and returns its command.
func (r *rig) place(k key, j job) command {
	r.probe.Bootstrap(j.Input, j.Table, k.NTTBootstrapKey, j.Index)
	c := command{key: k.address, index: uint64(j.Index)}
	c.input, c.table = r.Memory.Append(j.Input.Words()), r.Memory.Append(j.Table.Words())
	c.output = c.table
	if !r.inPlace {
		c.output = r.Memory.Append(make([]uint64, r.outputWords()))
	}
	return c
}

// allowTime moves the time limit beyond the running commands.
func (r *rig) allowTime() {
	r.Sim.SetTimeLimit(r.Sim.Now() + tb.Time(100_000+10*r.Running()*r.batchCycles())*bench.Period)
}

// batchCycles is the time that a batch should take to rotate.
func (r *rig) batchCycles() int { return r.Batch * r.config.LWEDim() * r.config.Beats() }

// batchesRun returns how many times a whole key has been read.
func (r *rig) batchesRun() float64 {
	c := r.config
	return float64(r.Keys.Words) / float64(c.LWEDim()*c.Beats()*c.Lanes*c.Gadget().Levels()*(c.GLWEDim()+1))
}

// starve makes the key pause for so long that the rotation must wait for it.
func (r *rig) starve() {
	r.Keys.ResponsePace = stream.Bursts(r.Sim.Rand("starvation"), r.config.Beats(), 2*r.Batch*r.config.Beats())
}
