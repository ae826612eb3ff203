package workload

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/toroid-hdl/toroid/scoreboards"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi/axis"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// FIFO sends packets through an AXI4-Stream FIFO, whose sink pauses at random in
// three cycles of ten. Its records are each packet's bytes as sent, then as expected.
var FIFO = &Workload{Name: "axis_fifo", Stimulus: fifoStimulus, start: startFIFO}

func fifoStimulus(_ context.Context, spoiled bool) (Records, error) {
	const packets, longest = 64, 128
	random := rand.New(rand.NewPCG(1, 1))
	var r Records
	for range packets {
		bytes := make([]uint64, 1+random.IntN(longest))
		for i := range bytes {
			bytes[i] = random.Uint64N(256)
		}
		r = append(r, bytes, slices.Clone(bytes))
	}
	if spoiled {
		r[len(r)-2][0] ^= 1
	}
	return r, nil
}

func startFIFO(s *tb.Sim, stimulus Records) func() {
	domain := PowerUp(s)
	board := scoreboards.NewInOrder(s, scoreboards.Options[[]byte]{Name: "output", Domain: domain, Quiet: -1})
	source := axis.NewSource(s, axis.Bind(s, domain, "s_axis"))
	domain.ApplyReset(2)
	var sink *axis.Sink
	sink = axis.NewSink(s, axis.Bind(s, domain, "m_axis"), func(p axis.Packet) {
		board.Observe(p.Data) // It keeps no output that it expects.
		sink.Recycle(p)
	})
	sink.SetPace(stream.Random(s.Rand("backpressure"), 0.3))

	packets := make([][]byte, len(stimulus))
	for i, record := range stimulus {
		for _, word := range record {
			packets[i] = append(packets[i], byte(word))
		}
	}
	return func() {
		for pair := range slices.Chunk(packets, 2) {
			source.Send(axis.Packet{Data: pair[0]})
			board.Expect(pair[1])
		}
		board.Drain()
	}
}
