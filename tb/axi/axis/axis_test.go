package axis_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/scoreboards"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/axis"
	"github.com/toroid-hdl/toroid/tb/axi/internal/fixture"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

type (
	bench = fixture.Bench
	pins  = fixture.Pins
)

func newSource(b *bench, bus string) *axis.Source {
	return axis.NewSource(b.Sim, axis.Bind(b.Sim, b.Domain, "s_"+bus))
}

// newSink traces the packets, and collects them.
func newSink(b *bench, bus string) (*axis.Sink, *[]axis.Packet) {
	var packets []axis.Packet
	return axis.NewSink(b.Sim, axis.Bind(b.Sim, b.Domain, "m_"+bus), func(p axis.Packet) {
		b.Note(p)
		packets = append(packets, p)
	}), &packets
}

func TestOnlyARecycledPacketIsOverwritten(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		source := newSource(b, "axis")
		sink, got := newSink(b, "axis")
		for i, text := range []string{"first", "two", "3", "four"} {
			source.Send(axis.Packet{Data: []byte(text)})
			for sink.Count() == i {
				b.Domain.Cycles(1)
			}
			if i == 1 {
				sink.Recycle((*got)[1])
			}
		}
		b.Equal("packets", fmt.Sprintf("%s %s %s %s", (*got)[0].Data, (*got)[1].Data, (*got)[2].Data, (*got)[3].Data), "first 3wo 3 four")
	})
}

func TestPacketsArriveAsSent(t *testing.T) {
	for trial := range 4 {
		t.Run(fmt.Sprint(trial), func(t *testing.T) {
			fixture.Passes(t, func(b *bench) {
				r := b.Rand("packets")
				b.Signal("slice_i").SetBool(trial%2 == 1)
				board := scoreboards.NewInOrder(b.Sim, scoreboards.Options[axis.Packet]{Domain: b.Domain})
				axis.NewMonitor(b.Sim, axis.Bind(b.Sim, b.Domain, "s_axis"), func(p axis.Packet) { board.Expect(p) })
				axis.NewMonitor(b.Sim, axis.Bind(b.Sim, b.Domain, "m_axis"), board.Observe)
				source := newSource(b, "axis")
				source.SetPace(stream.Random(r, 0.3))
				source.SetNullBytes(float64(trial/2) * 0.6)
				sink, got := newSink(b, "axis")
				sink.SetPace(stream.Bursts(r, 6, 6))
				sent := make([]axis.Packet, 60)
				for i := range sent {
					sent[i] = axis.Packet{Data: b.Bytes(i / 2), ID: r.Uint64N(8), Dest: r.Uint64N(8)}
					for range r.IntN(1 + i/8) {
						sent[i].User = append(sent[i].User, 1+r.Uint64N(63))
					}
				}
				source.Send(sent...)
				source.Drain()
				board.Drain()
				b.Equal("packets", *got, sent)
				b.Equal("count", sink.Count(), len(sent))
			})
		})
	}
}

func TestSourceMakesTheWorkedBeats(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		data := []byte{1, 2, 3, 4, 5, 6}
		newSource(b, "axis").Send(axis.Packet{Data: data, ID: 5, Dest: 2, User: []uint64{33}}, axis.Packet{})
		clear(data)
		for _, want := range []pins{
			{"data": 0x04030201, "keep": 0xf, "strb": 0xf, "last": 0, "id": 5, "dest": 2, "user": 33},
			{"data": 0x0605, "keep": 0x3, "strb": 0x3, "last": 1, "id": 5, "dest": 2, "user": 0},
			{"data": 0, "keep": 0, "strb": 0, "last": 1, "id": 0, "dest": 0, "user": 0},
		} {
			got := b.Receive("m_axis_t", "data", "keep", "strb", "last", "id", "dest", "user")
			got["data"] &= map[uint64]uint64{0xf: 0xffffffff, 0x3: 0xffff}[want["keep"]]
			b.Equal("beat", got, want)
		}
	})
}

func TestSourceScattersNullBytes(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		source := newSource(b, "axis")
		source.SetNullBytes(0.5)
		source.Send(axis.Packet{Data: b.Bytes(400)})
		seen := map[uint64]bool{}
		for beat := (pins{}); beat["last"] == 0; seen[beat["keep"]] = true {
			beat = b.Receive("m_axis_t", "keep", "last")
		}
		b.Equal("values of TKEEP", len(seen), 16)
	})
}

func TestSinkSortsTheWorkedBeats(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		_, got := newSink(b, "axis")
		for _, beat := range []pins{
			{"data": 0x04ee02ee, "keep": 0b1010, "strb": 0b1010, "last": 0, "id": 1, "dest": 0, "user": 0},
			{"data": 0xeeeeee11, "keep": 0b0001, "strb": 0b0001, "last": 0, "id": 1, "dest": 3, "user": 0},
			{"data": 0xeeeeee21, "keep": 0b0001, "strb": 0b0001, "last": 1, "id": 2, "dest": 0, "user": 0},
			{"data": 0xee07ee05, "keep": 0b0111, "strb": 0b0101, "last": 0, "id": 1, "dest": 0, "user": 9},
			{"data": 0xeeeeeeee, "keep": 0b0000, "strb": 0b0000, "last": 1, "id": 1, "dest": 0, "user": 0},
			{"data": 0x12eeeeee, "keep": 0b1000, "strb": 0b1000, "last": 1, "id": 1, "dest": 3, "user": 0},
		} {
			b.Send("s_axis_t", beat)
		}
		b.Domain.Cycles(1)
		b.Equal("packets", *got, []axis.Packet{
			{Data: []byte{0x21}, ID: 2},
			{Data: []byte{2, 4, 5, 0, 7}, ID: 1, User: []uint64{0, 9}},
			{Data: []byte{0x11, 0x12}, ID: 1, Dest: 3},
		})
	})
}

func TestAPortWithNothingOptionalMovesABeatEachCycle(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		_, got := newSink(b, "plain")
		source := newSource(b, "plain")
		b.Domain.Cycles(1)
		start := b.Cycle()
		source.Send(axis.Packet{Data: []byte("abcdef")}, axis.Packet{Data: []byte("ghi")})
		source.Drain()
		b.Equal("cycles", b.Cycle()-start, uint64(3))
		b.Equal("packets", *got, []axis.Packet{{Data: []byte("abc")}, {Data: []byte("def")}, {Data: []byte("ghi")}})
	})
}

func TestResetDropsAnUnfinishedPacket(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		b.Signal("slice_i").Set(1)
		source := newSource(b, "axis")
		_, got := newSink(b, "axis")
		source.Send(axis.Packet{Data: b.Bytes(100)})
		b.Domain.Cycles(10)
		b.Domain.ApplyReset(1)
		source.Send(axis.Packet{Data: []byte("after")})
		b.Domain.Cycles(10)
		b.Equal("packets", *got, []axis.Packet{{Data: []byte("after")}})
	})
}

// script drives the port past a monitor, a step in each cycle. Values stay until
// a later step changes them.
func script(steps ...pins) func(*bench) {
	return func(b *bench) {
		axis.NewMonitor(b.Sim, axis.Bind(b.Sim, b.Domain, "m_axis"), nil)
		for _, step := range steps {
			for name, value := range step {
				b.Signal(inputName(name)).Set(value)
			}
			b.Domain.Cycles(1)
		}
	}
}

func inputName(member string) string {
	if member == "ready" {
		return "m_axis_tready"
	}
	return "s_axis_t" + member
}

func breaks(member, rule string) string {
	return "m_axis_t" + member + " breaks an AXI4-Stream rule on channel T: " + rule
}

func TestRules(t *testing.T) {
	offer := pins{"valid": 1}
	cases := map[string]func(*bench){
		breaks("valid", "VALID must stay high until READY"):        script(offer, pins{"valid": 0}),
		breaks("strb", "TSTRB must be low where TKEEP is\nlane 2"): script(pins{"valid": 1, "ready": 1, "keep": 3, "strb": 7}),
		breaks("valid", "VALID must be low at the first clock edge"): func(b *bench) {
			b.Domain.Cycles(1)
			b.Start("reset", func() { b.Domain.ApplyReset(1) })
			script(offer, offer)(b)
		},
		"the packet with TID 2 and TDEST 0 has no TLAST after 1 beats": script(pins{"valid": 1, "ready": 1, "id": 2}),
		"a transfer waits for m_axis_tready":                           script(offer),
		"2 items that were never accepted at s_axis_tvalid":            func(b *bench) { newSource(b, "axis").Send(axis.Packet{Data: b.Bytes(5)}) },
	}
	for _, member := range []string{"data", "keep", "strb", "last", "id", "dest", "user"} {
		cases[breaks(member, "the payload must not change")] = script(pins{"valid": 1, "keep": 3, "strb": 3}, pins{member: 1})
	}
	for want, body := range cases {
		t.Run(want, func(t *testing.T) { fixture.Fails(t, body, want) })
	}
}

func TestOnlyDataBytesMustHoldStill(t *testing.T) {
	stall := pins{"valid": 1, "last": 1, "keep": 0b0110, "strb": 0b0100}
	fixture.Passes(t, func(b *bench) {
		script(stall, pins{"data": 0xff00ffff}, pins{"data": 0x01000101, "ready": 1})(b)
		b.Note("null and position bytes have changed")
	})
	fixture.Fails(t, script(stall, pins{"data": 0x00800000}), breaks("data", "the payload must not change"), "rule: payload-held")
}

func TestValidMustBeLowInAReset(t *testing.T) {
	fixture.Fails(t, func(b *bench) {
		b.Domain.Cycles(1)
		b.Start("reset", func() { b.Domain.ApplyReset(2) })
		script(pins{"valid": 1}, nil, pins{"valid": 0})(b)
	}, breaks("valid", "VALID must be low during a reset"))
}

// Icarus starts the synchroniser at X, and Verilator starts it and TVALID at random.
func TestASynchronisedResetIsNoAlarm(t *testing.T) {
	for _, simulator := range vpi.Simulators() {
		for seed := range map[vpi.Simulator]uint64{vpi.Verilator: 32, vpi.Icarus: 1}[simulator] {
			_, err := fixture.RunFrom(t, simulator, seed, func(b *bench) {
				late := tb.Domain{Clock: b.Domain.Clock, Reset: tb.ActiveLow(b.Signal("late_rst_no"))}
				sink := axis.NewSink(b.Sim, axis.Bind(b.Sim, late, "late"), nil)
				b.Domain.ApplyReset(2 + int(seed%2)*14)
				late.Cycles(3)
				b.Equal("in reset, and packets", []any{late.InReset(), sink.Count()}, []any{false, 0})
			})
			if err != nil {
				t.Errorf("seed %d: %v", seed, err)
			}
		}
	}
}

func TestAResetMayBeUnknownOnlyAtFirst(t *testing.T) {
	watch := func(b *bench, reset string, level tb.Logic) {
		b.Signal("rst_ni").SetLogic(level)
		axis.NewMonitor(b.Sim, axis.Bind(b.Sim, tb.Domain{Clock: b.Domain.Clock, Reset: tb.ActiveLow(b.Signal(reset))}, "late"), nil)
		b.Domain.Cycles(5)
	}
	for want, body := range map[string]func(*bench){
		"<nil>":                                 func(b *bench) { watch(b, "late_rst_no", "0") },
		"the reset late_rst_no is still X or Z": func(b *bench) { watch(b, "late_rst_no", "x") },
		"rst_ni is read as a number":            func(b *bench) { watch(b, "rst_ni", "x") },
		"late_rst_no is read as a number":       func(b *bench) { watch(b, "late_rst_no", "0"); watch(b, "late_rst_no", "x") },
	} {
		if _, err := fixture.RunFrom(t, vpi.Icarus, 1, body); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestASinkHangsASenderThatWaitsForReady(t *testing.T) {
	send := func(waive bool) func(*bench) {
		return func(b *bench) {
			sink, _ := newSink(b, "axis")
			if sink.SetPace(stream.Random(b.Rand("pace"), 0.05)); waive {
				sink.Waive("valid-first", "the sender is known to wait")
			}
			for range 20 {
				b.Domain.Cycles(1)
				b.Await("s_axis_tready")
				b.Send("s_axis_t", pins{"last": 1})
			}
		}
	}
	fixture.Fails(t, send(false), "hint: m_axis_tready has waited", "cycles for m_axis_tvalid", "valid-first: VALID must not wait for READY")
	fixture.Passes(t, send(true))
}

func TestUnknownValues(t *testing.T) {
	with := func(member string, value tb.Logic) func(*bench) {
		return func(b *bench) {
			b.Drive("s_axis_t", pins{"valid": 1, "keep": 0b0011, "strb": 0b0001, "last": 1})
			b.Drive("m_axis_t", pins{"ready": 1})
			b.Signal(inputName(member)).SetLogic(value)
			script(nil)(b)
		}
	}
	for member, value := range map[string]tb.Logic{
		"valid": "x", "ready": "z", "keep": "x011", "strb": "00x1", "last": "x", "id": "0x0", "dest": "z00", "user": "00000x",
	} {
		fixture.FailsOn(t, vpi.Icarus, with(member, value), breaks(member, "a control signal must not be X or Z"))
	}
	fixture.FailsOn(t, vpi.Icarus, with("data", "00000000_00000000_00000000_x0000000"), breaks("data", "a byte lane in use must not be X or Z\nlane 0"))
	if _, err := fixture.Run(t, vpi.Icarus, with("data", "xxxxxxxx_zzzzzzzz_xxxxxxxx_00000000")); err != nil {
		t.Errorf("null and position bytes may be unknown, but: %v", err)
	}
}

func TestMistakesOfUse(t *testing.T) {
	send := func(bus string, p axis.Packet) func(*bench) { return func(b *bench) { newSource(b, bus).Send(p) } }
	for want, body := range map[string]func(*bench){
		"whole beats of 3 bytes, and this one has 4": send("plain", axis.Packet{Data: []byte("abcd")}),
		"whole beats of 3 bytes, and this one has 0": send("plain", axis.Packet{}),
		"s_plain has no signal tid":                  send("plain", axis.Packet{Data: []byte("abc"), ID: 1}),
		"8 does not fit in s_axis_tdest":             send("axis", axis.Packet{Dest: 8}),
		"64 does not fit in s_axis_tuser":            send("axis", axis.Packet{User: []uint64{64}}),
		"2 values of TUSER for 1 beats":              send("axis", axis.Packet{User: []uint64{1, 1}}),
		"the probability of a null byte is 1":        func(b *bench) { newSource(b, "axis").SetNullBytes(1) },
		"cannot carry null bytes":                    func(b *bench) { newSource(b, "plain").SetNullBytes(0.5) },
		"a Source cannot drive m_axis_tvalid":        func(b *bench) { axis.NewSource(b.Sim, axis.Bind(b.Sim, b.Domain, "m_axis")) },
		"a Sink cannot drive s_axis_tready":          func(b *bench) { axis.NewSink(b.Sim, axis.Bind(b.Sim, b.Domain, "s_axis"), nil) },
		`m_axis has no rule "within-4kb"`:            func(b *bench) { sink, _ := newSink(b, "axis"); sink.Waive("within-4kb", "a reason") },
		"needs a port from axis.Bind":                func(b *bench) { axis.NewMonitor(b.Sim, axis.Port{}, nil) },
		"needs a domain with a clock":                func(b *bench) { axis.Bind(b.Sim, tb.Domain{}, "s_axis") },
		"m_plain has no tready, so its sink cannot": func(b *bench) {
			sink, _ := newSink(b, "plain")
			sink.SetPace(stream.Random(b.Rand("pace"), 0.5))
		},
		`of m_plain" was made to wait`: func(b *bench) {
			axis.NewMonitor(b.Sim, axis.Bind(b.Sim, b.Domain, "m_plain"), func(axis.Packet) { b.Domain.Cycles(1) })
			b.Drive("s_plain_t", pins{"valid": 1})
			b.Domain.Cycles(3)
		},
	} {
		t.Run(want, func(t *testing.T) { fixture.Fails(t, body, want) })
	}
	bind := func(s *tb.Sim, d tb.Domain) { axis.Bind(s, d, "") }
	fixture.PortsFail(t, "input tvalid, input [11:0] tdata, ", bind, "tdata has 12 bits, which are not whole bytes")
	fixture.PortsFail(t, "input tvalid, tkeep, input [15:0] tdata, ", bind, "tkeep has 1 bits, and its bus needs 2")
}
