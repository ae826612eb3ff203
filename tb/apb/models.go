package apb

import (
	"cmp"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
	"github.com/toroid-hdl/toroid/tb/internal/word"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// Monitor checks the protocol on a port and drives nothing.
type Monitor struct{ model }

// NewMonitor starts a monitor. It passes each transfer to deliver, at the edge at which it ends. deliver may be nil, and must not wait.
func NewMonitor(s *tb.Sim, port Port, deliver func(Transfer)) *Monitor {
	t := newTracker(s, port)
	t.Monitor(t.sample, deliver)
	return &Monitor{model{t}}
}

// Manager reads and writes through a port, a word in each transfer. It has the methods of [tb.Registers].
// Calls from several tasks go out in their order, from the next clock edge on. One made during a reset waits for its end.
type Manager struct {
	model
	word.Access
	queue *word.Queue
	pace  stream.Pace
}

// NewManager starts a manager on a port at which the design is the subordinate.
func NewManager(s *tb.Sim, port Port) *Manager {
	t := newTracker(s, port)
	handshake.RequireInput(s, port.sel, "Manager", "Memory")
	m := &Manager{model: model{t}, queue: word.NewQueue(t.Checker)}
	m.Access = word.NewAccess(m.queue)
	t.Run("manager", m.rest, m.edge)
	return m
}

// SetPace sets the gaps before transfers.
func (m *Manager) SetPace(pace stream.Pace) { m.pace = pace }

func (m *Manager) rest() {
	p := &m.tracker.port
	for _, g := range []*tb.Signal{p.sel, p.enable, p.write, p.prot, p.bus.Lanes} {
		handshake.Put(g, 0)
	}
	m.queue.Idle()
}

func (m *Manager) edge() {
	t, p := m.tracker, &m.tracker.port
	inReset, busy := t.Domain.InReset(), m.queue.Open() > 0
	if transfer, ended := t.sample(inReset); ended {
		m.queue.Answer(transfer)
	}
	switch m.queue.Edge(inReset); {
	case t.open:
		p.enable.Set(1)
	case !inReset && m.queue.Waiting() && (m.pace == nil || m.pace()):
		next := m.queue.Send()
		if !next.Write {
			next.Lanes = 0
		}
		p.sel.Set(1)
		p.enable.Set(0)
		p.write.SetBool(next.Write)
		handshake.Put(p.bus.Lanes, uint64(next.Lanes))
	case busy:
		m.rest()
	}
}

// Memory is a subordinate that stores what is written to it. The methods of its Storage are a back door, and a reset keeps the contents.
type Memory struct {
	model
	*axi.Storage
	store *word.Store
	pace  stream.Pace
}

// NewMemory starts a memory on a port at which the design is the manager. With a nil storage, it has one of its own.
func NewMemory(s *tb.Sim, port Port, storage *axi.Storage) *Memory {
	t := newTracker(s, port)
	handshake.RequireInput(s, cmp.Or(port.ready, port.bus.ReadData), "Memory", "Manager")
	m := &Memory{model: model{t}, Storage: cmp.Or(storage, &axi.Storage{})}
	m.store = word.NewStore(t.Checker, m.Storage)
	t.Run("memory", func() { m.drive(false) }, func() {
		t.sample(t.Domain.InReset())
		m.drive(t.open && (m.pace == nil || m.pace()))
	})
	return m
}

func (m *Memory) drive(answer bool) {
	p := &m.tracker.port
	handshake.PutBool(p.ready, answer)
	handshake.PutBool(p.fault, answer && m.store.Serve(m.tracker.request))
	if !answer {
		m.store.Idle()
	}
}

// SetPace sets the wait states.
func (m *Memory) SetPace(pace stream.Pace) {
	if m.tracker.port.ready == nil && pace != nil {
		m.tracker.Sim.Failf("%s has no pready, so its memory cannot wait", m.tracker.Name)
	}
	m.pace = pace
}

// SetError makes each transfer that touches the n bytes from addr end with PSLVERR. It is then neither stored nor read.
func (m *Memory) SetError(addr, n uint64) { m.store.SetError(addr, n, m.tracker.port.fault) }
