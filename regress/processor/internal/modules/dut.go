package modules

import (
	"math/rand/v2"
	"slices"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// A dut is a module under test. A model drives it through a function that is called once a cycle: that
// sets the inputs, says what the outputs must be before the next edge, and then takes the edge itself.
type dut struct {
	sim   *tb.Sim
	rng   *rand.Rand
	clock *tb.Signal // nil if the module is combinational
	reset bool       // rst_ni is low in this cycle

	pins     map[string]*tb.Signal
	wanted   []wanted
	compared map[string]bool
	odds     map[string]float64 // of each named event, for now
	newOdds  func() float64
}

// A value is a number of any width, the lowest word first. A nil value is one that the model does not know.
type value = []uint64

type wanted struct {
	pin   *tb.Signal
	value value
}

// powerUp gives the module its first cycle of reset, with every input at 0.
func powerUp(s *tb.Sim) *dut {
	d := &dut{sim: s, rng: s.Rand("stimulus"), pins: map[string]*tb.Signal{}, compared: map[string]bool{}, odds: map[string]float64{}}
	d.clock, _ = s.Find("clk_i")
	for _, g := range s.Top().Signals() {
		if g.Direction() == vpi.Input && g != d.clock {
			g.Set(0)
		}
	}
	if d.clock != nil {
		s.StartClock(d.clock, bench.Period)
		s.Wait(d.clock.Rising())
	}
	return d
}

func (d *dut) pin(name string) *tb.Signal {
	if d.pins[name] == nil {
		d.pins[name] = d.sim.Signal(name)
	}
	return d.pins[name]
}

func (d *dut) parameter(name string) int { return bench.Stated(d.sim, name) }

// set drives an input, or writes a register.
func (d *dut) set(name string, words ...uint64) { d.pin(name).SetWords(words) }

func (d *dut) setBit(name string, high bool) bool {
	d.pin(name).SetBool(high)
	return high
}

// flag drives an input of one bit by chance, and returns it.
func (d *dut) flag(name string) bool { return d.setBit(name, d.chance(name)) }

// any drives an input of up to 64 bits with a number, and returns it.
func (d *dut) any(name string) uint64 {
	n := d.number(d.pin(name).Width())
	d.set(name, n)
	return n
}

// junk drives an input with random bits, and returns them.
func (d *dut) junk(name string) value {
	width := d.pin(name).Width()
	v := make(value, (width+63)/64)
	for i := range v {
		v[i] = d.rng.Uint64() >> max(0, 64*(i+1)-width)
	}
	d.set(name, v...)
	return v
}

// want says what an output must be in this cycle. With no words, it may be anything.
func (d *dut) want(name string, words ...uint64) { d.wantOf(name, d.pin(name), words) }

func (d *dut) wantBits(name string, bits ...bool) { d.want(name, mask(bits...)) }

// wantOf is want for a slice of an output.
func (d *dut) wantOf(name string, pin *tb.Signal, words value) {
	if len(words) > 0 {
		d.wanted, d.compared[name] = append(d.wanted, wanted{pin, slices.Clone(words)}), true
	}
}

func (d *dut) requireEveryOutput() {
	for _, g := range d.sim.Top().Signals() {
		if g.Direction() == vpi.Output && !d.compared[g.Name()] {
			d.sim.Failf("the model has never predicted %s", g.Name())
		}
	}
}

// step runs one cycle.
func (d *dut) step(reset bool, cycle func()) {
	d.reset, d.wanted = reset, d.wanted[:0]
	edge := tb.After(bench.Period)
	if d.clock != nil {
		d.setBit("rst_ni", !reset)
		edge = d.clock.Rising()
	}
	cycle()
	d.sim.Wait(edge)
	for _, w := range d.wanted {
		if got := w.pin.Words(nil); !slices.Equal(got, w.value) {
			d.sim.Failf("%s differs from the model's\nwant %#x\ngot  %#x", w.pin.Name(), w.value, got)
		}
	}
	d.sim.Checked(1)
}

// random runs the module for some stretches, each of which starts with a reset and has so many cycles on
// average. Every few dozen cycles each event gets new odds, so that queues both fill and drain.
func (d *dut) random(stretches, length int, cycle func()) {
	d.newOdds = func() float64 { return []float64{0, 0.125, 0.5, 0.5, 0.875, 0.875, 1, 1}[d.rng.IntN(8)] }
	for range stretches {
		for i := range 1 + length/2 + d.rng.IntN(length+1) {
			if i == 0 || d.rng.IntN(40) == 0 {
				clear(d.odds)
			}
			d.step(i == 0, cycle)
		}
	}
}

// steady runs the module with no reset, while every event but the named ones happens in every cycle.
func (d *dut) steady(cycles int, cycle func(), never ...string) {
	clear(d.odds)
	d.newOdds = func() float64 { return 1 }
	for _, name := range never {
		d.odds[name] = 0
	}
	for range cycles {
		d.step(false, cycle)
	}
}

// chance draws whether the named event happens.
func (d *dut) chance(event string) bool {
	odds, known := d.odds[event]
	if !known {
		odds = d.newOdds()
		d.odds[event] = odds
	}
	return d.rng.Float64() < odds
}

func (d *dut) oneIn(n int) bool { return d.rng.IntN(n) == 0 }

// number draws a number of so many bits. Most are on or beside a power of two, which may be 2^bits.
func (d *dut) number(bits int) uint64 {
	n := uint64(1) << d.rng.IntN(bits+1)
	switch d.rng.IntN(4) {
	case 0:
		n = d.rng.Uint64()
	case 1:
		n -= 1 + d.rng.Uint64N(16)
	case 2:
		n += d.rng.Uint64N(4)
	}
	return n & (1<<bits - 1)
}

// near draws a number of so many bits that is n, is beside it, or differs from it in one bit.
func (d *dut) near(n uint64, bits int) uint64 {
	if d.oneIn(3) {
		n ^= 1 << d.rng.IntN(bits)
	} else {
		n += d.rng.Uint64N(3) - 1
	}
	return n & (1<<bits - 1)
}

// mask has the given bits, the lowest first.
func mask(bits ...bool) (n uint64) {
	for i, high := range bits {
		n |= bench.Bit(high) << i
	}
	return n
}

// pack joins fields of one width, the lowest first.
func pack(width int, fields ...uint64) value {
	v := make(value, (width*len(fields)+63)/64)
	for i, field := range fields {
		word, shift := width*i/64, width*i%64
		if v[word] |= field << shift; shift+width > 64 {
			v[word+1] |= field >> (64 - shift)
		}
	}
	return v
}

// A queue is the model of a fifo. An item reaches its head two cycles after it is pushed, at the earliest.
type queue[T any] struct {
	stored []T
	head   T
	valid  bool
}

func (q *queue[T]) step(push bool, item T, pop bool) {
	if q.valid = q.valid && !pop; !q.valid && len(q.stored) > 0 {
		q.head, q.stored, q.valid = q.stored[0], q.stored[1:], true
	}
	if push {
		q.stored = append(q.stored, item)
	}
}
