// Package handshake holds what the models of every bus share: rules that a user may waive
// by name, writes to optional signals, and the choice of when READY waits for VALID.
package handshake

import (
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/tb"
)

// Rule is one demand of a protocol. Users' code holds its Name, so that stays.
type Rule struct{ Name, Text string }

// Label is the last line of a failure.
func (r *Rule) Label() string { return "rule: " + r.Name }

// The rules of every valid/ready stream.
var (
	ValidHeld   = &Rule{"valid-held", "VALID must stay high until READY"}
	PayloadHeld = &Rule{"payload-held", "the payload must not change while VALID waits for READY"}
	ValidFirst  = &Rule{"valid-first", "VALID must not wait for READY"}

	StreamRules = []*Rule{ValidHeld, PayloadHeld, ValidFirst}
)

// Book is the rules that one model applies to its port.
type Book struct {
	sim           *tb.Sim
	port          string
	rules, waived []*Rule
}

// NewBook returns a book in which no rule is waived.
func NewBook(s *tb.Sim, port string, rules []*Rule) *Book {
	return &Book{sim: s, port: port, rules: rules}
}

// Waive turns a rule off, and records that in the test's result.
func (b *Book) Waive(name, reason string) {
	i := slices.IndexFunc(b.rules, func(r *Rule) bool { return r.Name == name })
	if i < 0 {
		var names []string
		for _, r := range b.rules {
			names = append(names, r.Name)
		}
		b.sim.Failf("%s has no rule %q to waive\nits rules are %s", b.port, name, strings.Join(names, ", "))
	}
	if strings.TrimSpace(reason) == "" {
		b.sim.Failf("the waiver of %s on %s gives no reason", name, b.port)
	}
	b.waived = append(b.waived, b.rules[i])
	b.sim.RecordWaiver(name+" on "+b.port, reason)
}

// Applies reports whether a rule has not been waived.
func (b *Book) Applies(r *Rule) bool { return !slices.Contains(b.waived, r) }
