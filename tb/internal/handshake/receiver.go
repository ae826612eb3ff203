package handshake

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/toroid-hdl/toroid/tb"
)

// Suspect is how many cycles READY must have waited for a failure to mention it.
const Suspect = 8

// Receiver decides when the READY of one channel waits for its VALID. A wait has
// no end but VALID: to give up would let a design that waits for READY pass.
type Receiver struct {
	// Waits says that READY waits before the next transfer.
	Waits bool
	// Idle counts the cycles for which it has.
	Idle int

	book         *Book
	valid, ready *tb.Signal
	manner       manner
	gap          bool // VALID has been low since the last transfer.
	random       *rand.Rand
	coins        uint64 // Random bits, below a leading 1.
}

// NewReceiver returns a receiver whose READY does not wait.
func NewReceiver(book *Book, valid, ready *tb.Signal) Receiver {
	return Receiver{book: book, valid: valid, ready: ready}
}

// Follow takes its manner from a pace.
func (r *Receiver) Follow(pace func() bool) {
	if r.manner = mannerOf(pace); r.ready == nil {
		r.manner = never
	}
	if r.manner == sometimes && r.random == nil {
		r.random = r.book.sim.Rand("waits of " + r.ready.Name())
	}
	r.Idle = 0
	r.choose()
}

func (r *Receiver) choose() {
	if r.manner != sometimes {
		r.Waits = r.manner == always
		return
	}
	if r.coins <= 1 {
		r.coins = r.random.Uint64() | 1<<63
	}
	r.Waits, r.coins = r.coins&1 == 1, r.coins>>1
}

// Allows takes the handshake of a clock edge, and reports whether READY may be
// high in the cycle that follows.
func (r *Receiver) Allows(stalled, moved bool) bool {
	return r.manner == never || r.allows(stalled, moved)
}

func (r *Receiver) allows(stalled, moved bool) bool {
	// The next VALID cannot be seen at the edge of a transfer, so to wait for it costs a
	// cycle. A random pace spares an unbroken flow that, and so keeps its stated rate.
	flowing := moved && !r.gap && r.manner == sometimes
	if moved {
		r.gap = false
		r.choose()
	} else if !stalled {
		r.gap = true
	}
	if r.Waits && len(r.book.waived) > 0 {
		r.Waits = r.book.Applies(ValidFirst)
	}
	if !r.Waits || stalled || flowing {
		r.Idle = 0
		return true
	}
	r.Idle++
	return false
}

// Hint says that READY has long been waiting, or is empty.
func (r *Receiver) Hint() string { return HintOf(r) }

// HintOf is one hint for all the receivers of a port.
func HintOf(receivers ...*Receiver) string {
	var waits []string
	for _, r := range receivers {
		if r.Idle >= Suspect {
			waits = append(waits, Wait(r.ready, r.valid, r.Idle))
		}
	}
	if waits == nil {
		return ""
	}
	return Hint(strings.Join(waits, ", and "), ValidFirst)
}

// Wait words how long a READY has waited.
func Wait(ready, valid *tb.Signal, cycles int) string {
	return fmt.Sprintf("%s has waited %d cycles for %s", ready, cycles, valid)
}

// Hint words a wait that may be why a test has failed. From outside, a design
// that waits for READY looks like one that has nothing to send.
func Hint(wait string, rule *Rule) string {
	return fmt.Sprintf("%s, which is legal\nif the design has something to send, it breaks the rule %s: %s", wait, rule.Name, rule.Text)
}
