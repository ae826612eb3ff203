package axi_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/axi/internal/fixture"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// Each manager makes its accesses by hand, and waits for something that it must not.
func TestAMemoryHangsAManagerThatWaitsForReady(t *testing.T) {
	write := func(b *bench) {
		b.Wait(tb.AllOf(b.Start("AW", func() { b.Send("s_lite_aw", nil) }).Done(), b.Start("W", func() { b.Send("s_lite_w", nil) }).Done()))
		b.Receive("s_lite_b")
	}
	for _, c := range []struct {
		ready, valid, rule string
		access             func(*bench)
	}{
		{"ar", "ar", "valid-first", func(b *bench) { b.Await("s_lite_arready"); b.Send("s_lite_ar", nil); b.Receive("s_lite_r") }},
		{"aw", "aw", "valid-first", func(b *bench) { b.Await("s_lite_awready"); write(b) }},
		{"w", "w", "valid-first", func(b *bench) { b.Await("s_lite_wready"); write(b) }},
		{"aw", "w", "write-valid-first", func(b *bench) { b.Send("s_lite_aw", nil); b.Send("s_lite_w", nil); b.Receive("s_lite_b") }},
		{"w", "aw", "write-valid-first", func(b *bench) { b.Send("s_lite_w", nil); b.Send("s_lite_aw", nil); b.Receive("s_lite_b") }},
	} {
		run := func(random bool, waived ...string) func(*bench) {
			return func(b *bench) {
				ram := axi.NewMemory(b.Sim, bind(b, "m_lite"), axi.MemoryOptions{})
				if ram.SetPace(stream.AfterValid(nil)); random {
					ram.SetPace(stream.Random(b.Rand("pace"), 0.1))
				}
				for _, rule := range waived {
					ram.Waive(rule, "the manager is known to wait")
				}
				for i := range 16 {
					c.access(b)
					b.Note(i)
				}
			}
		}
		t.Run(c.valid+"valid for "+c.ready+"ready", func(t *testing.T) {
			for _, random := range []bool{false, true} {
				fixture.Fails(t, run(random), "hint: ", "m_lite_"+c.ready+"ready has waited", "for m_lite_"+c.valid+"valid", "the rule "+c.rule)
			}
			fixture.Passes(t, run(true, c.rule))
		})
	}
}

func TestAManagerHangsASubordinateThatWaitsForReady(t *testing.T) {
	for channel, access := range map[string]func(*axi.Manager){
		"b": func(m *axi.Manager) { m.Write32(0, 1) }, "r": func(m *axi.Manager) { m.Read32(0) },
	} {
		fixture.Fails(t, func(b *bench) {
			m := axi.NewManager(b.Sim, bind(b, "s_lite"))
			m.SetPace(stream.AfterValid(nil))
			b.Drive("m_lite_", pins{"awready": 1, "wready": 1, "arready": 1})
			b.Start("access", func() { access(m) })
			b.Await("m_lite_" + channel + "ready")
		}, fmt.Sprintf("hint: s_lite_%sready has waited 999 cycles for s_lite_%[1]svalid, which is legal", channel))
	}
}

func TestValidMustFallInAReset(t *testing.T) {
	for channel := range offers {
		// VALID is high for the first edges of the reset.
		reset := func(edges, high int) func(*bench) {
			return func(b *bench) {
				b.Domain.Cycles(1)
				b.Start("reset", func() { b.Domain.ApplyReset(edges) })
				script(append(slices.Repeat([]pins{on(channel, nil)}, high), make([]pins, edges+1-high)...)...)(b)
			}
		}
		t.Run(channel, func(t *testing.T) {
			want := breaks(channel, "valid", "VALID must be low during a reset")
			fixture.Passes(t, reset(1, 1))
			fixture.Passes(t, reset(16, 8))
			fixture.Fails(t, reset(2, 2), want, "the last of the reset's 2 clock edges")
			fixture.Fails(t, reset(16, 9), want, "at clock edge 9")
		})
	}
}

func TestOnlyLanesInUseMustHoldStill(t *testing.T) {
	// The second beat of the read has lane 1, and the last of the write has strobes on lanes 2 and 3.
	read := func(change uint64) func(*bench) {
		return script(merge(readAddress, pins{"arburst": 1}), firstRead, merge(lastRead, pins{"rready": 0}),
			merge(lastRead, pins{"rdata": change, "rready": 1}))
	}
	write := func(change uint64) func(*bench) {
		return script(writeAddress, firstBeat, merge(lastBeat, pins{"wready": 0}), merge(lastBeat, pins{"wdata": change, "wready": 1}), response)
	}
	fixture.Passes(t, read(0xffff00ff))
	fixture.Fails(t, read(0x00008000), breaks("r", "data", "the payload must not change"))
	fixture.Passes(t, write(0x0000ffff))
	fixture.Fails(t, write(0x80000000), breaks("w", "data", "the payload must not change"))
}
