package keyswitch

import (
	"slices"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/station"
	"github.com/toroid-hdl/toroid/tb"
)

// A key is a key-switching key and its place in memory.
type key struct {
	refmodel.SwitchKey
	address uint64
}

type command struct {
	mulAdd, wide              bool
	x, y, key, output, factor uint64
}

// A placement says where an output goes. The zero one is apart from its operands.
type placement struct {
	Over  int // overX, or overY, which is x for a key switch
	Shift int // words from that operand's start
}

const (
	overX = 1 + iota
	overY
)

// A rig is the unit with its memory, held to its contract in every cycle.
type rig struct {
	*station.Station[command]
	config   bench.Config
	contract *contract
	place    placement // of the outputs from now on
	lastKey  uint64    // a MulAdd names it too, and must not join its batch
}

func design(c bench.Config) tb.Design {
	return c.Design("keyswitch", "N", "T", "K", "LweDim", "SwitchBaseLog", "SwitchLevels", "Native")
}

// start powers the unit up, with flush_i high.
func start(s *tb.Sim, c bench.Config) *rig {
	r := &rig{config: c}
	r.Station = station.Start(s, 5_000+4*bench.Stated(s, "Batch")*r.commandCycles(), r.put)
	r.contract = enforce(s, r.Domain, r)
	return r
}

func (r *rig) put(c command) {
	s := r.Sim
	s.Signal("cmd_muladd_i").SetBool(c.mulAdd)
	s.Signal("cmd_wide_i").SetBool(c.wide)
	s.Signal("cmd_x_addr_i").Set(c.x)
	s.Signal("cmd_y_addr_i").Set(c.y)
	s.Signal("cmd_key_addr_i").Set(c.key)
	s.Signal("cmd_output_addr_i").Set(c.output)
	s.Signal("cmd_factor_i").Set(c.factor)
}

// words returns the length of a ciphertext: wide before a key switch, and not after it.
func (r *rig) words(wide bool) int {
	if wide {
		return r.config.ExtractedDim() + 1
	}
	return r.config.LWEDim() + 1
}

func (r *rig) keyBeats() int { return r.words(false) * r.config.ExtractedDim() / r.config.Lanes }

func (r *rig) beatWords() int { return r.config.Lanes * r.config.SwitchGadget().Levels() }

// commandCycles is the cycles in which a key switch moves a word or a key beat.
func (r *rig) commandCycles() int { return r.words(true) + r.keyBeats() + r.words(false) }

func (r *rig) store(k refmodel.SwitchKey) key {
	return key{k, r.Memory.Append(program.SwitchKeyWords(k))}
}

// keyOf stores words, in the model's order, as a key. It encrypts nothing, but it pins the arithmetic.
func (r *rig) keyOf(words []uint64) key {
	return r.store(bench.Must(r.config.SwitchKeyFromWords(words)))
}

func (r *rig) randomKey() key { return r.keyOf(bench.RandomWords(r.Rand, r.keyBeats()*r.beatWords())) }

// random returns ciphertexts of arbitrary words.
func (r *rig) random(count int, wide bool) []refmodel.LWE {
	ciphertexts := make([]refmodel.LWE, count)
	for i := range ciphertexts {
		ciphertexts[i] = bench.Must(r.config.LWEFromWords(bench.RandomWords(r.Rand, r.words(wide))))
	}
	return ciphertexts
}

// repeated returns a ciphertext that goes round and round some elements.
func (r *rig) repeated(wide bool, elements ...refmodel.Element) refmodel.LWE {
	return slices.Repeat(elements, r.words(wide))[:r.words(wide)]
}

// switchKeys queues a key switch of each input, and expects the model's results.
func (r *rig) switchKeys(k key, inputs ...refmodel.LWE) {
	for _, x := range inputs {
		c := command{wide: r.Rand.IntN(2) == 0, x: r.operand(x), factor: r.Rand.Uint64(), key: k.address}
		c.y, c.output = ^c.x&(1<<bench.Stated(r.Sim, "AddrWidth")-1), r.output(c.x, c.x, false)
		r.submit(c, r.switched(x, k))
	}
	r.lastKey = k.address
}

func (r *rig) switched(x refmodel.LWE, k key) refmodel.LWE {
	return bench.Must(r.config.Evaluator().KeySwitch(x, k.SwitchKey))
}

// mulAdd queues factor·x + y, and expects the model's result.
func (r *rig) mulAdd(factor int64, x, y refmodel.LWE) {
	c := command{mulAdd: true, wide: len(x) == r.words(true), x: r.operand(x), y: r.operand(y), key: r.lastKey}
	c.factor, c.output = r.config.Modulus().ReduceInt(factor).Uint64(), r.output(c.x, c.y, c.wide)
	r.submit(c, bench.Must(r.config.Modulus().MulAdd(factor, x, y)))
}

func (r *rig) randomMulAdd(wide bool) {
	operands := r.random(2, wide)
	r.mulAdd(refmodel.Reduce(r.Rand.Uint64()).Int64(), operands[0], operands[1])
}

// operand stores a ciphertext, with room on each side for an output that overlaps it.
func (r *rig) operand(x refmodel.LWE) uint64 {
	var room []uint64
	if r.place.Over != 0 {
		room = make([]uint64, r.words(false)+max(r.place.Shift, -r.place.Shift))
	}
	return r.Memory.Append(slices.Concat(room, x.Words(), room)) + uint64(len(room))
}

func (r *rig) output(x, y uint64, wide bool) uint64 {
	switch r.place.Over {
	case overX:
		return x + uint64(r.place.Shift)
	case overY:
		return y + uint64(r.place.Shift)
	}
	return r.Memory.Append(make([]uint64, r.words(wide)))
}

func (r *rig) submit(c command, want refmodel.LWE) {
	r.Submit(c, c.output, want.Words())
	r.allowTime()
}

// allowTime moves the time limit beyond the running commands.
func (r *rig) allowTime() {
	r.Sim.SetTimeLimit(r.Sim.Now() + tb.Time(50_000+10*r.Running()*r.commandCycles())*bench.Period)
}

// drain waits for every output, and fails unless the keys have been read so many times.
func (r *rig) drain(readings int) {
	r.Board.Drain()
	bench.Measured(r.Sim, "key_words", r.Keys.Words, readings*r.keyBeats()*r.beatWords())
}
