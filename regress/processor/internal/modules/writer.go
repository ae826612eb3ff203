package modules

import "github.com/toroid-hdl/toroid/regress/internal/bench"

func axiWriter(d *dut) {
	const room = 32 // words of each client
	aw, requests := channel{prefix: "aw", beatBytes: 8, clients: make([]former, 2)}, make([]request, 2)
	type client struct {
		words           queue[uint64]
		addressed, sent int    // bursts whose address, and whose last word, the memory has and has not answered
		accepted        uint32 // words that the client has yet to hear of
	}
	var w struct {
		clients  [2]client
		unsent   uint32 // words of the burst that is leaving
		answered [2]bool
		refused  bool
	}
	idle := w
	cycle := func() {
		data, ready := d.junk("req_data_i"), d.flag("wready_i")
		for i := range requests {
			requests[i].paused = len(w.clients[i].words.stored) == room
		}
		taken, id, sends := aw.offer(d, requests), aw.id, w.unsent > 0 && ready
		if d.wantBits("wvalid_o", w.unsent > 0); w.unsent > 0 {
			d.want("wdata_o", w.clients[id].words.head)
			d.wantBits("wlast_o", w.unsent == 1)
		}

		answered := -1
		var told, quiet [2]bool
		for i := range w.clients {
			c := &w.clients[i]
			told[i], quiet[i] = c.accepted > 0, c.accepted == 0 && aw.clients[i].idle()
			c.words.step(taken[i], data[i], sends && i == id)
			if c.accepted -= uint32(bench.Bit(told[i])); w.answered[i] {
				oldest := aw.clients[i].unanswered[0]
				answered, c.accepted = i, c.accepted+oldest.beats*uint32(bench.Bit(!w.refused))
				d.want("error_addr_o", uint64(oldest.address))
			}
		}
		d.wantBits("rsp_valid_o", told[:]...)
		d.wantBits("idle_o", quiet[:]...)
		d.want("error_o", mask(w.answered[:]...)*bench.Bit(w.refused))

		valid, to := respond(d, "b", 2, func(id int) bool { return min(w.clients[id].addressed, w.clients[id].sent) > 0 })
		w.answered, w.refused = [2]bool{}, refuse(d, "bresp_i")
		if c := &w.clients[to]; valid {
			w.answered[to], c.addressed, c.sent = true, c.addressed-1, c.sent-1
		}
		if sends {
			w.unsent--
			w.clients[id].sent += int(bench.Bit(w.unsent == 0))
		}
		addressed, granted := aw.cycle(d, requests, w.unsent == 0, answered)
		if w.clients[id].addressed += int(bench.Bit(addressed)); granted {
			w.unsent = aw.beats
		}
		if advance(requests, taken); d.reset {
			w = idle
		}
	}
	d.steady(60, cycle, "wready_i")                          // The words back up.
	d.steady(300, cycle, "respond", "request 0")             // One client opens all the bursts that it may,
	d.steady(280, cycle, "refuse", "request 0", "request 1") // and they are answered at once.
	d.random(25, 100, cycle)
}
