package processor

import (
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// pairs returns the parameters' values, with some of N and of T.
func pairs(degrees, lanes []int) bench.Space {
	return bench.Space{
		Values: map[string][]int{
			"N": degrees, "T": lanes, "K": {1, 2}, "LweDim": {1, 3}, "RotateFirst": {0, 1}, "ShiftNtt": {1, 0},
			"BaseLog": {21, 1}, "Levels": {1, 2}, "SwitchBaseLog": {21, 4}, "SwitchLevels": {1, 3},
			"KeyBusWidth": {256, 64}, "Window": {8, 2}, "Batch": {0, 64}, "Native": {0, 1, 2},
		},
		More: map[string][]int{
			"N": {8, 32, 64}, "T": {16, 32}, "K": {3}, "LweDim": {2, 5}, "BaseLog": {7}, "Levels": {3},
			"SwitchBaseLog": {1, 7}, "SwitchLevels": {2, 5}, "KeyBusWidth": {128, 512, 1024}, "Window": {4, 64}, "Batch": {65},
		},
		Valid: func(s bench.Shape) bool { return bench.Legal(s) && s["KeyBusWidth"] <= 64*s["N"] },
	}
}

func everyKindSpec(c bench.Config, decorators ...any) {
	specsOf(c, decorators...)("runs an instruction of each kind", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		d := r.draft()
		d.chain(pbs)
		d.chain(ks, narrowMulAdd)
		d.chain(wideMulAdd)
		r.run(d.image())
	})
}

// shapeSpecs says that the processor works at any of its parameters.
func shapeSpecs() {
	each := func(c bench.Config) { everyKindSpec(c) }
	pairs([]int{4, 16}, []int{2, 4, 8}).Describe(8, each)

	// Icarus's time to compile grows with the square of the lanes. So the merge tier has 16 and 32 once each.
	for _, lanes := range []int{16, 32} {
		bench.Shape{"N": 2 * lanes, "T": lanes, "LweDim": 1, "Levels": 1, "SwitchLevels": 1}.Describe(each)
	}
	for _, shape := range pairs([]int{64}, []int{16, 32}).Pairwise() {
		shape.Describe(func(c bench.Config) { everyKindSpec(c, spec.Tier(spec.Nightly)) })
	}

	for name, want := range map[string]struct {
		shape         bench.Shape
		batch, window int
	}{
		"bootstrapping": {bench.Shape{"N": 128, "K": 2, "Levels": 2, "SwitchLevels": 1, "KeyBusWidth": 128}, 7, 128}, // 12 words a cycle, through 2
		"key-switching": {bench.Shape{"N": 128, "K": 1, "Levels": 1, "SwitchLevels": 9, "KeyBusWidth": 64}, 10, 128}, // 9 through 1
	} {
		c := want.shape.Config(spec.Merge)
		specsOf(c, spec.Tier(c.Tier), spec.On(vpi.Icarus))("defaults to a batch that lets the port of the "+name+" key keep up", func(s *tb.Sim) {
			r := start(s, c, axi.MemoryOptions{})
			bench.Measured(s, "batch", r.batch, want.batch)
			Expect(r.window).To(Equal(want.window), "the window")
		})
	}
}
