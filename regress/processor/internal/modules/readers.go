package modules

import (
	"slices"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

// A reader is the model of an axi_reader, and of the memory behind it.
type reader struct {
	channel
	owed, received []uint32 // by ID: beats that the memory has yet to give, and those of the oldest burst that have come

	// The last response.
	arrived, refused bool
	to               int
	data             value
}

func newReader(clients, beatBytes int) *reader {
	return &reader{
		channel: channel{prefix: "ar", beatBytes: beatBytes, clients: make([]former, clients)},
		owed:    make([]uint32, clients), received: make([]uint32, clients),
	}
}

// arrivedFrom is the address of the beat that has arrived.
func (r *reader) arrivedFrom() uint32 {
	return r.clients[r.to].unanswered[0].address + r.received[r.to]
}

func (r *reader) idle() bool {
	return !slices.ContainsFunc(r.clients, func(f former) bool { return !f.idle() })
}

func (r *reader) cycle(d *dut, requests []request) {
	d.wantBits("idle_o", r.idle())
	answered := -1
	if r.arrived {
		if r.received[r.to]++; r.received[r.to] == r.clients[r.to].unanswered[0].beats {
			answered, r.received[r.to] = r.to, 0
		}
	}
	valid, id := respond(d, "r", len(r.clients), func(id int) bool { return r.owed[id] > 0 })
	data, refused := d.junk("rdata_i"), refuse(d, "rresp_i")
	if r.arrived = valid && !d.reset; valid {
		r.to, r.data, r.refused = id, data, refused
		r.owed[id]--
	}
	id, beats := r.id, r.beats
	if taken, _ := r.channel.cycle(d, requests, true, answered); taken {
		r.owed[id] += beats
	}
	if d.reset {
		clear(r.owed)
		clear(r.received)
	}
}

func axiReader(d *dut) {
	r, requests := newReader(3, 8), make([]request, 3)
	cycle := func() {
		var paused []bool
		for i := range requests {
			requests[i].paused = !d.chance("go on")
			paused = append(paused, requests[i].paused)
		}
		d.set("pause_i", mask(paused...))
		d.want("rsp_valid_o", bench.Bit(r.arrived)<<r.to)
		if d.want("rsp_data_o", r.data...); r.arrived {
			d.wantBits("rsp_error_o", r.refused)
			d.want("rsp_addr_o", uint64(r.arrivedFrom()))
		}
		taken := r.offer(d, requests)
		r.cycle(d, requests)
		advance(requests, taken)
	}
	d.steady(320, cycle, "respond") // Every client opens all the bursts that it may.
	d.steady(100, cycle)
	d.random(25, 100, cycle)
}

// A regrouper is the model of a gearbox.
type regrouper struct {
	out   int // words in a beat
	words []uint64
}

// cycle checks and drives the output, and returns whether an input can go in.
func (g *regrouper) cycle(d *dut, prefix string, valid bool, data value) (ready bool) {
	whole, taken := len(g.words) >= g.out, d.flag(prefix+"_ready_i")
	if d.wantBits(prefix+"_valid_o", whole); whole {
		d.want(prefix+"_data_o", g.words[:g.out]...)
		g.words = g.words[g.out*int(bench.Bit(taken)):]
	}
	if ready = len(g.words) < g.out; ready && valid {
		g.words = append(g.words, data...)
	}
	return ready
}

func gearbox(d *dut) {
	g := regrouper{out: d.parameter("OutWords")}
	d.random(12, 50, func() {
		d.wantBits("in_ready_o", g.cycle(d, "out", d.flag("in_valid_i"), d.junk("in_data_i")))
		if d.reset {
			g.words = nil
		}
	})
}

func keyReader(d *dut) {
	const ahead = 256 // beats of the bus
	words, beats, busWords := d.parameter("Words"), d.parameter("Beats"), uint32(d.parameter("BusWidth")/64)
	r := newReader(1, 8*int(busWords))
	var key struct {
		requests int      // that the unit has made of this key
		next     uint32   // the beat of the bus to ask for
		left     int      // beats to ask for
		asking   []uint32 // the beats in the register slice, on their way to the bus
		reserved int
		stored   queue[value]
		leaving  []value // the beats in the register slice before the gearbox
		regrouper
	}
	key.out = words
	none, running := key, false
	cycle := func() {
		// As in the processor, a run ends with any reset, and the next one waits for the open bursts.
		running = !d.reset && (running && (d.chance("go on") || !d.oneIn(50)) || !running && r.idle())
		d.setBit("run_i", running)

		valid, address := d.flag("req_valid_i"), uint32(d.number(32))&^(busWords-1)
		ready := key.requests > 0 || key.left == 0
		d.set("req_addr_i", uint64(address))
		d.wantBits("req_ready_o", ready)
		if d.wantBits("error_o", r.arrived && r.refused); r.arrived {
			d.want("error_addr_o", uint64(r.arrivedFrom()*busWords))
		}

		asking, room := request{valid: len(key.asking) > 0, paused: key.reserved == ahead}, len(key.asking) < 2
		if asking.valid {
			if asking.address = key.asking[0]; r.clients[0].ready(asking.paused) {
				key.asking, key.reserved = key.asking[1:], key.reserved+1
			}
		}
		if key.left > 0 && room {
			key.asking, key.next, key.left = append(key.asking, key.next), key.next+1, key.left-1
		}
		if valid && ready {
			if key.requests == 0 {
				key.next, key.left = address/busWords, beats*words/int(busWords)
			}
			key.requests = (key.requests + 1) % beats
		}
		used, offered := key.stored.valid && len(key.leaving) < 2, len(key.leaving) > 0
		if key.cycle(d, "rsp", offered, slices.Concat(key.leaving[:bench.Bit(offered)]...)) && offered {
			key.leaving = key.leaving[1:]
		}
		if used {
			key.leaving = append(key.leaving, key.stored.head)
		}
		key.reserved -= int(bench.Bit(used))
		key.stored.step(r.arrived, r.data, used)
		if r.cycle(d, []request{asking}); !running {
			key = none
		}
	}
	d.steady(450, cycle, "rsp_ready_i") // It fills up, and holds a burst back that the memory does not owe.
	d.steady(100, cycle)
	d.random(12, 120, cycle)
}
