package axi_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/axi/internal/fixture"
	"github.com/toroid-hdl/toroid/tb/stream"
)

func bind(b *bench, prefix string) axi.Port {
	if prefix == "s_lite" || prefix == "m_lite" {
		return axi.BindLite(b.Sim, b.Domain, prefix)
	}
	return axi.Bind(b.Sim, b.Domain, prefix)
}

// connect puts a manager and a memory at the ends of a bus, and traces its transactions.
func connect(b *bench, bus string, options axi.MemoryOptions) (*axi.Manager, *axi.Memory) {
	axi.NewMonitor(b.Sim, bind(b, "m_"+bus), func(t axi.Transaction) { b.Note(t) })
	return axi.NewManager(b.Sim, bind(b, "s_"+bus)), axi.NewMemory(b.Sim, bind(b, "m_"+bus), options)
}

// disturb gives each channel a pace of its own.
func disturb(r *rand.Rand, setPace func(stream.Pace, ...axi.Channel)) {
	for c := axi.AW; c <= axi.R; c++ {
		setPace([]stream.Pace{nil, stream.Random(r, 0.4), stream.Bursts(r, 12, 12), stream.AfterValid(nil)}[r.IntN(4)], c)
	}
}

// traffic makes random accesses to its own addresses, and mirrors them in an array.
type traffic struct {
	*bench
	manager *axi.Manager
	random  *rand.Rand
	base    uint64
	model   []byte

	lanes, ids, longest int
	narrow, kinds       bool
}

// access chooses an access, and lists where in the model each of its bytes lies.
func (g *traffic) access() (offsets []int, options []axi.Option) {
	r, size := g.random, g.lanes
	for g.narrow && size > 1 && r.IntN(2) == 0 {
		size /= 2
	}
	options = []axi.Option{axi.ID(r.Uint64N(uint64(g.ids))), axi.Size(size)}
	n := 1 + r.IntN(1+r.IntN(g.longest))
	start := r.IntN(len(g.model) - n + 1)
	low, high := 0, len(g.model) // After high comes low.
	switch kind := r.IntN(4); {
	case g.kinds && kind == 0:
		low, high, options = start, (start/size+1)*size, append(options, axi.Fixed())
	case g.kinds && kind == 1:
		n, start = size*(2<<r.IntN(4)), start/size*size
		low, high, options = start/n*n, start/n*n+n, append(options, axi.Wrap())
	case kind == 2:
		options = append(options, axi.MaxBeats(1+r.IntN(8)))
	}
	for at := start; len(offsets) < n; {
		offsets = append(offsets, at)
		if at++; at == high {
			at = low
		}
	}
	return offsets, options
}

func (g *traffic) run(accesses int) {
	for range accesses {
		offsets, options := g.access()
		addr, data := g.base+uint64(offsets[0]), g.Bytes(len(offsets))
		if g.random.IntN(2) == 0 {
			for i, at := range offsets {
				data[i] = g.model[at]
			}
			g.Equal("read", g.manager.Read(addr, len(data), options...), data)
			continue
		}
		strobes, sparse := make([]bool, len(data)), g.random.IntN(3) == 0
		for i, at := range offsets {
			if strobes[i] = !sparse || g.random.IntN(2) == 0; strobes[i] {
				g.model[at] = data[i]
			}
		}
		if sparse {
			options = append(options, axi.Strobes(strobes))
		}
		g.manager.Write(addr, data, options...)
	}
}

func TestManagerAndMemoryMatchAnArray(t *testing.T) {
	buses := map[string]traffic{
		"axi":  {lanes: 4, ids: 3, longest: 120, narrow: true, kinds: true},
		"lite": {lanes: 4, ids: 1, longest: 24},
		"wide": {lanes: 128, ids: 4, longest: 500, narrow: true},
	}
	for bus, shape := range buses {
		for trial := range 6 {
			t.Run(fmt.Sprint(bus, trial), func(t *testing.T) {
				fixture.Passes(t, func(b *bench) { runTraffic(b, bus, shape, trial) })
			})
		}
	}
}

// runTraffic runs five tasks at once. The addresses of each lie across a 4 KB boundary.
func runTraffic(b *bench, bus string, shape traffic, trial int) {
	r := b.Rand("bench")
	b.Signal("slice_i").SetBool(trial%2 == 1)
	m, ram := connect(b, bus, axi.MemoryOptions{
		Latency: r.IntN(8), Jitter: r.IntN(8), Order: axi.Order(trial % 3), MaxOutstanding: r.IntN(5),
	})
	disturb(r, m.SetPace)
	disturb(r, ram.SetPace)
	var done []tb.Trigger
	for task := range uint64(5) {
		g := shape
		g.bench, g.manager, g.random = b, m, b.Rand(fmt.Sprint("task ", task))
		g.base, g.model = 0x1000*(task+1)-256, b.Bytes(512)
		ram.Write(g.base, g.model)
		done = append(done, b.Start("traffic", func() { g.run(16) }).Done())
		b.AtEnd(func() {
			b.Equal("contents", ram.Read(g.base, len(g.model)), g.model)
			b.Equal("the bytes after them", ram.Read(g.base+512, 512), make([]byte, 512))
		})
	}
	b.Wait(tb.AllOf(done...))
}

func TestManagerAndRTLMatchAnArray(t *testing.T) {
	for trial := range 3 {
		t.Run(fmt.Sprint(trial), func(t *testing.T) {
			fixture.Passes(t, func(b *bench) {
				g := traffic{
					bench: b, manager: axi.NewManager(b.Sim, bind(b, "ram")), random: b.Rand("traffic"),
					base: 0xf00, model: b.Bytes(512), lanes: 8, ids: 1, longest: 120, narrow: true, kinds: true,
				}
				axi.NewMonitor(b.Sim, bind(b, "ram"), func(t axi.Transaction) { b.Note(t) })
				disturb(g.random, g.manager.SetPace)
				g.manager.Write(g.base, g.model)
				g.run(80)
				b.Equal("contents", g.manager.Read(g.base, len(g.model)), g.model)
			})
		})
	}
}

func TestStorageMatchesAnArray(t *testing.T) {
	const span = 3 << 16
	r := rand.New(rand.NewPCG(1, 2))
	for _, base := range []uint64{0, 1<<40 - 1000, 1<<64 - span} {
		var storage axi.Storage
		model := make([]byte, span)
		for range 200 {
			n := r.IntN(1 + r.IntN(span/2))
			at := min(r.IntN(span), span-max(n, 1))
			if got := storage.Read(base+uint64(at), n); string(got) != string(model[at:at+n]) {
				t.Fatalf("wrong %d bytes at %#x", n, base+uint64(at))
			}
			at = min(r.IntN(span), span-max(n, 1))
			for i := range n {
				model[at+i] = byte(r.Uint32())
			}
			storage.Write(base+uint64(at), model[at:at+n])
		}
	}
}

func TestStorageRefusesToWrapAround(t *testing.T) {
	defer func() {
		if got, want := recover(), "axi.Storage: 2 bytes at 0xffffffffffffffff are not a range of addresses"; got != want {
			t.Errorf("want the panic %q, got %v", want, got)
		}
	}()
	new(axi.Storage).Write(1<<64-1, []byte{1, 2})
}
