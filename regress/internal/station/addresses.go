package station

import (
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

// AcrossEachPower calls submit once for each power of two from 2^8 to the size of the address space, and waits for
// its commands. Over those rounds, each thing that submit stores lies across each power, or ends at the last.
// None may have more than 128 words, or it would reach the next.
func (r *Station[C]) AcrossEachPower(submit func()) {
	const least = 8
	width := bench.Stated(r.Sim, "AddrWidth")
	powers := width - least + 1
	for round := range powers {
		next := round
		r.Memory.Place = func(words int) uint64 {
			bit := least + next%powers
			if next++; bit < width {
				words = (words + 1) / 2
			}
			return 1<<bit - uint64(words)
		}
		for submit(); r.Running() > 0; {
			r.Domain.Cycles(1)
		}
	}
	r.Memory.Place = nil
	r.Board.Drain()
}

// OneBitApart stores AddrWidth + 1 keys, submits a command on each, and returns their number once all are done.
// Each key's address differs from the last in one bit, and each bit has its turn. The first few keys overlap, so all
// of their words must be the same.
func OneBitApart[C, K any](r *Station[C], store func() K, submit func(K)) int {
	width := bench.Stated(r.Sim, "AddrWidth")
	address := uint64(0x5555_5555_5555_5555) >> (64 - width)
	keys := make([]K, width+1)
	for bit := range keys {
		r.Memory.Place = func(int) uint64 { return address }
		keys[bit] = store()
		address ^= 1 << bit
	}
	r.Memory.Place = func(int) uint64 { return 0 }
	r.Memory.Append(nil) // The operands go far below the keys.
	r.Memory.Place = nil
	for _, key := range keys {
		submit(key)
	}
	r.Board.Drain()
	return len(keys)
}
