package wishbone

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
// On a pipelined port it makes a request in every cycle that it can. It does not repeat a transfer that ends with RTY.
type Manager struct {
	model
	word.Access
	queue *word.Queue
	pace  stream.Pace
}

// NewManager starts a manager on a port at which the design is the subordinate.
func NewManager(s *tb.Sim, port Port) *Manager {
	t := newTracker(s, port)
	handshake.RequireInput(s, port.cyc, "Manager", "Memory")
	m := &Manager{model: model{t}, queue: word.NewQueue(t.Checker)}
	m.Access = word.NewAccess(m.queue)
	t.Run("manager", m.rest, m.edge)
	return m
}

// SetPace sets the gaps before requests.
func (m *Manager) SetPace(pace stream.Pace) { m.pace = pace }

func (m *Manager) rest() {
	p := &m.tracker.port
	p.cyc.SetBool(len(m.tracker.taken) > 0)
	for _, g := range []*tb.Signal{p.stb, p.we, p.bus.Lanes} {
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
	case t.waiting:
	case !inReset && m.queue.Waiting() && (m.pace == nil || m.pace()):
		next := m.queue.Send()
		p.cyc.Set(1)
		p.stb.Set(1)
		handshake.PutBool(p.we, next.Write)
		handshake.Put(p.bus.Lanes, uint64(next.Lanes))
	case busy:
		m.rest()
	}
}

// Memory is a subordinate that stores what is written to it. The methods of its Storage are a back door, and a reset
// keeps the contents. It answers a request in the next cycle, unless its pace pauses.
type Memory struct {
	model
	*axi.Storage
	store *word.Store
	pace  stream.Pace
}

// NewMemory starts a memory on a port at which the design is the manager. With a nil storage, it has one of its own.
func NewMemory(s *tb.Sim, port Port, storage *axi.Storage) *Memory {
	t := newTracker(s, port)
	handshake.RequireInput(s, port.ack, "Memory", "Manager")
	m := &Memory{model: model{t}, Storage: cmp.Or(storage, &axi.Storage{})}
	m.store = word.NewStore(t.Checker, m.Storage)
	t.Run("memory", m.drive, func() {
		t.sample(t.Domain.InReset())
		m.drive()
	})
	return m
}

func (m *Memory) goes() bool { return m.pace == nil || m.pace() }

func (m *Memory) drive() {
	t, p := m.tracker, &m.tracker.port
	next, due := t.request, t.waiting && !p.pipelined
	if len(t.taken) > 0 {
		next, due = t.taken[0], true
	}
	answer := due && m.goes()
	refused := answer && m.store.Serve(next)
	if !answer {
		m.store.Idle()
	}
	p.ack.SetBool(answer && !refused)
	handshake.PutBool(p.err, refused)
	handshake.PutBool(p.rty, false)
	handshake.PutBool(p.stall, p.stall != nil && !m.goes())
}

// SetPace sets the cycles before a response, and those in which STALL is high.
func (m *Memory) SetPace(pace stream.Pace) { m.pace = pace }

// SetError makes each transfer that touches the n bytes from addr end with ERR. It is then neither stored nor read.
func (m *Memory) SetError(addr, n uint64) { m.store.SetError(addr, n, m.tracker.port.err) }
