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
	// These are 0 without the parameter Several.
	Further, Stride int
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
	return c.Design("pbs", "N", "T", "K", "BaseLog", "Levels", "LweDim", "RotateFirst", "Native", "CentredSwitch")
}

func several(c bench.Config) bool { return c.Extra["Several"] == 1 }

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
		jobs[i] = job{Input: input, Table: bench.RandomGLWE(c.Params, r.Rand), Index: r.Rand.IntN(c.Degree())}
		if several(c) && r.Rand.IntN(2) == 0 {
			jobs[i].Further, jobs[i].Stride = r.Rand.IntN(8), r.Rand.IntN(c.Degree())
		}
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
		acc := bench.Must(evaluator.BlindRotate(j.Input, j.Table, k.NTTBootstrapKey))
		r.Submit(c, c.output, bench.Samples(r.config.Params, acc, j.Index, j.Further, j.Stride))
	}
	r.allowTime()
}

// place puts the next job in memory, and returns its command.
func (r *rig) place(k key, j job) command {
	r.probe.Bootstrap(j.Input, j.Table, k.NTTBootstrapKey, j.Index, j.Further, j.Stride)
	c := command{key: k.address, index: bench.Choice(r.config.Params, j.Index, j.Further, j.Stride)}
	c.input, c.table = r.Memory.Append(j.Input.Words()), r.Memory.Append(j.Table.Words())
	c.output = c.table
	if room := r.Memory.Append(make([]uint64, (1+j.Further)*r.outputWords())); !r.inPlace {
		c.output = room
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
