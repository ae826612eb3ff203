package conformance

import (
	"errors"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

var typed = fixture("typed")

func (b *bench) pause() { b.Wait(tb.After(tb.NS)); b.Wait(tb.Settled()) }

func (b *bench) texts(paths ...string) {
	for _, path := range paths {
		b.note("%s = %s", b.Signal(path).Name(), b.Signal(path).Text())
	}
}

func (b *bench) request() {
	req := b.Signal("req")
	req.Field("valid").Set(1)
	req.Field("op").SetName("BUSY")
	b.Signal("req.delta").SetInt(-3)
	b.Signal("req.nibbles").At(1).Set(0xa)
	b.Signal("req.nibbles[0]").Set(5)
	b.Signal("lanes").Set(0x44338211)
	b.pause()
}

func TestPathsReachFieldsElementsAndConstants(t *testing.T) {
	wantTrace(t, typed, `
		1 ns: rsp.req = '{valid: 1, op: BUSY, delta: -3, nibbles: '{0xa, 0x5}}
		1 ns: rsp.raw = 0x5fda5
		1 ns: op = BUSY
		1 ns: lanes[2] = 0x82
		1 ns: lanes[2][1] = 1
		1 ns: ascending[0] = 1
		1 ns: ascending[1] = 0
		1 ns: grid[2][1] = 0x21
		1 ns: grid[1][2] = 0x12
		1 ns: grid[3] = 0x20
		1 ns: typed_pkg::DONE = DONE
		1 ns: typed_pkg::Ratio = 1.5
		1 ns: typed_pkg::Wide = 0x800000000000000001
		1 ns: -42, and a row of 3 that ends with 0x22`, func(b *bench) {
		b.request()
		b.texts("rsp.req", "rsp.raw", "op", "lanes[2]", "lanes[2][1]", "ascending[0]", "ascending[1]", "grid[2][1]", "grid[1][2]", "grid[3]",
			"typed_pkg::DONE", "typed_pkg::Ratio", "typed_pkg::Wide")
		row := b.Signal("grid").At(2)
		b.note("%d, and a row of %d that ends with %#x", b.Signal("typed_pkg::Magic").Int(), row.Len(), row.Index(2).Uint())
	})
}

func TestMistakesWithTypesNameTheChoices(t *testing.T) {
	mismatch := func(path string, want any) func(*bench) {
		return func(b *bench) {
			b.request()
			if ok, err := tb.Be(want).Match(b.Signal(path)); err != nil {
				b.Failf("%v", err)
			} else if !ok {
				b.Failf("%s", strings.ReplaceAll(tb.Be(want).FailureMessage(b.Signal(path)), "\n", "; "))
			}
		}
	}
	wantFailures(t, typed,
		mistake{"its fields are valid, op, delta, nibbles", func(b *bench) { b.Signal("req.vaild") }},
		mistake{"sink has no field", func(b *bench) { b.Signal("sink").Field("x") }},
		mistake{"lanes has no element 0: its indices are 1 to 4", func(b *bench) { b.Signal("lanes[0]") }},
		mistake{"grid[1] has no element 3", func(b *bench) { b.Signal("grid[1][3]") }},
		mistake{"is not an index", func(b *bench) { b.Signal("lanes[i]") }},
		mistake{"no package has a constant typed_pkg::Missing", func(b *bench) { b.Signal("typed_pkg::Missing") }},
		mistake{"it is a constant", func(b *bench) { b.Signal("typed_pkg::Magic").Set(1) }},
		mistake{"never changes", func(b *bench) { b.Wait(b.Signal("typed_pkg::Magic").Changed()) }},
		mistake{"rsp.req.op cannot be written: it is an output", func(b *bench) { b.Signal("rsp.req.op").SetName("DONE") }},
		mistake{"its names are IDLE, BUSY, DONE", mismatch("op", "BUZY")},
		mistake{"want DONE; got  BUSY", mismatch("op", "DONE")},
		mistake{"want '{valid: 0, op: IDLE, delta: 0, nibbles: '{0x0, 0x1}}; got  '{valid: 1, op: BUSY", mismatch("rsp.req", 1)},
		mistake{"and is now enum {IDLE=0, BUSY=1, DONE=2}", func(b *bench) { b.CheckTypes(map[string]string{"op": "enum {IDLE=0, DONE=1}"}) }},
		mistake{"typed_pkg::Magic was 42", func(b *bench) { b.CheckTypes(map[string]string{"typed_pkg::Magic": "42"}) }},
	)
}

func TestATestDrivesAndReleasesPads(t *testing.T) {
	wantTrace(t, typed, `
		1 ns: pulled up seen=31 sda=1
		2 ns: driven seen=9 sda=0
		3 ns: partly released seen=25 sda=1
		4 ns: pulled down seen=24 sda=1
		5 ns: handed to the design seen=5 sda=0
		6 ns: in agreement seen=5 sda=0
		22 ns: clocked seen=21 sda=1`, func(b *bench) {
		sda, bus, sink, drive := b.Signal("sda"), b.Signal("bus"), b.Signal("sink"), b.Signal("drive")
		step := func(label string, writes ...func()) {
			for _, write := range writes {
				write()
			}
			b.pause()
			b.show(label, "seen", "sda")
		}
		step("pulled up", bus.PullUp, func() { sink.Set(0); drive.Set(0) })
		step("driven", func() { sda.Set(0); bus.Set(0b1001) })
		step("partly released", sda.Release, func() { bus.SetLogic("100z") })
		step("pulled down", bus.PullDown)
		step("handed to the design", bus.Release, func() { sink.Set(1); drive.Set(1) })
		step("in agreement", func() { sda.Set(0) })
		sink.Set(0)
		b.StartClock(sda, 10*tb.NS)
		b.Wait(sda.Cycles(2))
		step("clocked")
	})
}

func TestOpposedDriversOnAPadFail(t *testing.T) {
	clash := func(bit int, level uint64) func(*bench) {
		return func(b *bench) {
			b.Signal("drive").Set(0)
			b.Start("brief", func() { b.Signal("bus").Bit(bit).Set(level) })
			b.pause()
			b.Signal("drive").Set(1)
			b.pause()
		}
	}
	wantFailures(t, typed,
		mistake{"drive the inout bus against each other, at 1 ns", clash(0, 0)},
		mistake{"inout bus against each other, at 1 ns", clash(1, 1)},
		mistake{"takes no resistor", func(b *bench) { b.Signal("sink").PullUp() }},
	)
}

func withInterfaces(parameters map[string]any) tb.Design {
	design := fixture("interfaces")
	design.Parameters = parameters
	return design
}

func TestInterfacePortsNeedNoWrapper(t *testing.T) {
	design := withInterfaces(map[string]any{"Mode": "INVERT", "Tag": "modes::tag_t", "Copies": 2, "s.Width": 12, "m.Width": 12})
	var got []uint64
	b := &bench{}
	_, err := tb.Run(t.Context(), design, tb.Config{}, func(s *tb.Sim) {
		b.Sim = s
		domain := tb.Domain{Clock: s.Signal("clk")}
		s.StartClock(domain.Clock, 10*tb.NS)
		in := stream.NewDriver(s, stream.Bind(s, domain, "s"), s.Signal("s.data").Set)
		out := stream.NewSink(s, stream.Bind(s, domain, "m[0]"), s.Top().Scope("m[1]").Signal("data").Uint, func(n uint64) { got = append(got, n) })
		out.SetPace(stream.Random(s.Rand("stalls"), 0.5))
		s.Signal("tag_i").Set(0b1010)
		in.Send(0x100, 0x0ff)
		in.Drain()
		b.pause()
		b.texts("count", "tag_o", "Mode", "m[1].Width")
		b.note("%v %v %v", s.Signal("s.ready").Direction(), s.Signal("m[1].ready").Direction(), s.Signal("m[1].valid").Direction())
	})
	if err != nil || len(got) != 2 || got[0] != 0xf00 || got[1] != 0xf01 {
		t.Fatalf("got %#x, %v", got, err)
	}
	for i, want := range []string{"count = 0x02", "tag_o = '{last: 1, id: 0x2}", "Mode = INVERT", "m[1].Width = 0x0000000c", "output input output"} {
		if !strings.HasSuffix(b.trace[i], want) {
			t.Errorf("got %q, want %q", b.trace[i], want)
		}
	}
	if _, err := design.Elaborate(t.Context(), vpi.Verilator); err != nil {
		t.Error(err)
	}
	if err := design.Lint(t.Context(), "-Wall"); err == nil || strings.Contains(err.Error(), "(Toroid's wrapper):") {
		t.Errorf("want warnings about the design alone, got %v", err)
	}
}

func TestBadNamesAndTypesForParametersAreRefused(t *testing.T) {
	for want, parameters := range map[string]map[string]any{
		"its names are PASS, INVERT, ZERO": {"Mode": "FLIP"},
		"parameter Tag is a type":          {"Tag": "logic), .Mode(1"},
		"one of its interface ports":       {"x.Width": 1},
	} {
		if _, err := vpi.Build(t.Context(), vpi.Verilator, withInterfaces(parameters), vpi.BuildOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if _, err := vpi.Build(t.Context(), vpi.Icarus, withInterfaces(nil), vpi.BuildOptions{}); !errors.As(err, new(*vpi.BuildError)) {
		t.Errorf("want a refusal of the interface ports, got %v", err)
	}
	plain := tb.Design{Top: "slice", Sources: []string{"testdata/samples/portless.sv"}}
	if _, err := vpi.Build(t.Context(), vpi.Icarus, plain, vpi.BuildOptions{}); err == nil || !strings.Contains(err.Error(), "Icarus has no interface ports") {
		t.Errorf("want the cause of the refusal, got %v", err)
	}
}
