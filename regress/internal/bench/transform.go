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

// EveryShape declares a nightly spec of a transform for each N up to 4096 and each T. Where the twists
// fall, and which index bits a lane holds, differ in each. They run on Icarus, which needs no long build.
func EveryShape(unit func(Config) Unit[refmodel.Poly]) {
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
