package axi_test

import (
	"encoding/binary"
	"testing"

	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/axi/internal/fixture"
)

type (
	bench = fixture.Bench
	pins  = fixture.Pins
)

// beat is a transfer on a 32-bit bus. Its data is 0 on the lanes without a strobe.
type beat struct{ Strobes, Data uint64 }

func masked(data, strobes uint64) uint64 {
	for lane := range 4 {
		if strobes>>lane&1 == 0 {
			data &^= 0xff << (8 * lane)
		}
	}
	return data
}

// counting returns the bytes 1 to n.
func counting(n int) []byte {
	data := make([]byte, n)
	for i := range data {
		data[i] = byte(i + 1)
	}
	return data
}

// workedBursts are the beats that carry the bytes 1 to n, spelt out, and the
// words from 0x100 up that they leave in a memory of zeros.
var workedBursts = []struct {
	name            string
	n               int
	options         []axi.Option
	addr, size, typ uint64
	beats           []beat
	words           [4]uint32
}{
	{"aligned", 8, nil, 0x104, 2, 1,
		[]beat{{0xf, 0x04030201}, {0xf, 0x08070605}},
		[4]uint32{0, 0x04030201, 0x08070605, 0}},
	{"unaligned at both ends", 7, nil, 0x103, 2, 1,
		[]beat{{0x8, 0x01000000}, {0xf, 0x05040302}, {0x3, 0x0706}},
		[4]uint32{0x01000000, 0x05040302, 0x0706, 0}},
	{"narrow", 4, []axi.Option{axi.Size(1)}, 0x102, 0, 1,
		[]beat{{0x4, 0x010000}, {0x8, 0x02000000}, {0x1, 0x03}, {0x2, 0x0400}},
		[4]uint32{0x02010000, 0x0403, 0, 0}},
	{"narrow and unaligned", 5, []axi.Option{axi.Size(2)}, 0x101, 1, 1,
		[]beat{{0x2, 0x0100}, {0xc, 0x03020000}, {0x3, 0x0504}},
		[4]uint32{0x03020100, 0x0504, 0, 0}},
	{"wrapping", 16, []axi.Option{axi.Wrap()}, 0x108, 2, 2,
		[]beat{{0xf, 0x04030201}, {0xf, 0x08070605}, {0xf, 0x0c0b0a09}, {0xf, 0x100f0e0d}},
		[4]uint32{0x0c0b0a09, 0x100f0e0d, 0x04030201, 0x08070605}},
	{"wrapping within a word", 2, []axi.Option{axi.Wrap(), axi.Size(1)}, 0x107, 0, 2,
		[]beat{{0x8, 0x01000000}, {0x4, 0x020000}},
		[4]uint32{0, 0x01020000, 0, 0}},
	{"fixed and unaligned", 6, []axi.Option{axi.Fixed()}, 0x105, 2, 0,
		[]beat{{0xe, 0x03020100}, {0xe, 0x06050400}},
		[4]uint32{0, 0x06050400, 0, 0}},
	{"fixed and narrow", 4, []axi.Option{axi.Fixed(), axi.Size(2)}, 0x10e, 1, 0,
		[]beat{{0xc, 0x02010000}, {0xc, 0x04030000}},
		[4]uint32{0, 0, 0, 0x04030000}},
}

func flag(on bool) uint64 {
	if on {
		return 1
	}
	return 0
}

func TestManagerMakesTheWorkedBeats(t *testing.T) {
	for _, c := range workedBursts {
		t.Run(c.name, func(t *testing.T) {
			address := pins{"addr": c.addr, "len": uint64(len(c.beats) - 1), "size": c.size, "burst": c.typ}
			fixture.Passes(t, func(b *bench) {
				m := axi.NewManager(b.Sim, axi.Bind(b.Sim, b.Domain, "s_axi"))
				caller := b.Start("caller", func() {
					m.Write(c.addr, counting(c.n), c.options...)
					b.Equal("data", m.Read(c.addr, c.n, c.options...), counting(c.n))
				})
				b.Equal("AW", b.Receive("m_axi_aw", "addr", "len", "size", "burst"), address)
				for i, want := range c.beats {
					w := b.Receive("m_axi_w", "strb", "data", "last")
					b.Equal("W", beat{w["strb"], masked(w["data"], w["strb"])}, want)
					b.Equal("WLAST", w["last"], flag(i == len(c.beats)-1))
				}
				b.Send("m_axi_b", nil)
				b.Equal("AR", b.Receive("m_axi_ar", "addr", "len", "size", "burst"), address)
				for i, r := range c.beats {
					b.Send("m_axi_r", pins{"data": r.Data | masked(0xeeeeeeee, ^r.Strobes), "last": flag(i == len(c.beats)-1)})
				}
				caller.Join()
			})
		})
	}
}

func TestMemoryTakesTheWorkedBeats(t *testing.T) {
	for _, c := range workedBursts {
		t.Run(c.name, func(t *testing.T) {
			address := pins{"id": 9, "addr": c.addr, "len": uint64(len(c.beats) - 1), "size": c.size, "burst": c.typ}
			fixture.Passes(t, func(b *bench) {
				ram := axi.NewMemory(b.Sim, axi.Bind(b.Sim, b.Domain, "m_axi"), axi.MemoryOptions{})
				b.Domain.Cycles(1)
				for i, w := range c.beats { // All the data comes before its address.
					b.Send("s_axi_w", pins{"strb": w.Strobes, "data": w.Data | masked(0xeeeeeeee, ^w.Strobes), "last": flag(i == len(c.beats)-1)})
				}
				b.Send("s_axi_aw", address)
				b.Equal("B", b.Receive("s_axi_b", "id", "resp", "user"), pins{"id": 9, "resp": 0, "user": 0})
				for i, want := range c.words {
					b.Equal("word", binary.LittleEndian.Uint32(ram.Read(0x100+4*uint64(i), 4)), want)
				}
				b.Send("s_axi_ar", address)
				for i, want := range c.beats {
					if c.typ == 0 { // The last write to a fixed address is the one that stays.
						want = c.beats[len(c.beats)-1]
					}
					r := b.Receive("s_axi_r", "id", "data", "resp", "last")
					r["data"] = masked(r["data"], want.Strobes)
					b.Equal("R", r, pins{"id": 9, "data": want.Data, "resp": 0, "last": flag(i == len(c.beats)-1)})
				}
			})
		})
	}
}

func TestManagerDrivesIDAndAttributes(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		m := axi.NewManager(b.Sim, axi.Bind(b.Sim, b.Domain, "s_axi"))
		attributes := axi.Attributes{Prot: 5, Cache: 0xb, QoS: 7, Region: 3, User: 21}
		var seen axi.Burst
		axi.NewMonitor(b.Sim, axi.Bind(b.Sim, b.Domain, "m_axi"), func(t axi.Transaction) { seen = t.Burst })
		caller := b.Start("caller", func() {
			b.Equal("word", m.Read32(0xff_0000_0000, axi.ID(12), axi.With(attributes)), uint32(0xcafe0001))
		})
		b.Equal("AR", b.Receive("m_axi_ar", "id", "addr", "lock", "prot", "cache", "qos", "region", "user"),
			pins{"id": 12, "addr": 0xff_0000_0000, "lock": 0, "prot": 5, "cache": 0xb, "qos": 7, "region": 3, "user": 21})
		b.Send("m_axi_r", pins{"id": 12, "data": 0xcafe0001, "last": 1})
		caller.Join()
		b.Equal("burst", seen, axi.Burst{ID: 12, Addr: 0xff_0000_0000, Beats: 1, Size: 4, Kind: axi.INCR, Attributes: attributes})
	})
}

func TestManagerSortsInterleavedReadsByID(t *testing.T) {
	fixture.Passes(t, func(b *bench) {
		m := axi.NewManager(b.Sim, axi.Bind(b.Sim, b.Domain, "s_axi"))
		got := make([][]byte, 3)
		for i, id := range []uint64{1, 2, 1} {
			b.Start("caller", func() { got[i] = m.Read(0, 2, axi.ID(id), axi.Size(1)) })
		}
		for range got {
			b.Receive("m_axi_ar")
		}
		for _, r := range [][3]uint64{{2, 0x21, 0}, {1, 0x11, 0}, {1, 0x1200, 1}, {1, 0x31, 0}, {2, 0x2200, 1}, {1, 0x3200, 1}} {
			b.Send("m_axi_r", pins{"id": r[0], "data": r[1], "last": r[2]})
		}
		b.Domain.Cycles(1)
		b.Equal("data", got, [][]byte{{0x11, 0x12}, {0x21, 0x22}, {0x31, 0x32}})
	})
}
