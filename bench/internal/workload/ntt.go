package workload

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/scoreboards"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

const degree, lanes = 1024, 2

// NTT streams polynomials back to back through the 1024-point transform. Its
// records are each one's input and then its output, in the order of the ports.
var NTT = &Workload{
	Name: "ntt", Parameters: map[string]any{"N": degree, "T": lanes},
	Stimulus: nttStimulus, builtIn: true, start: startNTT,
}

func nttStimulus(_ context.Context, spoiled bool) (Records, error) {
	const polynomials = 16
	random := rand.New(rand.NewPCG(1, 2))
	var r Records
	for range polynomials {
		f := make(refmodel.Poly, degree)
		strided := make([]uint64, degree)
		for i := range f {
			f[i] = refmodel.Reduce(random.Uint64())
			strided[i%(degree/lanes)*lanes+i/(degree/lanes)] = f[i].Uint64()
		}
		transform, err := refmodel.Paper().Ring().NTT(f)
		if err != nil {
			return nil, err
		}
		r = append(r, strided, transform.Words())
	}
	if spoiled {
		r[len(r)-2][0] /= 2
	}
	return r, nil
}

func startNTT(s *tb.Sim, stimulus Records) func() {
	domain := PowerUp(s)
	board := scoreboards.NewInOrder(s, scoreboards.Options[[]uint64]{Name: "output", Domain: domain, Quiet: -1})
	in, out := s.Signal("in_data_i"), s.Signal("out_data_o")
	driver := stream.NewDriver(s, stream.Bind(s, domain, "in"), in.SetWords)
	domain.ApplyReset(2)

	// The scoreboard keeps no output that it expects, so one buffer serves for all.
	got := make([]uint64, 0, degree)
	stream.NewMonitor(s, stream.Bind(s, domain, "out"),
		func() []uint64 { return out.Words(got[len(got):]) },
		func(beat []uint64) {
			if got = got[:len(got)+len(beat)]; len(got) == degree {
				board.Observe(got)
				got = got[:0]
			}
		})
	beats := make([][][]uint64, len(stimulus))
	for i := 0; i < len(stimulus); i += 2 {
		beats[i] = slices.Collect(slices.Chunk(stimulus[i], lanes))
	}
	return func() {
		for i := 0; i < len(stimulus); i += 2 {
			driver.Send(beats[i]...)
			board.Expect(stimulus[i+1])
		}
		board.Drain()
	}
}
