package conformance

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/axi/axis"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

// domain starts clk, with rst for its reset.
func (b *bench) domain() tb.Domain {
	b.StartClock(b.Signal("clk"), 10*tb.NS)
	return tb.Domain{Clock: b.Signal("clk"), Reset: tb.ActiveHigh(b.Signal("rst"))}
}

func relay(in, out string) func(*bench) {
	return func(b *bench) {
		domain := b.domain()
		source := axis.NewSource(b.Sim, axis.Bind(b.Sim, domain, in))
		axis.NewSink(b.Sim, axis.Bind(b.Sim, domain, out), func(p axis.Packet) { b.note("%s", p.Data) })
		domain.ApplyReset(2)
		source.Send(axis.Packet{Data: []byte("hello")})
		b.Wait(domain.Clock.Cycles(20))
	}
}

// samples are small designs in the styles of other projects. Each is tested as it stands.
var samples = []struct {
	top, files string
	parameters map[string]any
	// refusedBy has the simulators of which some release cannot build the design.
	refusedBy vpi.Simulator
	want      string
	body      func(*bench)
}{
	{"types", "types.sv", nil, "", "rsp = '{valid: 1, op: DONE, data: 0x2a}|state = DONE|lane2 = 0x33|seen = 0|seen = 1", func(b *bench) {
		b.StartClock(b.Signal("clk"), 10*tb.NS)
		b.Signal("req.valid").Set(1)
		b.Signal("req.op").SetName("DONE")
		b.Signal("req.data").Set(b.Signal("p::Magic").Uint())
		b.Signal("lanes[2]").Set(0x33)
		b.Signal("pull").Set(0)
		b.Signal("sda").Set(0)
		b.Wait(b.Signal("clk").Cycles(2))
		b.texts("rsp", "state", "lane2", "seen")
		b.Signal("sda").Release()
		b.pause()
		b.texts("seen")
	}},
	{"enum_param", "types.sv enum_param.sv", map[string]any{"Mode": "DONE"}, vpi.Icarus, "y = 0x2", func(b *bench) { b.pause(); b.texts("y") }},
	{"dpi_import", "dpi.sv twice.cpp", nil, vpi.Icarus, "y = 0x0000002a", func(b *bench) { b.Signal("a").Set(21); b.pause(); b.texts("y") }},
	{"dpi_import", "dpi.sv", nil, vpi.Icarus, "y = 0x0000002a", func(b *bench) {
		b.Import("twice", func(x int32) int32 { return 2 * x })
		b.Signal("a").Set(21)
		b.pause()
		b.texts("y")
	}},
	{"widen", "widen.v", nil, vpi.Verilator, "y = 0x34", func(b *bench) { b.Signal("a").Set(0x1234); b.pause(); b.texts("y") }},
	{"slice", "portless.sv", nil, vpi.Icarus, "hello", relay("s", "m")},
	{"portless", "portless.sv", nil, vpi.Icarus, "hello", relay("s_axis", "m_axis")},
	{"ported", "portless.sv", nil, vpi.Icarus, "hello", relay("s_axis", "m_axis")},
	{"lite", "lite.sv", nil, "", "00000011", func(b *bench) {
		domain := b.domain()
		ram := axi.NewMemory(b.Sim, axi.BindLite(b.Sim, domain, "m"), axi.MemoryOptions{})
		ram.Waive("strobe-lanes", "the design sets every strobe")
		domain.ApplyReset(2)
		b.Wait(domain.Clock.Cycles(10))
		b.note("%x", ram.Read(4, 4))
	}},
	{"lite", "lite.sv", map[string]any{"Forever": 1}, "", "44332211", func(b *bench) {
		domain := b.domain()
		ram := axi.NewMemory(b.Sim, axi.BindLite(b.Sim, domain, "m"), axi.MemoryOptions{})
		domain.ApplyReset(2)
		b.Wait(domain.Clock.Cycles(10))
		domain.ApplyReset(2)
		b.note("%x", ram.Read(4, 4))
	}},
	{"concat", "lite.sv", nil, "", "s_arvalid[1] = 1|s_araddr[31:16] = 0x0024|s_arvalid[0] = 0|true", func(b *bench) {
		domain := b.domain()
		axi.NewManager(b.Sim, axi.BindLite(b.Sim, domain, "s[0]"))
		second := axi.NewManager(b.Sim, axi.BindLite(b.Sim, domain, "s[1]"))
		domain.ApplyReset(2)
		read := tb.Start(b.Sim, "read", func() error { _, err := second.TryRead(0x24, 4); return err })
		b.Wait(domain.Clock.Cycles(4))
		for _, g := range []*tb.Signal{b.Signal("s_arvalid").Bit(1), b.Signal("s_araddr").Slice(31, 16), b.Signal("s_arvalid").Bit(0)} {
			b.note("%s = %s", g.Name(), g.Text())
		}
		domain.ApplyReset(2)
		b.note("%t", errors.Is(read.Join(), axi.ErrReset))
	}},
	{"hs", "lite.sv", nil, "", "7|9", func(b *bench) {
		domain := b.domain()
		in := stream.NewDriver(b.Sim, stream.Bind(b.Sim, domain, "*_i"), b.Signal("data_i").Set)
		stream.NewSink(b.Sim, stream.Bind(b.Sim, domain, "*_o"), b.Signal("data_o").Uint, func(n uint64) { b.note("%d", n) })
		domain.ApplyReset(2)
		in.Send(7, 9)
		b.Wait(domain.Clock.Cycles(5))
	}},
	{"od", "lite.sv", nil, "", "seen = 1|seen = 0|sda = 0", func(b *bench) {
		b.Signal("pull").Set(0)
		b.pause()
		b.texts("seen")
		b.Signal("sda").Set(0)
		b.pause()
		b.texts("seen")
		b.Signal("sda").Release()
		b.Signal("pull").Set(1)
		b.pause()
		b.texts("sda")
	}},
}

// notes runs body, and returns its notes without their times.
func notes(t *testing.T, design tb.Design, config tb.Config, body func(*bench)) (string, tb.Result, error) {
	t.Helper()
	var b bench
	result, err := tb.Run(t.Context(), design, config, func(s *tb.Sim) { b.Sim = s; body(&b) })
	for i, line := range b.trace {
		_, b.trace[i], _ = strings.Cut(line, ": ")
	}
	return strings.Join(b.trace, "|"), result, err
}

func TestDesignsInOtherStylesNeedNoWrapper(t *testing.T) {
	tiers.Nightly(t, "it builds a dozen designs")
	for _, c := range samples {
		design := tb.Design{Top: c.top, Dir: "testdata/samples", Sources: strings.Fields(c.files), Parameters: c.parameters, QuickBuild: true}
		t.Run(c.top, func(t *testing.T) {
			onEach(t, func(t *testing.T, config tb.Config) {
				got, _, err := notes(t, design, config, c.body)
				if _, refused := errors.AsType[*vpi.BuildError](err); refused && config.Simulator == c.refusedBy {
					t.Logf("this release refuses it: %v", err)
				} else if err != nil || got != c.want {
					t.Errorf("got %q, want %q: %v", got, c.want, err)
				}
			})
		})
	}
}

var wrapped = fstest.MapFS{"w.sv": {Data: []byte(`
	interface word_if; logic [7:0] word; endinterface
	module generic (interface s, output logic [7:0] y); assign y = ~s.word; endmodule`)},
	"t.sv": {Data: []byte(`module of_type #(parameter type T = logic) (input T a, output T y); assign y = ~a; endmodule`)},
	"p.sv": {Data: []byte(`
	module padded (input logic pull, inout wire line, output logic seen);
	  logic low;
	  always @* if (pull) low = 1; else low = 0;
	  assign line = low ? 1'b0 : 1'bz;
	  assign seen = line;
	endmodule`)},
}

func TestTypesAndInterfacesMayBeParameters(t *testing.T) {
	tiers.Nightly(t, "each case is a build")
	for _, c := range []struct{ top, file, parameter, value, input string }{
		{"generic", "w.sv", "s", "word_if", "s.word"},
		{"of_type", "t.sv", "T", "logic [7:0]", "a"},
	} {
		design := tb.Design{Top: c.top, Sources: []string{c.file}, FS: wrapped, Parameters: map[string]any{c.parameter: c.value}}
		onEach(t, func(t *testing.T, config tb.Config) {
			got, _, err := notes(t, design, config, func(b *bench) { b.Signal(c.input).Set(0x0f); b.pause(); b.texts("y") })
			// Old releases have neither feature.
			if _, refused := errors.AsType[*vpi.BuildError](err); refused && (c.top == "generic" || config.Simulator == vpi.Icarus) {
				t.Logf("this release refuses %s: %v", c.top, err)
			} else if err != nil || got != "y = 0xf0" {
				t.Errorf("%s: got %q, %v", c.top, got, err)
			}
		})
	}
}

func TestAWrappedDesignHasWavesAndCoverageAndMayHideItsInside(t *testing.T) {
	tiers.Nightly(t, "each case is a build")
	design := tb.Design{Top: "padded", Sources: []string{"p.sv"}, FS: wrapped, PortsOnly: true}
	onEach(t, func(t *testing.T, config tb.Config) {
		config.Waves, config.Coverage, config.StartAtZero = filepath.Join(t.TempDir(), "w.vcd"), coverage.Toggles, true
		got, result, err := notes(t, design, config, func(b *bench) {
			b.Signal("line").PullUp()
			for _, pull := range []uint64{0, 1, 0} {
				b.Signal("pull").Set(pull)
				b.pause()
				b.texts("low", "seen")
			}
		})
		if err != nil || got != "low = 0|seen = 1|low = 1|seen = 0|low = 0|seen = 1" {
			t.Fatalf("got %q, %v", got, err)
		}
		if waves, err := os.ReadFile(config.Waves); err != nil || !strings.Contains(string(waves), " seen ") {
			t.Errorf("the waves lack a port: %v\n%s", err, waves)
		}
		data, err := result.Coverage.Data()
		if text := fmt.Sprintf("%+v", data); err != nil || strings.Contains(text, "wrapper") || traits.Of(config.Simulator).CountsCode && !strings.Contains(text, "p.sv") {
			t.Errorf("want coverage of the design alone, got %s, %v", text, err)
		}
	})
}
