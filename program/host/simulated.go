package host

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/tb"
)

const (
	period     = 2 * tb.NS
	chunkWords = 1 << 13
	// simulatedWords is the size of the memory, of which only what is written takes room.
	simulatedWords = math.MaxUint32
)

// simulated is the Device behind a Driver.
type simulated struct {
	*Driver
	latency  int // the memory's
	finished int // instructions, at the last look; −1 before that
}

func (s *simulated) ReadRegister(offset int) (uint32, error) {
	return s.Registers.Read32(uint64(offset)), nil
}

func (s *simulated) WriteRegister(offset int, value uint32) error {
	if uint64(offset) == registers.Control {
		s.finished = -1
	}
	s.Registers.Write32(uint64(offset), value)
	return nil
}

func (s *simulated) Memory() (base uint64, words int) { return s.base, simulatedWords }

// each calls move with the parts of some words of memory, and their addresses.
func (s *simulated) each(offset int, words []uint64, move func(address uint64, part []uint64)) error {
	if offset < 0 || len(words) > simulatedWords-offset {
		return fmt.Errorf("%d words from word %d pass the memory's %d", len(words), offset, simulatedWords)
	}
	for part := range slices.Chunk(words, chunkWords) {
		move(s.base+8*uint64(offset), part)
		offset += len(part)
	}
	return nil
}

func (s *simulated) ReadMemory(offset int, words []uint64) error {
	return s.each(offset, words, func(address uint64, part []uint64) {
		bytes := s.Data.Read(address, 8*len(part))
		for i := range part {
			part[i] = binary.LittleEndian.Uint64(bytes[8*i:])
		}
	})
}

func (s *simulated) WriteMemory(offset int, words []uint64) error {
	var bytes []byte
	return s.each(offset, words, func(address uint64, part []uint64) {
		bytes = bytes[:0]
		for _, word := range part {
			bytes = binary.LittleEndian.AppendUint64(bytes, word)
		}
		s.Data.Write(address, bytes)
	})
}

// Idle waits for some cycles. The simulation fails if no instruction finishes in several times what two batches take.
func (s *simulated) Idle() {
	poll := 50_000
	if !traits.Of(s.sim.Simulator()).Native {
		poll = 500
	}
	read := func(register uint64) int { return int(s.Registers.Read32(register)) }
	if finished := read(registers.Finished); finished > s.finished {
		n, k, degree, window := read(registers.LWEDim), read(registers.GLWEDim), read(registers.Degree), read(registers.Window)
		batch := read(registers.Batch) * (2*(n+1)*(k+1)*degree/read(registers.Lanes) + 12*(k*degree+degree+n))
		patience := tb.Time(min(float64(10_000+window*window+4*batch)*(1+float64(s.latency)/100), math.MaxInt64/8/float64(period)))
		s.finished = finished
		s.sim.SetTimeLimit(s.sim.Now() + (patience+tb.Time(2*poll))*period)
	}
	s.Wait(poll)
}
