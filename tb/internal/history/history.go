// Package history keeps a bus model's latest transactions for a failure to show, and logs them if it is asked to.
package history

import (
	"fmt"
	"strings"

	"github.com/toroid-hdl/toroid/tb"
)

// Kept is how many transactions a history holds. They are not copied, so a model must not reuse them sooner.
const Kept = 4

const maxShown = 120 // Bytes of one transaction in a failure.

// History is that of one port. It makes no text until one is wanted, so recording allocates nothing.
type History[T any] struct {
	// Logging has each transaction logged as it finishes.
	Logging bool

	sim   *tb.Sim
	port  string
	count uint
	items [Kept]T
	times [Kept]tb.Time
}

// New returns an empty history.
func New[T any](s *tb.Sim, port string) *History[T] {
	h := &History[T]{sim: s, port: port}
	s.Recall(func(yield func(tb.Time, string) bool) {
		for i := h.count - min(h.count, Kept); i < h.count; i++ {
			text := fmt.Sprintf("%+v", h.items[i%Kept])
			if len(text) > maxShown {
				text = strings.ToValidUTF8(text[:maxShown], "") + "..."
			}
			if !yield(h.times[i%Kept], port+": "+text) {
				return
			}
		}
	})
	return h
}

// Add records a transaction that finishes now.
func (h *History[T]) Add(item T) {
	at := h.count % Kept
	h.items[at], h.times[at], h.count = item, h.sim.Now(), h.count+1
	if h.Logging {
		h.sim.Log().Info(fmt.Sprintf("%+v", h.items[at]), "port", h.port)
	}
}

// Head is the start of a transaction's data.
type Head struct {
	bytes [16]byte
	kept  int
}

// HeadOf copies the first bytes of data.
func HeadOf(data []byte) (h Head) {
	h.kept = copy(h.bytes[:], data)
	return h
}

// Text writes the bytes in hexadecimal, with a mark if there were more than these in all.
func (h Head) Text(all int) string {
	if all > h.kept {
		return fmt.Sprintf("%x...", h.bytes[:h.kept])
	}
	return fmt.Sprintf("%x", h.bytes[:h.kept])
}
