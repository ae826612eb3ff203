package vpi

// #include "native/link.h"
import "C"

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"
)

const (
	cellAlignment = 8 // Words in a cache line.
	headerWords   = C.sizeof_toroid_cell / 8
	// mirrorPeriod is how many wake-ups a cell stays mirrored without being read.
	mirrorPeriod = 256
)

// Value is a four-state value in little-endian words, as in VPI: a bit is 0 or
// 1 where B is clear, and Z or X where B is set, as A is clear or set.
type Value struct{ A, B []uint64 }

// Events is a set of the ways in which a cell can change.
type Events uint16

// The events. Rose and Fell are for cells of one bit, which became 1 or 0.
const (
	Rose    Events = C.TOROID_ROSE
	Fell    Events = C.TOROID_FELL
	Changed Events = C.TOROID_CHANGED
)

// Cell is the value of one signal, array element or parameter. The Values that
// its methods return are shared memory: they hold until the next Run.
type Cell struct {
	sim           *Sim
	link          *link
	header        *C.toroid_cell
	live, written Value
	mirrored      bool   // Every wake-up brings live up to date.
	read          uint64 // The wake-up at which live was last read.
	index, order  uint32
	planes        []uint64
	node          *Node
	element       int
}

// wordCell is how a cell of at most 64 bits begins.
type wordCell struct {
	header        C.toroid_cell
	live, written [2]uint64
}

func (c *Cell) word() *wordCell { return (*wordCell)(unsafe.Pointer(c.header)) }

// Attach makes a cell for a node. For an array, element counts from 0.
func (s *Sim) Attach(n *Node, element int) (*Cell, error) {
	if n.Scope || element < 0 || element >= max(n.Len, 1) {
		return nil, fmt.Errorf("%s has no value at element %d", n.Name, element)
	}
	words := (n.Width + 63) / 64
	size := (headerWords + C.TOROID_PLANES*words + cellAlignment - 1) &^ (cellAlignment - 1)
	if s.err == nil && size > C.TOROID_ARENA_WORDS-int(s.used) {
		s.err = errors.New("the signals in use pass the limit of 256 MiB, or about two million signals and array elements")
	}
	if s.err != nil {
		return nil, s.err
	}
	c := &Cell{sim: s, link: s.link, header: (*C.toroid_cell)(unsafe.Pointer(&s.link.arena[s.used])), index: s.used, order: s.cells}
	c.node, c.element = n, element
	c.planes = unsafe.Slice((*uint64)(unsafe.Pointer(&s.link.arena[s.used+headerWords])), C.TOROID_PLANES*words)
	c.header.words = C.uint32_t(words)
	c.live, c.written = c.value(C.TOROID_LIVE), c.value(C.TOROID_WRITTEN)
	s.used += uint32(size)
	s.cells++
	return c, s.request(C.TOROID_ATTACH, uint64(c.index), n.id, uint64(element), s.conn.adopt(c))
}

func (c *Cell) plane(which int) []uint64 {
	words := int(c.header.words)
	return c.planes[which*words : (which+1)*words : (which+1)*words]
}

func (c *Cell) value(which int) Value { return Value{c.plane(which), c.plane(which + 1)} }

// Live returns the value now. A cell that is read often comes with each
// wake-up; any other costs an exchange.
func (c *Cell) Live() (*Value, error) {
	if !c.mirrored {
		return &c.live, c.fetch()
	}
	c.read = c.sim.wakes
	return &c.live, nil
}

func (c *Cell) fetch() error {
	s := c.sim
	if c.read == s.wakes {
		return nil
	}
	if !c.node.Parameter && c.node.Direction != Input && s.start() != nil {
		return s.err
	}
	if c.read != 0 && s.wakes-c.read < mirrorPeriod && s.err == nil {
		c.mirrored = true
		s.mirrored = append(s.mirrored, c)
		c.header.next_mirrored, s.link.first_mirrored = s.link.first_mirrored, C.uint32_t(c.index)
	}
	c.read = s.wakes
	return s.request(C.TOROID_FETCH, uint64(c.index))
}

func (s *Sim) pruneMirrored() {
	s.link.first_mirrored = 0
	s.mirrored = slices.DeleteFunc(s.mirrored, func(c *Cell) bool {
		if c.mirrored = s.wakes-c.read < mirrorPeriod; c.mirrored {
			c.header.next_mirrored, s.link.first_mirrored = s.link.first_mirrored, C.uint32_t(c.index)
		}
		return !c.mirrored
	})
}

// Sampled returns the value just before the current step. It is for use when
// the simulation is not [Sim.AtStart], and has none for a cell that was
// attached after the step began.
func (c *Cell) Sampled() (Value, bool) {
	return c.value(C.TOROID_SAMPLED), c.order < uint32(c.sim.link.sampled_cells)
}

// Written returns the bits that writes have given the cell so far. Change them,
// then call Write or WriteMasked.
func (c *Cell) Written() *Value { return &c.written }

// Write queues a write of all the Written bits.
func (c *Cell) Write() { c.queue(C.TOROID_WRITE_ALL) }

// WriteWord is the short way to write a number to a cell of at most 64 bits.
func (c *Cell) WriteWord(value uint64) {
	w := c.word()
	w.written[0], w.written[1] = value, 0
	c.Write()
}

// LiveWord is the short way to read a cell of at most 64 bits. It returns false
// if that needs Live, or if a bit is X or Z.
func (c *Cell) LiveWord() (uint64, bool) {
	if !c.mirrored {
		return 0, false
	}
	c.read = c.sim.wakes
	w := c.word()
	return w.live[0], w.live[1] == 0
}

// WriteWords is WriteWord for a cell of any width. It takes all of the cell's words.
func (c *Cell) WriteWords(words []uint64) {
	a, b := c.written.A[:len(words)], c.written.B[:len(words)]
	for i, word := range words {
		a[i], b[i] = word, 0
	}
	c.Write()
}

// LiveWords is LiveWord for a cell of any width. It reads into dst[:0].
func (c *Cell) LiveWords(dst []uint64) ([]uint64, bool) {
	if !c.mirrored {
		return nil, false
	}
	c.read, dst = c.sim.wakes, dst[:0]
	var unknown uint64
	b := c.live.B[:len(c.live.A)]
	for i, word := range c.live.A {
		dst, unknown = append(dst, word), unknown|b[i]
	}
	return dst, unknown == 0
}

// WriteMasked queues a write of some of the Written bits. It returns the mask,
// in which the caller sets those.
func (c *Cell) WriteMasked() []uint64 {
	mask := c.plane(C.TOROID_MASK)
	if c.header.queued&C.TOROID_WRITE_MASKED == 0 {
		clear(mask)
	}
	c.queue(C.TOROID_WRITE_MASKED)
	return mask
}

// Force queues a force of the cell to v. Its node must be Forceable.
func (c *Cell) Force(v Value) {
	forced := c.value(C.TOROID_FORCED)
	copy(forced.A, v.A)
	copy(forced.B, v.B)
	c.queue(C.TOROID_FORCE)
	c.header.queued &^= C.TOROID_RELEASE
}

// Release queues the end of a force. Its node must be Forceable.
func (c *Cell) Release() { c.queue(C.TOROID_RELEASE) }

func (c *Cell) queue(action C.uint16_t) {
	h, l := c.header, c.link
	queued := h.queued
	if queued == 0 {
		h.next_queued, l.first_queued = l.first_queued, C.uint32_t(c.index)
	}
	h.queued = queued | action
}

// Watch sets the events for which Run returns. Values are compared whenever the
// design comes to rest, so a glitch of no duration is not an event.
func (c *Cell) Watch(events Events) error {
	s, was := c.sim, c.header.watch
	c.header.watch = C.uint16_t(events)
	switch {
	case (was == 0) == (events == 0):
		return nil
	case events == 0:
		c.header.events = 0
		s.watched = slices.DeleteFunc(s.watched, func(w *Cell) bool { return w == c })
	default:
		s.watched = append(s.watched, c)
	}
	s.link.first_watched = 0
	for _, w := range s.watched {
		w.header.next_watched, s.link.first_watched = s.link.first_watched, C.uint32_t(w.index)
	}
	if events == 0 {
		return nil
	}
	if err := s.start(); err != nil {
		return err
	}
	_, err := c.Live() // What the next value is compared with.
	if err == nil {
		s.conn.watching(c)
	}
	return err
}

// TakeEvents returns the watched events that ended the last Run, once.
func (c *Cell) TakeEvents() Events {
	events := c.header.events
	c.header.events = 0
	return Events(events)
}
