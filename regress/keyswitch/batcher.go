package keyswitch

import (
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
)

// Why a batch closes.
const (
	staysOpen = iota - 1
	bySize
	byKey
	byMulAdd
	byFlush
	byEarlierFlush
	alone // it is a MulAdd
)

// A batcher follows, from the unit's inputs, the rules by which it takes commands.
type batcher struct {
	valid, mulAdd, keyAddress, flush, doneValid, doneReady *tb.Signal

	full int
	batch
}

type batch struct {
	size            int // its commands that are not done
	key             uint64
	closed, flushed bool
}

func newBatcher(s *tb.Sim) *batcher {
	return &batcher{
		valid: s.Signal("cmd_valid_i"), mulAdd: s.Signal("cmd_muladd_i"), keyAddress: s.Signal("cmd_key_addr_i"),
		flush: s.Signal("flush_i"), doneValid: s.Signal("done_valid_o"), doneReady: s.Signal("done_ready_i"),
		full: bench.Stated(s, "Batch"),
	}
}

func (b *batcher) reset() { b.batch = batch{} }

// step follows one edge. It returns whether a command must be taken at it, and why the batch closes.
func (b *batcher) step() (taken bool, reason int) {
	if b.closed {
		if b.doneValid.Bool() && b.doneReady.Bool() {
			b.size--
		}
		if b.size == 0 {
			b.reset()
		}
		return false, staysOpen
	}
	reason = staysOpen
	switch open, offered := b.size > 0, b.valid.Bool(); {
	case open && offered && b.mulAdd.Bool():
		reason = byMulAdd
	case open && offered && b.keyAddress.Uint() != b.key:
		reason = byKey
	case offered:
		taken, b.size, b.key, b.flushed = true, b.size+1, b.keyAddress.Uint(), b.flushed || b.flush.Bool()
		if b.mulAdd.Bool() {
			reason = alone
		} else if b.size == b.full {
			reason = bySize
		}
	case open && b.flush.Bool():
		reason = byFlush
	case b.flushed:
		reason = byEarlierFlush
	}
	b.closed = reason != staysOpen
	return taken, reason
}
