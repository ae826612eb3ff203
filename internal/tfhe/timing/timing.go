// Package timing estimates the cycles that the processor takes for a program, without simulating it.
//
// It follows the scheduler pass by pass, and gives each unit's batches their times by formula.
// The processor has its default parameters, and a memory that only delays.
package timing

import (
	"math"
	"math/bits"

	"github.com/toroid-hdl/toroid/refmodel"
)

const never = math.MaxInt

// The processor's constants, and the cycles that its ports add.
const (
	keyBusWords   = 16
	wordsInFlight = 256 // that a client may have asked for
	fetchAhead    = 8   // instructions
	burst         = 16  // words
	readDelay     = 8   // from a unit's first request to its first word, beyond the memory's latency and the burst
	writeDelay    = 10  // from its last write to the response, likewise
	passDelay     = 6   // in a pass of the scheduler, beyond one for each instruction
)

// A Machine is the processor for a parameter set, and the latency of its memory in cycles.
type Machine struct {
	refmodel.Params
	Lanes, Latency int
}

func log2(x int) int { return bits.Len(uint(x - 1)) }

// beats returns those in a polynomial.
func (m Machine) beats() int { return m.Degree() / m.Lanes }

// stepLatency is latency_pkg::rotation_step, with the default transform or with the paper's.
func (m Machine) stepLatency(shifts bool) int {
	const add, multiply, shift, ram = 3, 13, 6, 2
	ranks, levels, rows := log2(m.Degree()), m.Gadget().Levels(), m.GLWEDim()+1
	general := ranks // the ranks that have multipliers
	if shifts {
		general = ranks / 6
	}
	ntt := general*(1+multiply) + (ranks-general)*shift + ranks*add + m.beats() - 1 + log2(m.beats())*ram
	product := levels + 4 + 2*ntt + m.GLWEDim()*m.beats() + 1 + ram + multiply + log2(levels*rows)*add
	if shifts && m.Modulus() == refmodel.Native {
		product += 2
	}
	return product + m.beats() + ram + 2 + 2*add + 4
}

func (m Machine) busWords() int { return min(keyBusWords, m.Degree()) }

// Batch is latency_pkg::processor_batch.
func (m Machine) Batch() int {
	rows := m.GLWEDim() + 1
	keyWords := m.Lanes * max(m.Gadget().Levels()*rows*rows, m.SwitchGadget().Levels()*m.GLWEDim()) / rows
	return 1 + max(keyWords/m.busWords(), m.stepLatency(false)/(rows*m.beats()))
}

func (m Machine) window() int { return 1 << log2(12*m.Batch()) }

// round returns the cycles from a request until its room is free again.
func (m Machine) round() int { return m.Latency + readDelay + 2*burst - 4 }

// stream returns the cycles that a client takes to move some beats, once the first is moving.
func (m Machine) stream(beats int) int {
	full := (beats - 1) / wordsInFlight
	return beats + full*max(m.round()-wordsInFlight, 0)
}

// readLatency returns the cycles from the first request for some words to the first of them.
func (m Machine) readLatency(words int) int { return m.Latency + readDelay + min(words, burst/2) }

func (m Machine) writeLatency(words int) int { return m.Latency + writeDelay + min(words, burst/2) }
