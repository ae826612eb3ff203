package bench

import (
	"fmt"
	"maps"
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// Setting returns c with one more parameter set.
func (c Config) Setting(name string, value int) Config {
	extra := Parameters{}
	maps.Copy(extra, c.Extra)
	extra[name] = value
	c.Extra = extra
	return c
}

// PaperNTT returns c with the paper's transform, which has a multiplier in every butterfly.
func (c Config) PaperNTT() Config { return c.Setting("ShiftNtt", 0) }

// BothNTTs returns each of configs with the default transform, and a tier later with the paper's.
func BothNTTs(configs ...Config) []Config {
	both := slices.Clone(configs)
	for _, c := range configs {
		if c.Tier == spec.Smoke {
			c.Tier = spec.Merge
		} else {
			c.Tier = spec.Nightly
		}
		both = append(both, c.PaperNTT())
	}
	return both
}

// Transforms returns what the suites of ntt and intt run, given the tier of the set "paper".
func Transforms(paper spec.Level) []Config {
	configs := Shapes()
	for _, c := range Shapes() {
		configs = append(configs, c.PaperNTT())
	}
	secondTwist := Custom(4096, 4, 1, 10, 2, 8, refmodel.RotateFirst, spec.Merge) // the least N that has one
	return slices.Concat(configs, []Config{secondTwist}, BothNTTs(Named("paper", 2, paper), Named("large", 8, spec.Nightly)))
}

// TransformShapes declares the specs of a transform at odd shapes. Where the twists fall, and which index bits a
// lane holds, differ in each. They run on Icarus, which needs no long build.
func TransformShapes(unit func(Config) Unit[refmodel.Poly]) {
	brief := func(c Config) { unit(c).First(2).Brief() }
	Space{
		Values: map[string][]int{"N": {4, 16, 64}, "T": {2, 4, 8, 32}, "ShiftNtt": {1, 0}},
		More:   map[string][]int{"N": {8, 32, 128, 256, 512}, "T": {16}},
		Valid:  Legal,
	}.Describe(6, brief)
	Shape{"N": 256, "T": 4}.Describe(brief) // Shifts follow its twist.

	for degree := 4; degree <= 4096; degree *= 2 {
		for lanes := 2; lanes <= min(32, degree/2); lanes *= 2 {
			u := unit(Custom(degree, lanes, 1, 10, 2, 3, refmodel.RotateFirst, spec.Nightly))
			spec.It(fmt.Sprintf("has its result and its latency at N=%d T=%d", degree, lanes), u.Design, func(s *tb.Sim) {
				r := u.Start(s)
				r.Check(u.Corners()[:2]...)
				latency, _ := r.Timing()
				Measured(s, "latency", latency, Stated(s, "Latency"))
			}, spec.Params("custom"), spec.Lanes(lanes), spec.Tier(spec.Nightly), spec.On(vpi.Icarus))
		}
	}
}

// PipelineSpace returns the shapes of a unit that holds an external product, with the further parameters that it has.
// Many lanes are slow on Icarus, so they are left to the random shapes.
func PipelineSpace(values, more map[string][]int) Space {
	s := Space{
		Values: map[string][]int{"N": {4, 16}, "T": {2, 4}, "K": {1, 2}, "BaseLog": {21, 1}, "Levels": {1, 2}, "ShiftNtt": {1, 0}, "Native": {0, 1}},
		More:   map[string][]int{"N": {32, 64, 128}, "T": {8, 16, 32}, "K": {3}, "BaseLog": {7, 31}, "Levels": {3}},
		Valid:  Legal,
	}
	maps.Copy(s.Values, values)
	maps.Copy(s.More, more)
	return s
}
