package axi

import (
	"github.com/toroid-hdl/toroid/internal/sys/fifo"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
	"github.com/toroid-hdl/toroid/tb/internal/history"
)

// flight is a burst whose address has been accepted.
type flight struct {
	Burst
	replyID  uint64 // What BID or RID will be.
	moved    int    // Beats of data so far.
	response Response
	head     history.Head
	answered bool // A write has had its response before its data, which only a waiver allows.

	piece  *piece       // For a Manager.
	due    uint64       // For a Memory: the first cycle in which it may offer a response.
	fault  Response     // For a Memory: what it will answer to a write.
	record *Transaction // For a Monitor.
}

type writeBeat struct {
	data    channel.Lanes
	strobes channel.Bits // Nil if the port has none.
	last    bool
}

func (w *writeBeat) strobed(lane int) bool { return w.strobes == nil || w.strobes.Has(lane) }

// ledger is the state of the writes, or of the reads.
type ledger struct {
	flights  fifo.Buffer[*flight] // In address order.
	offered  Burst                // On the address channel.
	answered *flight              // The flight on the response channel, if any,
	response Response             // and what that says.
}

// oldest returns the flight that a response with this ID is for, or nil.
func (l *ledger) oldest(id uint64) *flight {
	for i := range l.flights.Len() {
		if f := l.at(i); f.replyID == id && !f.answered {
			return f
		}
	}
	return nil
}

func (l *ledger) at(i int) *flight { return *l.flights.At(i) }

func (l *ledger) remove(f *flight) {
	i := 0
	for l.at(i) != f {
		i++
	}
	for ; i > 0; i-- {
		*l.flights.At(i) = l.at(i - 1)
	}
	l.flights.Pop()
}

// spares keeps values for reuse, so that a steady flow allocates nothing.
type spares[T any] struct{ fifo.Buffer[*T] }

func (s *spares[T]) take() *T {
	if s.Len() == 0 {
		return new(T)
	}
	return s.Pop()
}
