package pbs

import (
	"math/rand/v2"
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/memory"
	"github.com/toroid-hdl/toroid/regress/internal/probe"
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

// A rig is the unit with its memory. At each done, it checks the output that is then in memory.
type rig struct {
	sim                *tb.Sim
	config             bench.Config
	domain             tb.Domain
	rng                *rand.Rand
	memory             *memory.Memory
	reads, keys, write *memory.Port
	commands           *stream.Driver[command]
	done               *stream.Sink[struct{}]
	flush              *tb.Signal
	board              *bench.Board
	probe              *probe.Probe
	batch              int
	inPlace            bool // outputs overwrite their tables

	running []command
	written int        // words of the running commands' outputs
	outputs [][]uint64 // of the finished commands
	times   []uint64   // the cycle of each done
}

func design(c bench.Config) tb.Design {
	return c.Design("pbs", "N", "T", "K", "BaseLog", "Levels", "LweDim", "RotateFirst")
}

// start powers the unit up, with flush_i high.
func start(s *tb.Sim, c bench.Config) *rig {
	d := bench.PowerUp(s)
	r := &rig{sim: s, config: c, domain: d, rng: s.Rand("data"), flush: s.Signal("flush_i"), batch: bench.Stated(s, "Batch")}
	r.flush.SetBool(true)
	r.probe = probe.Start(s, d, c)
	r.board = bench.NewBoard(s, d, "word", 50_000+8*r.batchCycles())
	r.memory = memory.New(s, d, 1<<(bench.Stated(s, "AddrWidth")-1)-1001) // unaligned, and carrying into the top bit
	r.reads, r.keys, r.write = r.memory.ReadPort("read"), r.memory.ReadPort("key"), r.memory.WritePort("write", r.checkWrite)
	r.commands = stream.NewDriver(s, stream.Bind(s, d, "cmd"), func(c command) {
		s.Signal("cmd_input_addr_i").Set(c.input)
		s.Signal("cmd_table_addr_i").Set(c.table)
		s.Signal("cmd_key_addr_i").Set(c.key)
		s.Signal("cmd_output_addr_i").Set(c.output)
		s.Signal("cmd_index_i").Set(c.index)
	})
	r.done = stream.NewSink(s, stream.Bind(s, d, "done"), func() (none struct{}) { return }, func(struct{}) { r.checkDone() })
	return r
}

func (r *rig) outputWords() int { return r.config.ExtractedDim() + 1 }

// checkWrite fails unless each output is written once, in order, and nothing else is.
func (r *rig) checkWrite(address uint64) {
	i, word := r.written/r.outputWords(), r.written%r.outputWords()
	if i >= len(r.running) || address != r.running[i].output+uint64(word) {
		r.sim.Failf("output %d, word %d: a write went to the wrong address, %#x", len(r.outputs)+i, word, address)
	}
	r.written++
}

func (r *rig) checkDone() {
	if r.written < r.outputWords() {
		r.sim.Failf("output %d: done came with %d of its %d words in memory", len(r.outputs), r.written, r.outputWords())
	}
	output := slices.Clone(r.memory.At(r.running[0].output, r.outputWords()))
	r.running, r.written = r.running[1:], r.written-r.outputWords()
	r.outputs, r.times = append(r.outputs, output), append(r.times, r.sim.Cycle())
	r.board.Observe(output)
}

func (r *rig) store(k refmodel.NTTBootstrapKey) key {
	return key{k, r.memory.Append(bench.KeyLayout(r.config.Params, k.Words()))}
}

func (r *rig) randomKey() key { return r.store(bench.RandomKey(r.config.Params, r.rng)) }

// randomJobs returns jobs on arbitrary words. The first have the corner ciphertexts as tables.
func (r *rig) randomJobs(count int) []job {
	c := r.config
	jobs := make([]job, count)
	for i := range jobs {
		input := bench.Must(c.LWEFromWords(bench.RandomWords(r.rng, c.LWEDim()+1)))
		jobs[i] = job{input, bench.RandomGLWE(c.Params, r.rng), r.rng.IntN(c.Degree())}
	}
	for i, table := range bench.CornerGLWEs(c.Params) {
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
		c := command{key: k.address, index: uint64(j.Index)}
		c.input, c.table = r.memory.Append(j.Input.Words()), r.memory.Append(j.Table.Words())
		c.output = c.table
		if !r.inPlace {
			c.output = r.memory.Append(make([]uint64, r.outputWords()))
		}
		r.running = append(r.running, c)
		r.commands.Send(c)
		r.probe.Bootstrap(j.Input, j.Table, k.NTTBootstrapKey, j.Index)
		r.board.Expect(bench.Must(evaluator.PBS(j.Input, j.Table, k.NTTBootstrapKey, j.Index)).Words())
	}
	r.sim.SetTimeLimit(r.sim.Now() + tb.Time(100_000+10*len(r.running)*r.batchCycles())*bench.Period)
}

// batchCycles is the time that a batch should take to rotate.
func (r *rig) batchCycles() int { return r.batch * r.config.LWEDim() * r.config.Beats() }

// batchesRun returns how many times a whole key has been read.
func (r *rig) batchesRun() float64 {
	c := r.config
	return float64(r.keys.Words) / float64(c.LWEDim()*c.Beats()*c.Lanes*c.Gadget().Levels()*(c.GLWEDim()+1))
}

// stall makes every stream but the commands pause in bursts, and the memory slow.
func (r *rig) stall() {
	rng := r.sim.Rand("stalls")
	r.memory.Latency = rng.IntN(120)
	for _, port := range []*memory.Port{r.reads, r.keys, r.write} {
		port.RequestPace, port.ResponsePace = stream.Bursts(rng, 20, 10), stream.Bursts(rng, 20, 10)
	}
	r.done.SetPace(stream.Bursts(rng, 2, 200))
}

// starve makes the key pause for so long that the rotation must wait for it.
func (r *rig) starve() {
	r.keys.ResponsePace = stream.Bursts(r.sim.Rand("starvation"), r.config.Beats(), 2*r.batch*r.config.Beats())
}

func (r *rig) pulseFlush() {
	r.flush.SetBool(true)
	r.domain.Cycles(1)
	r.flush.SetBool(false)
}

// reset abandons the running commands.
func (r *rig) reset() {
	bench.Reset(r.domain, func() {
		r.running, r.written = nil, 0
		r.board.Discard()
	})
}
