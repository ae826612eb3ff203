package vpi

// #include "native/link.h"
import "C"

import (
	"slices"
	"unsafe"
)

// CoverOptions choose what a Verilator model counts. Icarus ignores them.
type CoverOptions struct {
	Lines, Toggles bool
	// Covers counts the design's cover statements.
	Covers bool
	// LeaveOut lists files in which nothing is counted, by base name. A * stands for any text.
	LeaveOut []string
}

func (o CoverOptions) on() bool { return o.Lines || o.Toggles || o.Covers }

// CoverTable says what a model's counters count. It is shared, and must not be changed.
type CoverTable struct {
	Files  []File
	Points []CoverPoint
}

// CoverPoint is a place in the source that a model counts: a block, a branch, a cover
// statement, or the bits of a signal. All its instances are one point.
type CoverPoint struct {
	// File is the index in [CoverTable.Files].
	File, Line, Column int
	// Name is the signal's, or a kind of block: "if", "else", "case", "block"...
	Name string
	// Lines are those of a block's statements.
	Lines []int `json:",omitempty"`
	// Counters of a block, one for each instance.
	Counters []int `json:",omitempty"`
	// Bits of a signal, once for each instance. A signal without a range has bit 0.
	Bits []CoverBit `json:",omitempty"`
	// Scalar says that the signal has no range.
	Scalar bool `json:",omitempty"`
	// Module is set for a cover statement, whose Name is its label, or "cover" if it has none.
	Module string `json:",omitempty"`
}

// CoverBit says where a bit's changes are counted.
type CoverBit struct {
	Index   int `json:"i"`
	Counter int `json:"c"`
	// Shared is how many instances add their changes, either way, to Counter.
	// If it is 0, Counter has the falls and the next one the rises.
	Shared int `json:"s,omitempty"`
}

// Toggled reports whether the bit has certainly both risen and fallen.
func (b CoverBit) Toggled(c Counters) bool {
	if b.Shared == 0 {
		return c.sinceStart(b.Counter) > 0 && c.sinceStart(b.Counter+1) > 0
	}
	return c.sinceStart(b.Counter) > uint32(b.Shared)
}

// Counters are a simulation's counts at one time.
type Counters struct {
	// Table is nil if the model counts nothing.
	Table           *CoverTable
	counts, atStart []uint32
}

// Total returns a count, modulo 2^32.
func (c Counters) Total(counter int) uint32 { return c.counts[counter] }

// sinceStart leaves out of a count what the initial blocks and the first values added to it.
func (c Counters) sinceStart(counter int) uint32 {
	if c.atStart == nil {
		return 0
	}
	return c.counts[counter] - c.atStart[counter]
}

// Counters copies the counts of a model that was built with [CoverOptions].
func (s *Sim) Counters() (Counters, error) {
	if s.coverTable == nil {
		return Counters{}, nil
	}
	if s.conn == nil {
		return Counters{}, s.err
	}
	return Counters{s.coverTable, s.counts(), s.countsAtStart}, nil
}

// counts works after the simulation has finished or failed too.
func (s *Sim) counts() []uint32 {
	s.link.op, s.link.arg[0] = C.TOROID_COUNTERS, 0
	s.conn.exchange()
	return slices.Clone(unsafe.Slice((*uint32)(s.link.reply_data), s.link.arg[0]))
}
