// Package processor is the suite of the whole processor, which runs programs over its AXI ports.
package processor

import (
	"slices"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/processor/internal/modules"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

var verilatorOnly = spec.On(vpi.Verilator)

// An it declares a spec of one build.
type it func(text string, body func(*tb.Sim), marks ...mark)

// A mark says something of a spec that matters in only some builds.
type mark int

const (
	// counted marks the directed specs that count lines and toggles, and so run on Verilator at the small size too.
	// Counters make Verilator as slow as Icarus, so they are few.
	counted mark = iota
	// long marks those that Icarus runs only in the nightly tier. Verilator runs them in every tier, at toy.
	long
)

func specsOf(c bench.Config, decorators ...any) it {
	return func(text string, body func(*tb.Sim), _ ...mark) { spec.It(text, design(c), body, decorators...) }
}

func directedSpecs(c bench.Config, declare it) {
	for _, specs := range []func(bench.Config, it){registerSpecs, hazardSpecs, outputSpecs, batchSpecs, refusalSpecs, busSpecs} {
		specs(c, declare)
	}
}

var _ = Describe("processor", func() {
	for _, toy := range []bench.Config{bench.Toy(), bench.Named("toy", 2, spec.Nightly).PaperNTT()} {
		toy.Describe(func() {
			realKeySpec(toy)
			propertySpecs(toy)
			directedSpecs(toy, specsOf(toy, verilatorOnly))
			powerSpec(toy, specsOf(toy, verilatorOnly, spec.Tier(max(toy.Tier, spec.Merge))))
			ownWaitSpec(toy, specsOf(toy, verilatorOnly), 12, 20)
			speedSpec(toy, 100, verilatorOnly)
		})
	}

	// Icarus watches the directed specs for X values, at a size that it runs quickly.
	small := bench.Custom(4, 2, 1, 23, 1, 2, refmodel.RotateLast, spec.Merge)
	small.Params = bench.Must(small.With(func(p *refmodel.ParamsLiteral) { p.SwitchBaseLog, p.SwitchLevels = 21, 3 }))
	small.Extra = bench.Parameters{"Window": 32}
	cramped := small.Setting("Window", 8)
	for _, c := range []bench.Config{cramped, cramped.PaperNTT()} {
		c.Describe(func() { scheduleSpecs(c, specsOf(c, spec.On(vpi.Icarus))) })
	}
	small.Describe(func() {
		wiringSpecs(small, specsOf(small, spec.On(vpi.Icarus)))
		directedSpecs(small, func(text string, body func(*tb.Sim), marks ...mark) {
			switch isCounted, isLong := slices.Contains(marks, counted), slices.Contains(marks, long); {
			case isCounted && isLong:
				specsOf(small, bench.IcarusAtNight()...)(text, body)
			case isCounted:
				specsOf(small)(text, body)
			case isLong:
				specsOf(small, spec.On(vpi.Icarus), spec.Tier(spec.Nightly))(text, body)
			default:
				specsOf(small, spec.On(vpi.Icarus))(text, body)
			}
		})
	})

	native := bench.Named("toy", 2, spec.Merge).Native(true)
	native.Describe(func() {
		realKeySpec(native)
		propertySpecs(native)
		nativeFactorSpec(native, specsOf(native))
		toyEstimateSpecs(native)
	})
	tfhers := bench.Named("tfhers", 2, spec.Nightly)
	tfhers.Describe(func() { speedSpec(tfhers, 3, SpecPriority(1)) })
	// With fewer steps the rest of a run weighs more, so this is harder to estimate than the set itself.
	brief := tfhers
	brief.Params = bench.Must(tfhers.With(func(p *refmodel.ParamsLiteral) { p.LWEDim = 32 }))
	brief.Describe(func() { estimateSpec(brief, 100, []spread{{3, 4, 3, 0.05}, {3, 16, 2, 0.05}}) })

	// Narrow key ports, the least window, k = 2, and n above kN.
	narrow := bench.Custom(8, 4, 2, 7, 3, 3, refmodel.RotateLast, spec.Merge)
	narrow.Extra = bench.Parameters{"KeyBusWidth": 128, "Window": 2}
	longKey := bench.Custom(8, 2, 1, 23, 1, 9, refmodel.RotateFirst, spec.Merge)
	longKey.Extra = bench.Parameters{"KeyBusWidth": 64, "Window": 4}
	// Keys whose last round of stripes reaches only some of the ports, and ends in a part of a stripe.
	striped := bench.Custom(4, 2, 1, 23, 1, 5, refmodel.RotateLast, spec.Merge)
	striped.Params = bench.Must(striped.With(func(p *refmodel.ParamsLiteral) { p.SwitchBaseLog, p.SwitchLevels = 5, 3 }))
	striped.Extra = bench.Parameters{"KeyBusWidth": 192, "KeyPorts": 3, "AxiSlices": 1, "Window": 4, "Batch": 2}
	striped.Describe(func() {
		stripeSpecs(striped, specsOf(striped))
		rereadSpec(striped, specsOf(striped, spec.On(vpi.Icarus)))
	})
	for _, c := range []bench.Config{narrow, longKey, striped} {
		c.Describe(func() {
			spec.Property("matches the model on short programs", design(c), trials(c, 8, 4, 20), play(c), spec.On(vpi.Icarus), spec.Trials(2))
			ownWaitSpec(c, specsOf(c, spec.On(vpi.Icarus)), 1, 1)
		})
	}

	paper := bench.Named("paper", 2, spec.Nightly)
	paper.Describe(func() { speedSpec(paper, 12, SpecPriority(1)) })

	widest := bench.Named("paper", 32, spec.Nightly).Setting("KeyPorts", 3).Setting("KeyBusWidth", 768).Setting("AxiSlices", 1)
	widest.Describe(func() { speedSpec(widest, 2, SpecPriority(1)) })

	shapeSpecs()
	modules.Specs()
	limitSpecs(design(small))
	bench.Limit(design(small), "ShiftNtt_must_be_0_or_1", bench.Each("ShiftNtt", 0, 1), bench.Each("ShiftNtt", -1, 2))
})

func limitSpecs(d tb.Design) {
	wide := func(width int) bench.Parameters { return bench.Parameters{"N": 32, "KeyBusWidth": width} }
	bench.Limit(d, "KeyBusWidth_must_be_a_power_of_two_from_64_to_1024",
		[]bench.Parameters{wide(64), wide(1024)}, []bench.Parameters{wide(32), wide(192), wide(2048)})
	ports := func(n, width int) bench.Parameters {
		return bench.Parameters{"N": 16, "LweDim": 5, "KeyPorts": n, "KeyBusWidth": width}
	}
	bench.Limit(d, "KeyPorts_must_be_from_1_to_16_and_divide_KeyBusWidth",
		[]bench.Parameters{ports(1, 64), ports(16, 1024)}, []bench.Parameters{ports(0, 64), ports(17, 17*64), ports(3, 193)})
	bench.Limit(d, "KeyBusWidth_must_be_at_most_N_words", bench.Each("KeyBusWidth", 256), bench.Each("KeyBusWidth", 512))
	bench.Limit(d, "Window_must_be_a_power_of_two_from_2_to_1024", bench.Each("Window", 2, 1024), bench.Each("Window", 1, 48, 2048))
	key := func(n, levels, switchLevels int) bench.Parameters {
		return bench.Parameters{"LweDim": n, "BaseLog": 1, "Levels": levels, "SwitchBaseLog": 1, "SwitchLevels": switchLevels}
	}
	bench.Limit(d, "A_key_must_have_at_most_2_to_the_30_words",
		[]bench.Parameters{key(1<<22, 16, 1), key(1<<23-1, 1, 32)}, []bench.Parameters{key(1<<22+1, 16, 1), key(1<<23, 1, 32)})
}
