// Package apb models the Advanced Peripheral Bus, from APB2 to APB4: a [Manager], a [Memory] and a passive [Monitor].
//
// Every model checks the protocol on its port. It fails the test on a broken rule, and on a transfer that is
// unfinished at the end. Each is a child of the task that makes it, and ends with that task.
package apb

import (
	"errors"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
	"github.com/toroid-hdl/toroid/tb/internal/word"
)

// Transfer is one word that was read or written.
type Transfer = word.Transfer

// ErrSubordinate is the error of a transfer that ended with PSLVERR.
var ErrSubordinate = errors.New("PSLVERR")

// Port is the signals of an APB interface, from [Bind].
type Port struct {
	bus                                    word.Bus
	sel, enable, write, ready, fault, prot *tb.Signal
}

// Bind finds a port by its prefix, as [tb.Bundle] describes. It needs PSEL, PENABLE, PWRITE, PADDR, and data of
// 8, 16, 32 or 64 bits. PREADY, PSLVERR, PSTRB, PPROT and one of PWDATA and PRDATA may be absent.
func Bind(s *tb.Sim, domain tb.Domain, prefix string) Port {
	b := s.Bundle(prefix)
	optional := func(member string) *tb.Signal { g, _ := b.Find(member); return g }
	p := Port{
		sel: b.Signal("psel"), enable: b.Signal("penable"), write: b.Signal("pwrite"),
		ready: optional("pready"), fault: optional("pslverr"), prot: optional("pprot"),
		bus: word.Bus{
			Name: prefix, Protocol: "APB", Domain: domain,
			Addr: b.Signal("paddr"), WriteData: optional("pwdata"), ReadData: optional("prdata"), Lanes: optional("pstrb"),
		},
	}
	if prefix == "" {
		p.bus.Name = "APB"
	}
	p.bus.Validate(s, p.sel, p.enable, p.write, p.ready, p.fault)
	return p
}

var (
	setupFirst    = &handshake.Rule{Name: "setup-first", Text: "PENABLE must be low in the first cycle of a transfer"}
	accessFollows = &handshake.Rule{Name: "access-follows", Text: "PSEL and PENABLE must be high from the second cycle of a transfer until PREADY"}
	readStrobes   = &handshake.Rule{Name: "read-strobes", Text: "PSTRB must be low in a read"}
)

// tracker follows the transfers on a port, and checks them. Every model has one.
type tracker struct {
	*word.Checker
	port Port
	// open is set from a transfer's setup until its end.
	open    bool
	request Transfer
	prot    uint64
}

func newTracker(s *tb.Sim, port Port) *tracker {
	t := &tracker{Checker: word.NewChecker(s, port.bus, setupFirst, accessFollows, readStrobes), port: port}
	s.AtVerdict(func() { t.Require(!t.open, port.sel, word.Finished) })
	return t
}

// sample looks at one clock edge, and returns the transfer that ends at it, if any.
func (t *tracker) sample(inReset bool) (_ Transfer, ended bool) {
	p := &t.port
	if selected := !inReset && t.High(p.sel); !selected {
		t.Require(inReset || !t.open, p.sel, accessFollows)
		t.open = false
		return Transfer{}, false
	}
	write, lanes := t.High(p.write), uint8(t.Control(t.Lanes, uint64(t.AllLanes())))
	if !write {
		t.Require(t.Lanes == nil || lanes == 0, t.Lanes, readStrobes)
		lanes = t.AllLanes()
	}
	now, prot, enabled := t.Request(write, lanes), t.Control(p.prot, 0), t.High(p.enable)
	if !t.open {
		t.Require(!enabled, p.enable, setupFirst)
		t.open, t.request, t.prot = true, now, prot
		return Transfer{}, false
	}
	t.Require(enabled, p.enable, accessFollows)
	t.RequireSame(t.request, now, p.write)
	t.Require(prot == t.prot, p.prot, word.RequestHeld)
	if !enabled || t.Control(p.ready, 1) == 0 {
		return Transfer{}, false
	}
	t.open = false
	if t.High(p.fault) {
		return t.Finish(now, ErrSubordinate), true
	}
	return t.Finish(now, nil), true
}

// model has the methods that all the models share.
type model struct{ tracker *tracker }

// Waive turns off a rule for this model, by the name that its failure gives. The
// reports list it with the reason, which must not be empty.
func (m model) Waive(rule, reason string) { m.tracker.Rules.Waive(rule, reason) }

// Count returns the number of transfers that have ended.
func (m model) Count() int { return m.tracker.Count }

// LogTransactions has each transfer written to [tb.Sim.Log] as it ends.
func (m model) LogTransactions() { m.tracker.History.Logging = true }
