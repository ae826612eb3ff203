package axi_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/axi/internal/fixture"
	"github.com/toroid-hdl/toroid/vpi"
)

func cyclesOf(b *bench, f func()) int {
	start := b.Cycle()
	f()
	return int(b.Cycle() - start)
}

func TestMemoryLatencyIsExact(t *testing.T) {
	for _, latency := range []int{1, 2, 100} {
		fixture.Passes(t, func(b *bench) {
			axi.NewMemory(b.Sim, bind(b, "m_lite"), axi.MemoryOptions{Latency: latency}).Write(8, counting(4))
			b.Domain.Cycles(1)
			b.Send("s_lite_ar", pins{"addr": 8})
			b.Equal("read latency", cyclesOf(b, func() {
				b.Equal("R", b.Receive("s_lite_r", "data", "resp"), pins{"data": 0x04030201, "resp": 0})
			}), latency)
			b.Send("s_lite_aw", nil)
			b.Domain.Cycles(5)
			b.Send("s_lite_w", nil)
			b.Equal("write latency", cyclesOf(b, func() { b.Receive("s_lite_b") }), latency)
		})
	}
}

func TestJitterTakesEveryValueOfItsRange(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		axi.NewMemory(b.Sim, bind(b, "m_lite"), axi.MemoryOptions{Latency: 4, Jitter: 2})
		b.Domain.Cycles(1)
		seen := map[int]bool{}
		for range 40 {
			b.Send("s_lite_ar", nil)
			seen[cyclesOf(b, func() { b.Receive("s_lite_r") })] = true
		}
		b.Equal("latencies", seen, map[int]bool{4: true, 5: true, 6: true})
	})
}

// A call takes one cycle to start and one for its first transfer. After that,
// only the latency is added to a beat per cycle.
func TestABeatMovesInEveryCycle(t *testing.T) {
	for bus, lanes := range map[string]int{"wide": 128, "lite": 4, "axi": 4, "bare": 256} {
		t.Run(bus, func(t *testing.T) {
			const beats, latency = 600, 100
			fixture.Passes(t, func(b *bench) {
				m, ram := connect(b, bus, axi.MemoryOptions{Latency: latency, Order: axi.Interleaved})
				data := b.Bytes(beats * lanes)
				if bus == "bare" {
					ram.Write(0x1000, data)
				} else {
					b.Equal("cycles to write", cyclesOf(b, func() { m.Write(0x1000, data) }), 1+beats+latency)
				}
				b.Equal("cycles to read", cyclesOf(b, func() {
					b.Equal("data is right", slices.Equal(m.Read(0x1000, len(data)), data), true)
				}), 1+beats+latency)
			})
		})
	}
}

func TestMemoryLimitsOutstandingBursts(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		// Three bursts move in a row; the next follows a cycle after the first's response.
		m, _ := connect(b, "lite", axi.MemoryOptions{Latency: 10, MaxOutstanding: 3})
		b.Equal("cycles to read", cyclesOf(b, func() { m.Read(0, 4*9) }), 1+2*11+3+10)
		b.Equal("cycles to write", cyclesOf(b, func() { m.Write(0, make([]byte, 4*9)) }), 1+2*11+3+10)
	})
}

func TestPaceStopsEachChannel(t *testing.T) {
	for c := axi.AW; c <= axi.R; c++ {
		for _, side := range []string{"manager", "memory"} {
			t.Run(fmt.Sprint(side, c), func(t *testing.T) {
				fixture.Passes(t, func(b *bench) {
					m, ram := connect(b, "axi", axi.MemoryOptions{})
					setPace := m.SetPace
					if side == "memory" {
						setPace = ram.SetPace
					}
					setPace(never, c)
					var wrote, read bool
					b.Start("write", func() { m.Write32(0, 1); wrote = true })
					b.Start("read", func() { m.Read32(8); read = true })
					b.Domain.Cycles(20)
					b.Equal("finished", []bool{wrote, read}, []bool{c >= axi.AR, c < axi.AR})
					setPace(nil)
					b.Domain.Cycles(5)
					b.Equal("finished", wrote && read, true)
				})
			})
		}
	}
}

func TestMemoryOrdersResponsesAsAsked(t *testing.T) {
	type liberties struct{ WritesOvertake, ReadsOvertake, BeatsMix bool }
	for order, want := range map[axi.Order]liberties{
		axi.InOrder: {}, axi.Reordered: {true, true, false}, axi.Interleaved: {true, true, true},
	} {
		t.Run(fmt.Sprint(order), func(t *testing.T) {
			const bursts, ids = 12, 4
			fixture.Passes(t, func(b *bench) {
				ram := axi.NewMemory(b.Sim, bind(b, "m_axi"), axi.MemoryOptions{Order: order})
				ram.Write(0, counting(2*bursts))
				b.Domain.Cycles(1)
				for i := range uint64(bursts) {
					b.Send("s_axi_ar", pins{"id": i % ids, "addr": 2 * i, "len": 1, "burst": 1})
					b.Send("s_axi_aw", pins{"id": i % ids, "addr": 0x100})
					b.Send("s_axi_w", pins{"last": 1})
				}
				var got liberties
				var beats [ids]uint64
				var previous pins
				for i := range uint64(2 * bursts) {
					r := b.Receive("s_axi_r", "id", "data", "last")
					n := beats[r["id"]]
					beats[r["id"]]++
					addr := 2*(n/2*ids+r["id"]) + n%2 // If each ID keeps its order.
					b.Equal("byte", r["data"]>>(addr%4*8)&0xff, addr+1)
					got.ReadsOvertake = got.ReadsOvertake || addr != i
					got.BeatsMix = got.BeatsMix || i > 0 && previous["last"] == 0 && previous["id"] != r["id"]
					previous = r
				}
				for i := range uint64(bursts) {
					got.WritesOvertake = b.Receive("s_axi_b", "id")["id"] != i%ids || got.WritesOvertake
				}
				b.Equal("order", got, want)
			})
		})
	}
}

func TestAPortWithoutStrobesWritesWholeBeats(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		m, ram := connect(b, "post", axi.MemoryOptions{})
		m.Write(2, counting(6))
		b.Equal("contents", ram.Read(1, 8), []byte{0, 1, 2, 3, 4, 5, 6, 0})
	})
}

func TestPortsShareAStorage(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		shared := axi.MemoryOptions{Storage: &axi.Storage{}}
		lite, _ := connect(b, "lite", shared)
		wide, _ := connect(b, "wide", shared)
		lite.Write(0x7e, counting(5))
		b.Equal("data", wide.Read(0x7d, 7), []byte{0, 1, 2, 3, 4, 5, 0})
	})
}

func TestWhatCarriesNothingCarriesJunk(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		m, _ := connect(b, "axi", axi.MemoryOptions{})
		b.Start("caller", func() {
			m.Write(0, []byte{0})
			m.Read(0, 1, axi.Size(1))
		})
		for _, c := range []string{"m_axi_w", "s_axi_r"} {
			for b.Domain.Cycles(1); !b.Signal(c + "valid").Bool(); {
				b.Domain.Cycles(1)
			}
			busy := b.Signal(c + "data").Uint()
			b.Domain.Cycles(1)
			b.Equal("junk on unused lanes", busy&0xff == 0 && busy != 0, true)
			b.Equal("junk when idle", b.Signal(c+"data").Uint() != busy, true)
		}
	})
}

func TestMemoryRefusesBadSettings(t *testing.T) {
	respond := func(port string, addr, n uint64, response axi.Response) func(*bench) {
		return func(b *bench) {
			axi.NewMemory(b.Sim, bind(b, port), axi.MemoryOptions{}).SetResponse(addr, n, response)
		}
	}
	for want, body := range map[string]func(*bench){
		"negative Latency":                 func(b *bench) { connect(b, "axi", axi.MemoryOptions{Latency: -1}) },
		"Order:3":                          func(b *bench) { connect(b, "axi", axi.MemoryOptions{Order: 3}) },
		"0 bytes at 0x4 are not a range":   respond("m_axi", 4, 0, axi.SLVERR),
		"2 bytes at 0xffffffffffffffff":    respond("m_axi", 1<<64-1, 2, axi.SLVERR),
		"not EXOKAY":                       respond("m_axi", 0, 4, axi.EXOKAY),
		"m_bare lacks bresp or rresp, and": respond("m_bare", 0, 4, axi.SLVERR),
	} {
		t.Run(want, func(t *testing.T) { fixture.Fails(t, body, want) })
	}
}

// BenchmarkWide moves one beat of 1,024 bits per operation, between a manager and
// a memory with a latency of 100 cycles. A call of 1 MB allocates, but no beat does.
func BenchmarkWide(b *testing.B) {
	const lanes, beatsPerCall = 128, 8192
	data := make([]byte, lanes*beatsPerCall)
	for name, call := range map[string]func(*axi.Manager, int){
		"read":  func(m *axi.Manager, n int) { m.Read(0, n) },
		"write": func(m *axi.Manager, n int) { m.Write(0, data[:n]) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			b.SetBytes(lanes)
			_, err := fixture.Run(b, vpi.Verilator, func(s *bench) {
				s.SetTimeLimit(100 * tb.S)
				m := axi.NewManager(s.Sim, bind(s, "s_wide"))
				axi.NewMemory(s.Sim, bind(s, "m_wide"), axi.MemoryOptions{Latency: 100}).Write(0, data)
				b.ResetTimer()
				for left := b.N; left > 0; left -= beatsPerCall {
					call(m, lanes*min(left, beatsPerCall))
				}
			})
			if err != nil {
				b.Fatal(err)
			}
		})
	}
}
