package keyswitch

import (
	"math"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// The cycles from a command to its first read, and from a batch's close to its first key request.
const readDelay, keyDelay = 2, 1

// A contract checks, at each edge, what the unit promises its host beyond right
// results: when it takes commands, and the order and timing of its requests.
type contract struct {
	sim                *tb.Sim
	rig                *rig
	batcher            *batcher
	commands           stream.Port
	reads, keys, write port

	taken []uint64 // the cycle of each command
	owed  []int    // for each running command, the writes that are acknowledged by its end
}

// A port follows one memory port through the runs of addresses that it must ask for.
type port struct {
	sim               *tb.Sim
	name              string
	request, response stream.Port
	address           *tb.Signal
	stride            int
	traffic
}

type traffic struct {
	runs              []run
	offset            int    // in the first run
	wanted, answered  int    // requests, since the last reset
	began, lastAnswer uint64 // the cycles of the first and the latest response
}

type run struct {
	base  uint64
	count int
	due   uint64 // the cycle by which it must be on offer, if the runs before it have ended
}

func enforce(s *tb.Sim, d tb.Domain, r *rig) *contract {
	bind := func(name string, stride int) port {
		return port{
			sim: s, name: name, stride: stride, address: s.Signal(name + "_req_addr_o"),
			request: stream.Bind(s, d, name+"_req"), response: stream.Bind(s, d, name+"_rsp"),
		}
	}
	c := &contract{
		sim: s, rig: r, batcher: newBatcher(s), commands: stream.Bind(s, d, "cmd"),
		reads: bind("read", 1), keys: bind("key", r.beatWords()), write: bind("write", 1),
	}
	s.Start("contract", func() {
		for {
			if d.Cycles(1); d.InReset() {
				c.batcher.reset()
				c.reads.traffic, c.keys.traffic, c.write.traffic, c.owed = traffic{}, traffic{}, traffic{}, nil
			} else {
				c.checkOrder()
				c.reads.step()
				c.keys.step()
				c.write.step()
				c.followCommands()
			}
		}
	})
	return c
}

func (c *contract) checkOrder() {
	if !c.reads.response.Ready.Bool() {
		c.sim.Failf("read_rsp_ready_o is low")
	}
	if c.keys.response.Ready.Bool() && c.reads.wanted > c.reads.answered && c.batcher.closed {
		c.sim.Failf("key_rsp_ready_o is high before the batch is loaded")
	}
	if unread := c.reads.wanted - c.reads.answered + c.keys.wanted - c.keys.answered; c.write.request.Valid.Bool() && unread > 0 {
		c.sim.Failf("a write came while its batch waits for %d responses", unread)
	}
	if c.batcher.doneValid.Bool() {
		if len(c.owed) == 0 || c.write.answered < c.owed[0] {
			c.sim.Failf("done came before a command's writes were acknowledged")
		}
		if c.batcher.doneReady.Bool() {
			c.owed = c.owed[1:]
		}
	}
}

func (c *contract) followCommands() {
	s := c.sim
	wasIdle := c.batcher.size == 0
	taken, reason := c.batcher.step()
	if want := taken || wasIdle; (want || c.commands.Valid.Bool()) && c.commands.Ready.Bool() != want {
		s.Failf("cmd_ready_o is wrong\nwant %t\ngot  %t", want, !want)
	}
	if taken {
		in, out := c.rig.words(true), c.rig.words(false)
		operands := []string{"cmd_x_addr_i"}
		if reason == alone {
			in = c.rig.words(s.Signal("cmd_wide_i").Bool())
			out, operands = in, append(operands, "cmd_y_addr_i")
		}
		for _, name := range operands {
			c.reads.expect(run{s.Signal(name).Uint(), in, s.Cycle() + readDelay})
		}
		c.write.expect(run{s.Signal("cmd_output_addr_i").Uint(), out, math.MaxUint64})
		c.taken, c.owed = append(c.taken, s.Cycle()), append(c.owed, c.write.wanted)
	}
	if reason != staysOpen && reason != alone {
		c.keys.expect(run{c.batcher.key, c.rig.keyBeats(), s.Cycle() + keyDelay})
	}
}

func (p *port) expect(r run) { p.runs, p.wanted = append(p.runs, r), p.wanted+r.count }

func (p *port) step() {
	now := p.sim.Cycle()
	if p.response.Valid.Bool() && p.response.Ready.Bool() {
		if p.answered == 0 {
			p.began = now
		}
		p.answered, p.lastAnswer = p.answered+1, now
	}
	if !p.request.Valid.Bool() {
		if len(p.runs) > 0 && (p.offset > 0 || now >= p.runs[0].due) {
			p.sim.Failf("%s request %d of the run at %#x is late", p.name, p.offset, p.runs[0].base)
		}
		return
	}
	if len(p.runs) == 0 {
		p.sim.Failf("nothing calls for the %s request at %#x", p.name, p.address.Uint())
	}
	if want := p.runs[0].base + uint64(p.offset*p.stride); p.address.Uint() != want {
		p.sim.Failf("%s request %d has the wrong address\nwant %#x\ngot  %#x", p.name, p.offset, want, p.address.Uint())
	}
	if p.request.Ready.Bool() {
		if p.offset++; p.offset == p.runs[0].count {
			p.runs, p.offset = p.runs[1:], 0
		}
	}
}
