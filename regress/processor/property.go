package processor

import (
	"fmt"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/gen"
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
	"github.com/toroid-hdl/toroid/vpi"
)

// A step is a generated instruction. Its operands lie in a pool of slots, each as long as a wide
// ciphertext, so a table takes two.
type step struct {
	Kind            int // 0 and 1 MULADD, 2 KS, 3 PBS
	Out, X, Y       int // slots
	Skew            int // from 1 to 3, moves the output so that it overlaps others in part; 4 and 5 put it on a key
	OtherKey        bool
	Index           int
	Factor          refmodel.Element
	Further, Stride int
}

// A trial is a generated program and its memory's timing.
type trial struct {
	Steps           []step
	Slots           int // in the pool: the fewer, the more hazards
	Latency, Jitter int
	Order           axi.Order
}

// trials yields runs of one program, with pauses on every channel and perhaps a reset. It has up to
// most steps, of which one in pbsEvery is a PBS.
func trials(c bench.Config, most, pbsEvery, latency int) gopter.Gen {
	kind := gen.IntRange(0, pbsEvery-1).Map(func(i int) int {
		if i == pbsEvery-1 {
			return 3
		}
		return i % 3
	}).WithShrinker(gen.IntShrinker).SuchThat(func(kind int) bool { return kind >= 0 })
	slot := gen.IntRange(0, 63)
	skew := gen.Frequency(map[int]gopter.Gen{5: gen.IntRange(0, 0), 7: gen.IntRange(0, 5)})
	index, further := gen.IntRange(0, c.Degree()-1), gen.Frequency(map[int]gopter.Gen{2: gen.IntRange(0, 0), 3: gen.IntRange(0, program.MaxOutputs-1)})
	one := bench.Struct[step](kind, slot, slot, slot, skew, bench.Flag(), index, gens.Word(c.Modulus()), further, index)
	steps := func(params *gopter.GenParameters) *gopter.GenResult {
		sized := *params
		sized.MinSize, sized.MaxSize = 2, 3+params.Rng.Intn(most-1)
		return gen.SliceOf(one)(&sized)
	}
	order := gen.OneConstOf(axi.InOrder, axi.Reordered, axi.Interleaved)
	slots := gen.OneConstOf(2, 3, 4, 8, 16, 64)
	return unit.Transactions[trial](
		bench.Struct[trial](steps, slots, gen.IntRange(0, latency), gen.IntRange(0, latency/2), order),
		unit.Timing{Streams: []string{"ar", "r", "aw", "w", "b", "bsk_ar", "bsk_r", "ksk_ar", "ksk_r"}, Horizon: 100 * most, Most: 1})
}

func (t trial) image(d *draft) program.Image {
	slots := uint32(max(1, min(t.Slots, 64)))
	keys := map[bool][2]uint32{false: {d.bootstrapKey, d.switchKey}, true: {d.placeKey(d.bootstrapSize), d.placeKey(d.switchSize)}}
	pool := d.apart((slots + program.MaxOutputs) * d.wide)
	at := func(slot int) uint32 { return pool + uint32(slot)%slots*d.wide }
	for _, s := range t.Steps {
		in := d.blank(kinds - 1 - int(uint(s.Kind)%kinds))
		key := keys[s.OtherKey]
		in.Out = []uint32{at(s.Out), at(s.Out) + 1, at(s.Out) + d.narrow - 1, at(s.Out) + d.wide - 1, key[0], key[1]}[uint(s.Skew)%6]
		switch in.X = at(s.X); in.Op {
		case program.PBS:
			if in.Y, in.Key, in.Index = at(s.Y), key[0], s.Index; s.Further > 0 && s.Skew < 4 {
				in.Further, in.Stride = s.Further, s.Stride
			}
		case program.KS:
			in.Key = key[1]
		default:
			in.Y, in.Factor = at(s.Y), s.Factor
		}
		d.add(in)
	}
	return d.image()
}

func play(c bench.Config) func(*tb.Sim, []unit.Transaction[trial]) {
	return func(s *tb.Sim, run []unit.Transaction[trial]) {
		first := run[0].Input
		r := start(s, c, axi.MemoryOptions{Latency: first.Latency, Jitter: first.Jitter, Order: first.Order})
		streams := map[string]func(stream.Pace){}
		for prefix, m := range map[string]*axi.Memory{"": r.Data, "bsk_": r.BootstrapKeys, "ksk_": r.SwitchKeys} {
			for name, channel := range map[string]axi.Channel{"ar": axi.AR, "r": axi.R, "aw": axi.AW, "w": axi.W, "b": axi.B} {
				streams[prefix+name] = func(pace stream.Pace) { m.SetPace(pace, channel) }
			}
		}
		for _, t := range run {
			for _, pause := range t.Pauses {
				r.latency += pause.Cycles * (1 + pause.Repeats)
			}
		}
		unit.Player[trial]{
			Domain: r.domain, Streams: streams, Patience: 1 << 30, Reset: r.reset, Taken: func() { r.check() }, Drain: func() {},
			Send: func(t trial) {
				r.load(t.image(r.draft()))
				r.Start()
			},
		}.Play(s, run)
	}
}

// propertySpecs says that any program leaves memory as the model does, whatever the memory's timing.
// Icarus is slow, so its programs are short and have few bootstraps.
func propertySpecs(c bench.Config) {
	long, short := trials(c, 200, 4, 150), trials(c, 6, 10, 30)
	spec.Property("matches the model", design(c), long, play(c), verilatorOnly, spec.Trials(12))
	spec.Property("matches the model on short programs", design(c), short, play(c), spec.On(vpi.Icarus), spec.Trials(4), spec.Tier(max(c.Tier, spec.Merge)))
	nightly := []any{spec.Trials(250), spec.Tier(spec.Nightly)}
	for part := range 4 {
		spec.Property(fmt.Sprintf("matches the model at length, part %d", part+1), design(c), long, play(c), verilatorOnly, nightly)
	}
	spec.Property("matches the model on short programs at length", design(c), short, play(c), spec.On(vpi.Icarus), nightly, SpecPriority(1))
}
