package pbs

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb/stream"
)

var _ = Describe("pbs", func() {
	bench.PartSpec("pbs", "mask_buffer", "transposes each batch while the next is loaded, round and round its slots", transposes,
		bench.Shape{"Batch": 1, "LweDim": 2}, bench.Shape{"Batch": 3, "LweDim": 3}, bench.Shape{"Batch": 6, "LweDim": 1})
})

func transposes(p bench.Part) {
	rng, steps := p.Rand("data"), p.Shape["LweDim"]
	words := stream.NewDriver(p.Sim, stream.Bind(p.Sim, p.Domain, "in"), p.Signal("in_data_i").Set)
	starts := stream.NewDriver(p.Sim, stream.Bind(p.Sim, p.Domain, "start"), p.Signal("start_size_i").Set)
	board := unit.NewBoard(p.Sim, p.Domain, "word", 1000)
	out := stream.NewSink(p.Sim, stream.Bind(p.Sim, p.Domain, "out"), func() []uint64 { return p.Signal("out_data_o").Words(nil) }, board.Observe)
	out.SetPace(stream.Random(rng, 0.5))

	load := func(size int) []uint64 {
		masks := make([]uint64, size*steps)
		for i := range masks {
			masks[i] = rng.Uint64N(1 << p.Signal("in_data_i").Width())
			words.Send(masks[i])
		}
		words.Drain()
		return masks
	}
	masks := load(p.Shape["Batch"])
	for round := range 24 {
		next, size := load(p.Shape["Batch"]-round%p.Shape["Batch"]), len(masks)/steps
		for i := range masks {
			board.Expect([]uint64{masks[i%size*steps+i/size]})
		}
		starts.Send(uint64(size))
		board.Drain()
		masks = next
	}
}
