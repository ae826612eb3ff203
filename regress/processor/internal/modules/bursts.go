package modules

import (
	"math/bits"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

const (
	longestBurst = 16 // beats
	mostOpen     = 16 // bursts of one ID
)

type burst struct{ address, beats uint32 }

// A request is what a client offers in one cycle.
type request struct {
	valid, paused bool
	address       uint32
}

// A former is the model of a burst_former.
type former struct {
	forming    burst // it has no beats if there is none
	unsent     queue[burst]
	unanswered []burst
	sent       int // of the unanswered ones
}

func (f *former) ready(paused bool) bool {
	return len(f.unsent.stored) < 2 && len(f.unanswered) < mostOpen && !paused
}

func (f *former) idle() bool { return f.forming.beats == 0 && len(f.unanswered) == 0 }

func (f *former) step(r request, sent, answered bool) {
	var closed burst
	if f.ready(r.paused) {
		if !r.valid || r.address != f.forming.address+f.forming.beats || r.address%longestBurst == 0 {
			closed, f.forming = f.forming, burst{address: r.address}
		}
		f.forming.beats += uint32(bench.Bit(r.valid))
	}
	if f.unsent.step(closed.beats > 0, closed, sent); closed.beats > 0 {
		f.unanswered = append(f.unanswered, closed)
	}
	if f.sent += int(bench.Bit(sent)); answered {
		f.unanswered, f.sent = f.unanswered[1:], f.sent-1
	}
}

// A channel is the model of an AXI address channel, with its arbiter and a former for each client.
type channel struct {
	prefix    string // "ar" or "aw"
	beatBytes int
	clients   []former

	valid   bool
	id      int
	beats   uint32
	address value
}

// cycle checks and drives the channel. answered is the client whose oldest burst ends now, or -1. It reports
// whether the memory takes the burst that was on offer, and whether another follows that.
func (c *channel) cycle(d *dut, requests []request, enabled bool, answered int) (taken, granted bool) {
	base, ready := d.any("base_i"), d.flag(c.prefix+"ready_i")
	d.wantBits(c.prefix+"valid_o", c.valid)
	if c.address != nil {
		d.want(c.prefix+"addr_o", c.address...)
		d.want(c.prefix+"len_o", uint64(c.beats-1))
		if len(c.clients) > 1 {
			d.want(c.prefix+"id_o", uint64(c.id))
		}
	}
	taken = c.valid && ready
	c.valid = c.valid && !ready
	owed := false
	for i := range c.clients {
		f := &c.clients[i]
		owed = owed || f.sent > int(bench.Bit(i == answered))
		wins := enabled && !c.valid && f.unsent.valid
		if wins {
			c.valid, c.id, c.beats, granted = true, i, f.unsent.head.beats, true
			c.address = value{base + uint64(f.unsent.head.address)<<bits.TrailingZeros(uint(c.beatBytes))}
		}
		f.step(requests[i], wins, i == answered)
	}
	d.wantBits("owed_o", owed)
	if d.reset {
		c.valid = false
		clear(c.clients)
	}
	return taken, granted
}

// offer drives the clients' requests, which run on from their last ones or jump, and checks which are taken.
func (c *channel) offer(d *dut, requests []request) (taken []bool) {
	var valid, ready []bool
	var addresses value
	for i := range requests {
		r, name := &requests[i], string(rune('0'+i))
		if r.valid = d.chance("request " + name); !d.chance("run on") {
			r.address = uint32([]uint64{d.number(32), d.near(uint64(r.address), 32)}[d.rng.IntN(2)])
		}
		valid, ready, addresses = append(valid, r.valid), append(ready, c.clients[i].ready(r.paused)), append(addresses, uint64(r.address))
		taken = append(taken, valid[i] && ready[i])
	}
	d.set("req_valid_i", mask(valid...))
	d.set("req_addr_i", pack(32, addresses...)...)
	d.wantBits("req_ready_o", ready...)
	return taken
}

// advance moves the requests that were taken to their next addresses.
func advance(requests []request, taken []bool) {
	for i := range requests {
		requests[i].address += uint32(bench.Bit(taken[i]))
	}
}

// respond drives a response's valid and its ID, for some ID that is owed one or, when there is none, with junk.
func respond(d *dut, prefix string, ids int, owed func(id int) bool) (valid bool, id int) {
	first := d.rng.IntN(ids)
	for i := range ids {
		if id = (first + i) % ids; owed(id) {
			valid = d.chance("respond")
			break
		}
	}
	if d.setBit(prefix+"valid_i", valid); ids > 1 {
		d.set(prefix+"id_i", uint64(id))
	}
	return valid, id
}

// refuse drives a response's code, and reports whether it is other than OKAY.
func refuse(d *dut, name string) bool {
	code := bench.Bit(d.chance("refuse")) * (1 + d.rng.Uint64N(3))
	d.set(name, code)
	return code != 0
}
