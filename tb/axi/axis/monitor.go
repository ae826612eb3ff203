package axis

import (
	"slices"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
	"github.com/toroid-hdl/toroid/tb/internal/history"
	"github.com/toroid-hdl/toroid/tb/stream"
)

var (
	strobeKept = &handshake.Rule{Name: "strobe-kept", Text: "TSTRB must be low where TKEEP is"}
	rules      = channel.Rules(strobeKept)
)

// Monitor checks the protocol on a port and gathers its packets, which may be
// interleaved if they differ in TID or TDEST. It drives nothing.
type Monitor struct {
	sim     *tb.Sim
	port    Port
	checker *channel.Checker
	rules   *handshake.Book
	history *history.History[summary]
	deliver func(Packet)
	count   int
	open    []partial
	spare   []byte // In which the last packet was gathered.
	// recycled is the Data of a delivered packet that its receiver has given back.
	recycled []byte

	data          channel.Lanes
	keep, strobes channel.Bits
}

type partial struct {
	Packet
	beats int
}

// NewMonitor starts a monitor. It passes each packet to deliver, at the edge at
// which its last beat moves. deliver may be nil, and must not wait.
func NewMonitor(s *tb.Sim, port Port, deliver func(Packet)) *Monitor {
	m := newMonitor(s, port, deliver)
	s.Start("AXI4-Stream monitor of "+port.name, func() { s.Repeat(port.domain.Clock.Rising(), m.edge) })
	return m
}

func newMonitor(s *tb.Sim, port Port, deliver func(Packet)) *Monitor {
	port.check(s)
	m := &Monitor{sim: s, port: port, rules: handshake.NewBook(s, port.name, rules), deliver: deliver, history: history.New[summary](s, port.name)}
	m.checker = channel.NewChecker(s, m.rules, port.wires)
	m.checker.SetLanes(port.data, func(lane int) bool { return m.checker.High(port.keep, lane) && m.checker.High(port.strobes, lane) })
	s.AtVerdict(m.conclude)
	return m
}

// Waive turns off a rule for this model, by the name that its failure gives. The
// reports list it with the reason, which must not be empty.
func (m *Monitor) Waive(rule, reason string) { m.rules.Waive(rule, reason) }

// LogTransactions has each packet written to [tb.Sim.Log] as its last beat moves.
func (m *Monitor) LogTransactions() { m.history.Logging = true }

// Count returns the number of packets that have moved.
func (m *Monitor) Count() int { return m.count }

// Recycle gives back the Data of a delivered packet, which a later packet will
// overwrite. It is optional, and spares the monitor one allocation for each packet.
func (m *Monitor) Recycle(p Packet) { m.recycled = p.Data }

// edge looks at one clock edge, and asks for the next.
func (m *Monitor) edge() bool {
	if m.port.domain.InReset() {
		m.checker.Reset()
		m.open = nil
	} else if m.checker.Sample(); m.checker.Moved {
		m.takeBeat()
	}
	return true
}

func (m *Monitor) takeBeat() {
	p, c := &m.port, m.checker
	id, dest := c.Uint(p.id, 0), c.Uint(p.dest, 0)
	i := slices.IndexFunc(m.open, func(o partial) bool { return o.ID == id && o.Dest == dest })
	if i < 0 {
		i, m.open = len(m.open), append(m.open, partial{Packet: Packet{ID: id, Dest: dest, Data: m.spare[:0]}})
		m.spare = nil
	}
	m.gather(&m.open[i])
	if c.Uint(p.last, 1) == 1 {
		packet := m.open[i].Packet
		m.open = slices.Delete(m.open, i, i+1)
		m.spare = packet.Data
		m.history.Add(summarise(&packet))
		if m.count++; m.deliver != nil {
			if m.recycled == nil {
				m.recycled = []byte{}
			}
			packet.Data, m.recycled = append(m.recycled[:0], packet.Data...), nil
			m.deliver(packet)
		}
	}
}

func (m *Monitor) gather(o *partial) {
	p, c := &m.port, m.checker
	m.data.Sample(p.data)
	if p.keep != nil {
		m.keep = c.Bits(p.keep, m.keep)
	}
	if p.strobes != nil {
		m.strobes = c.Bits(p.strobes, m.strobes)
	}
	lanes := m.data.Bytes
	if m.data.AllKnown && p.strobes == nil && (p.keep == nil || m.keep.Full(len(lanes))) {
		o.Data, lanes = append(o.Data, lanes...), nil
	}
	for lane, b := range lanes {
		kept := p.keep == nil || m.keep.Has(lane)
		strobed := p.strobes == nil && kept || p.strobes != nil && m.strobes.Has(lane)
		switch {
		case kept && strobed:
			c.RequireKnown(p.data, &m.data, lane)
			o.Data = append(o.Data, b)
		case kept:
			o.Data = append(o.Data, 0)
		case strobed:
			c.Broken(p.strobes, strobeKept, "lane %d", lane)
		}
	}
	if user := c.Uint(p.user, 0); user != 0 {
		o.User = append(append(o.User, make([]uint64, o.beats-len(o.User))...), user)
	}
	o.beats++
}

func (m *Monitor) conclude() {
	if len(m.open) > 0 {
		o := m.open[0]
		m.checker.Unfinished("the packet with TID %d and TDEST %d has no TLAST after %d beats", o.ID, o.Dest, o.beats)
	}
	m.checker.Conclude()
}

// Sink is a [Monitor] that also drives TREADY, if the port has it.
type Sink struct {
	*Monitor
	pace     stream.Pace
	receiver handshake.Receiver
}

// NewSink starts a sink on a port at which the design sends. It is always ready
// until it is given a pace.
func NewSink(s *tb.Sim, port Port, deliver func(Packet)) *Sink {
	handshake.RequireInput(s, port.wires.Ready, "Sink", "Source")
	k := &Sink{Monitor: newMonitor(s, port, deliver)}
	k.receiver = handshake.NewReceiver(k.rules, port.wires.Valid, port.wires.Ready)
	s.Hint(k.receiver.Hint)
	s.Start("AXI4-Stream sink of "+port.name, func() {
		k.drive()
		s.Repeat(port.domain.Clock.Rising(), func() bool {
			k.edge()
			k.drive()
			return true
		})
	})
	return k
}

func (k *Sink) drive() {
	allowed := k.receiver.Allows(k.checker.Stalled, k.checker.Moved)
	handshake.PutBool(k.port.wires.Ready, (k.pace == nil || k.pace()) && allowed)
}

// SetPace sets the backpressure, from the next clock edge on.
func (k *Sink) SetPace(pace stream.Pace) {
	if k.port.wires.Ready == nil && pace != nil {
		k.sim.Failf("%s has no tready, so its sink cannot apply backpressure", k.port.name)
	}
	k.pace = pace
	k.receiver.Follow(pace)
}
