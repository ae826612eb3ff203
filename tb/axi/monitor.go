package axi

import (
	"fmt"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
	"github.com/toroid-hdl/toroid/tb/internal/history"
)

// Transaction is a finished burst.
type Transaction struct {
	Burst
	// Data is the bytes on each beat's own lanes, beat after beat.
	Data []byte
	// Valid says which of them count: in a write those with a strobe, and in a
	// read those that are not X or Z and came without an error. The others are 0.
	Valid []bool
	// Response is, for a read, the first error if there is one.
	Response Response
}

func (t Transaction) String() string {
	text := fmt.Appendf(nil, "%v, %v: ", t.Burst, t.Response)
	for i, b := range t.Data {
		if i < len(t.Valid) && !t.Valid[i] {
			text = append(text, "--"...)
		} else {
			text = fmt.Appendf(text, "%02x", b)
		}
	}
	return string(text)
}

// summary is what a log says of a transaction. Its data is that of the first beat.
type summary struct {
	burst    Burst
	response Response
	head     history.Head
}

func (s summary) String() string {
	return fmt.Sprintf("%v, %v: %s", s.burst, s.response, s.head.Text(s.burst.Beats*s.burst.Size))
}

func (t *Transaction) add(b byte, valid bool) {
	if !valid {
		b = 0
	}
	t.Data, t.Valid = append(t.Data, b), append(t.Valid, valid)
}

// Monitor checks the protocol on a port and drives nothing.
type Monitor struct {
	tracker *tracker
	deliver func(Transaction)
	count   int
	data    channel.Lanes
}

// NewMonitor starts a monitor. It passes each transaction to deliver, at the edge
// at which it finishes. deliver may be nil, and must not wait.
func NewMonitor(s *tb.Sim, port Port, deliver func(Transaction)) *Monitor {
	m := &Monitor{deliver: deliver}
	m.tracker = newTracker(s, port, m)
	s.Start("AXI monitor of "+port.name, m.tracker.run)
	return m
}

// LogTransactions has each burst written to [tb.Sim.Log] as it finishes.
func (m *Monitor) LogTransactions() { m.tracker.history.Logging = true }

// Waive turns off a rule for this model, by the name that its failure gives. The
// reports list it with the reason, which must not be empty.
func (m *Monitor) Waive(rule, reason string) { m.tracker.rules.Waive(rule, reason) }

// Count returns the number of transactions that have finished.
func (m *Monitor) Count() int { return m.count }

func (m *Monitor) opened(f *flight) {
	if m.deliver != nil {
		f.record = &Transaction{Burst: f.Burst, Data: make([]byte, 0, f.Beats*f.Size), Valid: make([]bool, 0, f.Beats*f.Size)}
	}
}

func (m *Monitor) wrote(f *flight, at span, beat *writeBeat) {
	for lane := at.lane; f.record != nil && lane < at.lane+at.n; lane++ {
		f.record.add(beat.data.Bytes[lane], beat.strobed(lane))
	}
}

func (m *Monitor) read(f *flight, at span, response Response) {
	if f.record == nil {
		return
	}
	m.data.Sample(m.tracker.port.reads.data)
	for lane := at.lane; lane < at.lane+at.n; lane++ {
		f.record.add(m.data.Bytes[lane], m.data.Known(lane) && !response.failed())
	}
}

func (m *Monitor) closed(f *flight) {
	if m.count++; f.record == nil {
		return
	}
	f.record.Response = f.response
	m.deliver(*f.record)
}

func (m *Monitor) edge(bool) {}
