package word_test

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/apb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/tb/wishbone"
	"github.com/toroid-hdl/toroid/vpi"
)

func run(t *testing.T, config tb.Config, body func(*tb.Sim, tb.Domain)) error {
	design := tb.Design{Top: "buses", Sources: []string{"testdata/buses.sv"}, QuickBuild: true}
	_, err := tb.Run(t.Context(), design, config, func(s *tb.Sim) {
		for _, g := range s.Bundle("").Signals() {
			if g.Direction() == vpi.Input {
				g.Set(0)
			}
		}
		domain := tb.Domain{Clock: s.Signal("clk"), Reset: tb.ActiveHigh(s.Signal("rst"))}
		s.StartClock(domain.Clock, 10*tb.NS)
		domain.ApplyReset(2)
		body(s, domain)
	})
	return err
}

// wires binds the plain wires of Wishbone, for the classic bus without their stall.
func wires(s *tb.Sim, d tb.Domain, side string, pipelined bool) wishbone.Port {
	members := map[string]*tb.Signal{}
	for _, member := range strings.Fields("cyc stb we adr dat_w sel ack err dat_r stall") {
		if member != "stall" || pipelined {
			members[member] = s.Signal(side + "_" + member)
		}
	}
	s.DefineBundle("wires "+side, members)
	return wishbone.Bind(s, d, "wires "+side, wishbone.Options{})
}

func overWishboneWires(pipelined bool) func(*tb.Sim, tb.Domain) tb.Registers {
	return func(s *tb.Sim, d tb.Domain) tb.Registers {
		memory, manager := wishbone.NewMemory(s, wires(s, d, "b", pipelined), nil), wishbone.NewManager(s, wires(s, d, "a", pipelined))
		memory.SetError(60, 4)
		memory.SetPace(stream.Bursts(s.Rand("memory"), 4, 3))
		manager.SetPace(stream.Random(s.Rand("manager"), 0.2))
		return manager
	}
}

// Each bus leads to 60 bytes, and then a word that is refused. cycles is how long it takes to read those, or 0 if that is random.
var buses = []struct {
	name    string
	refusal error
	cycles  uint64
	start   func(*tb.Sim, tb.Domain) tb.Registers
}{
	{"APB", apb.ErrSubordinate, 46, func(s *tb.Sim, d tb.Domain) tb.Registers { return apb.NewManager(s, apb.Bind(s, d, "p")) }},
	{"classic", wishbone.ErrSubordinate, 31, func(s *tb.Sim, d tb.Domain) tb.Registers {
		return wishbone.NewManager(s, wishbone.Bind(s, d, "c", wishbone.Options{WordAddresses: true}))
	}},
	{"pipelined", wishbone.ErrSubordinate, 21, func(s *tb.Sim, d tb.Domain) tb.Registers {
		return wishbone.NewManager(s, wishbone.Bind(s, d, "q", wishbone.Options{}))
	}},
	{"APB memory", apb.ErrSubordinate, 0, func(s *tb.Sim, d tb.Domain) tb.Registers {
		memory, manager := apb.NewMemory(s, apb.Bind(s, d, "b"), nil), apb.NewManager(s, apb.Bind(s, d, "a"))
		memory.SetError(60, 4)
		memory.SetPace(stream.Random(s.Rand("memory"), 0.5))
		manager.SetPace(stream.Random(s.Rand("manager"), 0.2))
		return manager
	}},
	{"classic memory", wishbone.ErrSubordinate, 0, overWishboneWires(false)},
	{"pipelined memory", wishbone.ErrSubordinate, 0, overWishboneWires(true)},
}

func TestEveryBusMovesAnyBytesAndReportsErrorsAndResets(t *testing.T) {
	for _, simulator := range vpi.Simulators() {
		for _, bus := range buses {
			err := run(t, tb.Config{Simulator: simulator, Seed: 1}, func(s *tb.Sim, d tb.Domain) {
				r, want, rng := bus.start(s, d), make([]byte, 60), s.Rand("data")
				if began := s.Cycle(); !bytes.Equal(r.Read(0, 60), want) || bus.cycles != 0 && s.Cycle()-began != bus.cycles {
					s.Failf("the first read is wrong, or took %d cycles", s.Cycle()-began)
				}
				for range 60 {
					from := rng.IntN(60)
					data := want[from : from+rng.IntN(min(60-from, 12)+1)]
					for i := range data {
						data[i] = byte(rng.Uint32())
					}
					r.Write(uint64(from), data)
					if from = rng.IntN(56); !bytes.Equal(r.Read(uint64(from), 5), want[from:from+5]) {
						s.Failf("the bytes at %d are wrong", from)
					}
				}
				if r.Write32(8, 0x01020304); r.Read32(8) != 0x01020304 || r.Read(8, 1)[0] != 4 {
					s.Failf("a word is wrong")
				}
				if _, err := r.TryRead(56, 8); !errors.Is(err, bus.refusal) || !errors.Is(r.TryWrite(61, []byte{1}), bus.refusal) {
					s.Failf("want a refusal, got %v", err)
				}
				cut := tb.Start(s, "cut short", func() error { return r.TryWrite(0, want) })
				d.Cycles(5)
				d.ApplyReset(2)
				if r.Write32(4, 7); !errors.Is(cut.Join(), axi.ErrReset) || r.Read32(4) != 7 {
					s.Failf("the reset gave %v", cut.Join())
				}
			})
			if err != nil {
				t.Errorf("%s: %v", bus.name, err)
			}
		}
	}
}

// Each step is one cycle, in which the test writes the signals that it names.
func TestEachRuleCanFailAndBeWaived(t *testing.T) {
	for _, c := range []struct{ bus, rule, signal, steps string }{
		{"apb", "setup-first", "a_penable", "a_psel=1 a_penable=1 b_pready=1; ; a_psel=0"},
		{"apb", "access-follows", "a_penable", "a_psel=1 b_pready=1; ; a_penable=1; a_psel=0"},
		{"apb", "access-follows", "a_psel", "a_psel=1; a_penable=1; a_psel=0"},
		{"apb", "request-held", "a_paddr", "a_psel=1; a_penable=1 a_paddr=100 b_pready=1; a_psel=0"},
		{"apb", "request-held", "a_pwdata", "a_psel=1 a_pwrite=1 a_pstrb=1; a_penable=1 a_pwdata=1 b_pready=1; a_psel=0"},
		{"apb", "read-strobes", "a_pstrb", "a_psel=1 a_pstrb=1; a_penable=1 b_pready=1; a_psel=0"},
		{"apb", "control-known", "a_psel", "a_psel=x"},
		{"apb", "data-known", "a_prdata", "a_psel=1; a_penable=1 b_pready=1 b_prdata=x; a_psel=0"},
		{"apb", "finished", "a_psel", "a_psel=1; a_penable=1"},
		{"classic", "strobe-in-cycle", "a_stb", "a_stb=1"},
		{"classic", "request-held", "a_stb", "a_cyc=1 a_stb=1; a_stb=0"},
		{"classic", "request-held", "a_we", "a_cyc=1 a_stb=1; a_we=1 b_ack=1; a_stb=0 b_ack=0"},
		{"classic", "one-response", "a_err", "a_cyc=1 a_stb=1 b_ack=1 b_err=1; a_stb=0 b_ack=0 b_err=0"},
		{"classic", "response-after-request", "a_ack", "a_cyc=1 a_stb=1 b_ack=1; a_stb=0"},
		{"pipelined", "request-held", "a_sel", "a_cyc=1 a_stb=1 b_stall=1; a_sel=1 b_stall=0; a_stb=0 b_ack=1; b_ack=0"},
		{"pipelined", "cycle-held", "a_cyc", "a_cyc=1 a_stb=1; a_cyc=0 a_stb=0"},
		{"pipelined", "response-after-request", "a_ack", "a_cyc=1 a_stb=1; a_stb=0 b_ack=1; "},
		{"pipelined", "finished", "a_cyc", "a_cyc=1 a_stb=1; a_stb=0"},
	} {
		for _, waived := range []bool{false, true} {
			err := run(t, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim, d tb.Domain) {
				var monitor interface{ Waive(rule, reason string) }
				if c.bus == "apb" {
					monitor = apb.NewMonitor(s, apb.Bind(s, d, "a"), nil)
				} else {
					monitor = wishbone.NewMonitor(s, wires(s, d, "a", c.bus == "pipelined"), nil)
				}
				if waived {
					monitor.Waive(c.rule, "to see that it can be")
				}
				play(s, d, c.steps)
			})
			if text := fmt.Sprint(err); waived != (err == nil) || !waived && (!strings.Contains(text, c.signal+" breaks") || !strings.Contains(text, "rule: "+c.rule)) {
				t.Errorf("%+v, waived %t: %v", c, waived, err)
			}
		}
	}
}

func play(s *tb.Sim, d tb.Domain, steps string) {
	for step := range strings.SplitSeq(steps, ";") {
		for write := range strings.FieldsSeq(step) {
			name, digits, _ := strings.Cut(write, "=")
			s.Signal(name).SetLogic(tb.Logic(strings.Repeat("0", s.Signal(name).Width()-len(digits)) + digits))
		}
		d.Cycles(1)
	}
}

func TestTransfersAreDeliveredLoggedAndRecalled(t *testing.T) {
	var log strings.Builder
	var seen []apb.Transfer
	err := run(t, tb.Config{Simulator: vpi.Icarus, Log: &log}, func(s *tb.Sim, d tb.Domain) {
		port := apb.Bind(s, d, "p")
		apb.NewMonitor(s, port, func(t apb.Transfer) { seen = append(seen, t) }).LogTransactions()
		manager := apb.NewManager(s, port)
		manager.Write(5, []byte{0xab})
		manager.Read32(60)
	})
	const write = "write of 0xab00 at 0x4, lanes 10"
	if want := "last transactions:\n    55 ns, p: " + write + "\n    95 ns, p: read of 0x0 at 0x3c, lanes 1111: PSLVERR"; !strings.HasSuffix(fmt.Sprint(err), want) {
		t.Errorf("want %s\ngot %v", want, err)
	}
	if len(seen) != 2 || seen[0].String() != write || !strings.Contains(log.String(), write) {
		t.Errorf("it delivered %v, and logged %s", seen, log.String())
	}
}
