package wishbone

import (
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
	"github.com/toroid-hdl/toroid/tb/internal/word"
)

var (
	strobeInCycle = &handshake.Rule{Name: "strobe-in-cycle", Text: "STB may be high only while CYC is"}
	cycleHeld     = &handshake.Rule{Name: "cycle-held", Text: "CYC must stay high until every request has its response"}
	oneResponse   = &handshake.Rule{Name: "one-response", Text: "only one of ACK, ERR and RTY may be high"}
	afterRequest  = &handshake.Rule{Name: "response-after-request", Text: "a response must answer a request"}
)

// tracker follows the transfers on a port, and checks them. Every model has one.
type tracker struct {
	*word.Checker
	port Port
	// waiting is set if the last edge saw request, and that was not taken. A classic request is taken by its response.
	waiting bool
	request Transfer
	// taken has the pipelined requests that lack a response.
	taken []Transfer
}

func newTracker(s *tb.Sim, port Port) *tracker {
	t := &tracker{Checker: word.NewChecker(s, port.bus, strobeInCycle, cycleHeld, oneResponse, afterRequest), port: port}
	s.AtVerdict(func() { t.Require(!t.waiting && len(t.taken) == 0, port.cyc, word.Finished) })
	return t
}

// sample looks at one clock edge, and returns the transfer that ends at it, if any.
func (t *tracker) sample(inReset bool) (_ Transfer, ended bool) {
	p := &t.port
	if inReset {
		t.waiting, t.taken = false, nil
		return Transfer{}, false
	}
	answered, err := t.response()
	cycle, strobe := t.High(p.cyc), t.High(p.stb)
	t.Require(cycle || !strobe, p.stb, strobeInCycle)
	if !cycle {
		t.Require(!t.waiting && len(t.taken) == 0, p.cyc, cycleHeld)
		t.waiting, t.taken, strobe = false, nil, false
	}
	t.Require(strobe || !t.waiting, p.stb, word.RequestHeld)
	if strobe {
		now := t.Request(t.High(p.we) || t.ReadData == nil && p.we == nil, uint8(t.Control(t.Lanes, uint64(t.AllLanes()))))
		if t.waiting {
			t.RequireSame(t.request, now, p.we)
		}
		t.request = now
	}
	took := strobe && (p.pipelined && !t.High(p.stall) || !p.pipelined && answered != nil)
	if t.waiting = strobe && !took; took {
		t.taken = append(t.taken, t.request)
	}
	if t.Require(answered == nil || len(t.taken) > 0, answered, afterRequest); answered == nil || len(t.taken) == 0 {
		return Transfer{}, false
	}
	oldest := t.taken[0]
	t.taken = t.taken[1:]
	return t.Finish(oldest, err), true
}

// response returns the signal that ends a transfer at this edge, or nil, and the error that it stands for.
func (t *tracker) response() (signal *tb.Signal, err error) {
	for i, g := range [...]*tb.Signal{t.port.ack, t.port.err, t.port.rty} {
		if t.High(g) {
			t.Require(signal == nil, g, oneResponse)
			signal, err = g, [...]error{nil, ErrSubordinate, ErrRetry}[i]
		}
	}
	return signal, err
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
