package axis

import (
	"fmt"
	"math/rand/v2"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/internal/channel"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
	"github.com/toroid-hdl/toroid/tb/internal/history"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// Source sends packets, one after the other, with seeded junk in null bytes.
// When a reset begins it forgets those that it has not finished.
type Source struct {
	sim    *tb.Sim
	port   Port
	driver *stream.Driver[*beat]
	random *rand.Rand
	nulls  float64
	spare  []*beat // Accepted, and free to be used again.
}

type beat struct {
	data           []byte
	keep           channel.Bits
	last           bool
	id, dest, user uint64
}

func (b *beat) String() string {
	return fmt.Sprintf("beat of %x, TKEEP %#x, TLAST %t, TID %d, TDEST %d", b.data, []uint64(b.keep), b.last, b.id, b.dest)
}

// NewSource starts a source on a port at which the design receives.
func NewSource(s *tb.Sim, port Port) *Source {
	port.check(s)
	w := &port.wires
	handshake.RequireInput(s, w.Valid, "Source", "Sink")
	c := &Source{sim: s, port: port, random: s.Rand("null bytes of " + port.name)}
	c.driver = stream.NewDriver(s, stream.Port{Domain: port.domain, Valid: w.Valid, Ready: w.Ready, Data: w.Payload}, c.put)
	c.driver.OnAccept(func(b *beat) { c.spare = append(c.spare, b) })
	return c
}

// SetPace sets the gaps before beats.
func (c *Source) SetPace(pace stream.Pace) { c.driver.SetPace(pace) }

// LogTransactions has each beat written to [tb.Sim.Log] as it is accepted.
func (c *Source) LogTransactions() { c.driver.LogTransactions() }

// SetNullBytes makes each byte lane of later packets a null byte with the given
// probability, from 0 to 0.99. By default only a packet's last beat has any.
func (c *Source) SetNullBytes(probability float64) {
	switch {
	case !(probability >= 0 && probability <= 0.99):
		c.sim.Failf("the probability of a null byte is %v, and must be from 0 to 0.99", probability)
	case c.port.keep == nil && probability > 0:
		c.sim.Failf("%s has no tkeep, and so cannot carry null bytes", c.port.name)
	}
	c.nulls = probability
}

// Send queues copies of packets, and does not wait.
func (c *Source) Send(packets ...Packet) {
	for _, packet := range packets {
		c.validate(packet)
		data, user := packet.Data, packet.User
		for last := false; !last; {
			b := c.newBeat()
			b.id, b.dest, b.user = packet.ID, packet.Dest, 0
			data = c.fill(b, data)
			if len(user) > 0 {
				b.user, user = user[0], user[1:]
			}
			last = len(data) == 0
			b.last = last
			c.driver.Send(b)
		}
	}
}

// Drain waits until every packet has been accepted, or dropped by a reset.
func (c *Source) Drain() { c.driver.Drain() }

func (c *Source) validate(packet Packet) {
	s, p, n := c.sim, &c.port, len(packet.Data)
	switch beats := max(1, (n+p.lanes-1)/p.lanes); {
	case p.keep == nil && (n == 0 || n%p.lanes != 0):
		s.Failf("%s has no tkeep, so a packet must be whole beats of %d bytes, and this one has %d bytes", p.name, p.lanes, n)
	case len(packet.User) > beats:
		s.Failf("a packet for %s has %d values of TUSER for %d beats", p.name, len(packet.User), beats)
	}
	channel.RequireFit(s, p.id, p.name, "tid", packet.ID, 0)
	channel.RequireFit(s, p.dest, p.name, "tdest", packet.Dest, 0)
	for _, user := range packet.User {
		channel.RequireFit(s, p.user, p.name, "tuser", user, 0)
	}
}

func (c *Source) newBeat() *beat {
	n := len(c.spare) - history.Kept
	if n <= 0 {
		return &beat{data: make([]byte, c.port.lanes), keep: channel.NewBits(c.port.lanes)}
	}
	b := c.spare[n-1]
	c.spare = append(c.spare[:n-1], c.spare[n:]...)
	return b
}

// fill lays the first bytes of data out on a beat's lanes, and returns the rest.
func (c *Source) fill(b *beat, data []byte) []byte {
	if n := len(b.data); c.nulls == 0 && n <= min(len(data), 64) {
		b.keep[0] = 1<<n - 1
		return data[copy(b.data, data):]
	}
	clear(b.keep)
	channel.Scramble(b.data, c.random)
	for lane := 0; lane < len(b.data) && len(data) > 0; lane++ {
		if c.nulls == 0 || c.random.Float64() >= c.nulls {
			b.data[lane], data = data[0], data[1:]
			b.keep.Add(lane)
		}
	}
	return data
}

func (c *Source) put(b *beat) {
	p := &c.port
	p.data.SetBytes(b.data)
	for _, g := range [...]*tb.Signal{p.keep, p.strobes} {
		switch {
		case g == nil:
		case len(b.keep) == 1:
			g.Set(b.keep[0]) // which is quicker
		default:
			g.SetWords(b.keep)
		}
	}
	handshake.PutBool(p.last, b.last)
	handshake.Put(p.id, b.id)
	handshake.Put(p.dest, b.dest)
	handshake.Put(p.user, b.user)
}
