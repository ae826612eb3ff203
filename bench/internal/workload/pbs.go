package workload

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/scoreboards"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// PBS runs one full batch of bootstraps at the paper's parameters, from a memory
// that answers at once. Its first record is that memory, with the key at address 0.
// Then each command has two: its input, table and output addresses, and its output.
//
// A batch takes many seconds, so a pass is only the next 10,000 cycles of it.
var PBS = &Workload{Name: "pbs", Parameters: pbsParameters(), Stimulus: pbsStimulus, builtIn: true, start: startPBS}

const (
	// outstanding is the most requests that a port of the memory holds.
	outstanding = 8
	pbsPass     = 10_000
)

// CyclesPerPBS is the pace of the unit when its batches are full.
func CyclesPerPBS() int {
	p := refmodel.Paper()
	return p.LWEDim() * (p.GLWEDim() + 1) * p.Degree() / lanes
}

func pbsParameters() map[string]any {
	p, rotateFirst := refmodel.Paper(), 0
	if p.Order() == refmodel.RotateFirst {
		rotateFirst = 1
	}
	return map[string]any{
		"N": p.Degree(), "T": lanes, "K": p.GLWEDim(), "BaseLog": p.Gadget().BaseLog(), "Levels": p.Gadget().Levels(),
		"LweDim": p.LWEDim(), "RotateFirst": rotateFirst,
	}
}

// FullBatch asks the design how many commands fill its pipeline.
func FullBatch(ctx context.Context) (batch int, err error) {
	design, err := Unit("pbs", pbsParameters())
	if err == nil {
		_, err = tb.Run(ctx, design, tb.Config{}, func(s *tb.Sim) { batch = int(s.Signal("Batch").Uint()) })
	}
	return batch, err
}

func pbsStimulus(ctx context.Context, spoiled bool) (Records, error) {
	p, random := refmodel.Paper(), rand.New(rand.NewPCG(1, 3))
	elements := func(n int) []refmodel.Element {
		all := make([]refmodel.Element, n)
		for i := range all {
			all[i] = refmodel.Reduce(random.Uint64())
		}
		return all
	}
	batch, err := FullBatch(ctx)
	if err != nil {
		return nil, err
	}
	evaluator, err := refmodel.NewEvaluator(p)
	if err != nil {
		return nil, err
	}
	keyWords := refmodel.Poly(elements(keylayout.BootstrapSize(p))).Words()
	key, err := p.NTTBootstrapKeyFromWords(keyWords)
	if err != nil {
		return nil, err
	}
	r := Records{keylayout.BootstrapToMemory(p, slices.Clone(keyWords))}
	store := func(words []uint64) uint64 {
		r[0] = append(r[0], words...)
		return uint64(len(r[0]) - len(words))
	}
	for i := range batch {
		input, table := refmodel.LWE(elements(p.LWEDim()+1)), refmodel.GLWE{}
		for range p.GLWEDim() + 1 {
			table = append(table, elements(p.Degree()))
		}
		want, err := evaluator.PBS(input, table, key, 0)
		if err != nil {
			return nil, err
		}
		if spoiled && i == batch-1 {
			input[0] = input[0].Add(refmodel.Reduce(1 << 62))
		}
		command := []uint64{store(input.Words()), store(table.Words()), store(make([]uint64, len(want)))}
		r = append(r, command, want.Words())
	}
	return r, nil
}

func startPBS(s *tb.Sim, stimulus Records) func() {
	domain, memory, jobs := PowerUp(s), stimulus[0], stimulus[1:]
	board := scoreboards.NewInOrder(s, scoreboards.Options[[]uint64]{Name: "output", Domain: domain})
	s.Signal("flush_i").SetBool(true)
	commands := stream.NewDriver(s, stream.Bind(s, domain, "cmd"), func(addresses []uint64) {
		s.Signal("cmd_input_addr_i").Set(addresses[0])
		s.Signal("cmd_table_addr_i").Set(addresses[1])
		s.Signal("cmd_output_addr_i").Set(addresses[2])
		s.Signal("cmd_key_addr_i").Set(0)
		s.Signal("cmd_index_i").Set(0)
	})
	domain.ApplyReset(2)

	for _, prefix := range []string{"read", "key"} {
		data := s.Signal(prefix + "_rsp_data_i")
		serve(s, domain, prefix, func(uint64) {}, func(address uint64) { data.SetWords(memory[address:][:data.Width()/64]) })
	}
	written := s.Signal("write_req_data_o")
	serve(s, domain, "write", func(address uint64) { memory[address] = written.Uint() }, func(uint64) {})

	next := 0
	stream.NewSink(s, stream.Bind(s, domain, "done"), func() []uint64 { return memory[jobs[next][2]:][:len(jobs[next+1])] }, func(output []uint64) {
		board.Observe(output)
		next += 2
	})
	for job := range slices.Chunk(jobs, 2) {
		commands.Send(job[0])
		board.Expect(job[1])
	}
	return func() { domain.Cycles(pbsPass) }
}

// serve answers each request of a port, in order.
func serve(s *tb.Sim, domain tb.Domain, prefix string, take, answer func(address uint64)) {
	var responses *stream.Driver[uint64]
	requests := stream.NewSink(s, stream.Bind(s, domain, prefix+"_req"), s.Signal(prefix+"_req_addr_o").Uint, func(address uint64) {
		take(address)
		responses.Send(address)
	})
	// Started second, the driver finds a request of the same edge, and need not go idle.
	responses = stream.NewDriver(s, stream.Bind(s, domain, prefix+"_rsp"), answer)
	requests.SetPace(func() bool { return responses.Pending() < outstanding })
}
