// Package station surrounds a unit that runs commands from memory to memory,
// in batches: it has the streams cmd and done, flush_i, and the memory ports
// read, key and write.
package station

import (
	"math/rand/v2"
	"slices"

	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/memory"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// A Station is a unit with commands of type C, and its memory. At each done,
// it checks the output that is then in memory.
type Station[C any] struct {
	Sim                 *tb.Sim
	Domain              tb.Domain
	Rand                *rand.Rand // for data
	Memory              *memory.Memory
	Reads, Keys, Writes *memory.Port
	Commands            *stream.Driver[C]
	Done                *stream.Sink[struct{}]
	Flush               *tb.Signal
	Board               *unit.Board
	Batch               int

	Outputs [][]uint64 // of the finished commands
	Times   []uint64   // the cycle of each done

	patience int
	running  []output
	filling  int // the first of running that is not wholly written
	written  int // and its words that are
}

type output struct {
	address uint64
	words   int
	exact   bool // the board compares its words
}

// Start powers the unit up, with flush_i high. It waits the given number of
// cycles for each output, and calls put to drive a command.
func Start[C any](s *tb.Sim, patience int, put func(C)) *Station[C] {
	d := bench.PowerUp(s)
	r := &Station[C]{Sim: s, Domain: d, Rand: s.Rand("data"), Flush: s.Signal("flush_i"), Batch: bench.Stated(s, "Batch"), patience: patience}
	r.Flush.SetBool(true)
	r.Board = unit.NewBoard(s, d, "word", patience)
	r.Memory = memory.New(s, d, 1<<(bench.Stated(s, "AddrWidth")-1)-1001) // unaligned, and carrying into the top bit
	r.Reads, r.Keys, r.Writes = r.Memory.ReadPort("read"), r.Memory.ReadPort("key"), r.Memory.WritePort("write", r.checkWrite)
	r.Commands = stream.NewDriver(s, stream.Bind(s, d, "cmd"), put)
	r.Done = stream.NewSink(s, stream.Bind(s, d, "done"), func() (none struct{}) { return }, func(struct{}) { r.checkDone() })
	return r
}

// Submit queues a command, which must leave the wanted words at an address.
func (r *Station[C]) Submit(command C, address uint64, want []uint64) {
	r.running = append(r.running, output{address, len(want), true})
	r.Commands.Send(command)
	r.Board.Expect(want)
}

// SubmitUncompared queues a command whose output the caller judges. The board only waits for it.
func (r *Station[C]) SubmitUncompared(command C, address uint64, words int) {
	r.running = append(r.running, output{address, words, false})
	r.Commands.Send(command)
	r.Board.Expect(nil)
}

// Running returns the number of commands that are submitted and not done.
func (r *Station[C]) Running() int { return len(r.running) }

// checkWrite fails unless each output is written once, in order, and nothing else is.
func (r *Station[C]) checkWrite(address uint64) {
	if r.filling == len(r.running) || address != r.running[r.filling].address+uint64(r.written) {
		r.Sim.Failf("output %d, word %d: a write went to the wrong address, %#x", len(r.Outputs)+r.filling, r.written, address)
	}
	if r.written++; r.written == r.running[r.filling].words {
		r.filling, r.written = r.filling+1, 0
	}
}

func (r *Station[C]) checkDone() {
	if r.filling == 0 {
		r.Sim.Failf("output %d: done came with only %d of its words in memory", len(r.Outputs), r.written)
	}
	done := r.running[0]
	got := slices.Clone(r.Memory.At(done.address, done.words))
	r.running, r.filling = r.running[1:], r.filling-1
	r.Outputs, r.Times = append(r.Outputs, got), append(r.Times, r.Sim.Cycle())
	if !done.exact {
		got = nil
	}
	r.Board.Observe(got)
}

// Stall makes every stream but the commands pause in bursts, and the memory slow.
func (r *Station[C]) Stall() {
	rng := r.Sim.Rand("stalls")
	r.Memory.Latency = rng.IntN(120)
	for _, port := range []*memory.Port{r.Reads, r.Keys, r.Writes} {
		port.RequestPace, port.ResponsePace = stream.Bursts(rng, 20, 10), stream.Bursts(rng, 20, 10)
	}
	r.Done.SetPace(stream.Bursts(rng, 2, 200))
}

// PulseFlush raises flush_i for one cycle.
func (r *Station[C]) PulseFlush() {
	r.Flush.SetBool(true)
	r.Domain.Cycles(1)
	r.Flush.SetBool(false)
}

// Reset abandons the running commands.
func (r *Station[C]) Reset() {
	unit.Reset(r.Domain, 1, func() {
		r.running, r.filling, r.written = nil, 0, 0
		r.Board.Discard()
	})
}
