package keyswitch

import (
	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/refmodel/gens"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/station"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// commands is a key switch or a MulAdd, and random key switches that follow it.
type commands struct {
	MulAdd, Wide bool
	X, Y         refmodel.LWE // a narrow MulAdd cuts or repeats them
	Factor       refmodel.Element
	Followers    int
	OtherKey     bool // of two random ones
	Output       placement
	Latency      int // of the memory, from now on
}

// propertySpecs says that generated commands give the model's results, whatever their timing.
func propertySpecs(c bench.Config, decorators ...any) {
	lwe, places := gens.ExtractedLWE(c.Params), bench.Struct[placement](gen.IntRange(0, overY), gen.IntRange(-3, 3))
	runs := unit.Transactions[commands](
		bench.Struct[commands](bench.Flag(), bench.Flag(), lwe, lwe, gens.Word(c.Modulus()), gen.IntRange(0, 5), bench.Flag(), places, gen.IntRange(0, 120)),
		station.Timing(2*c.LWEDim()*c.Beats()))
	property := func(s *tb.Sim, run []unit.Transaction[commands]) { start(s, c).play(run) }
	spec.Property("matches the model", design(c), runs, property, append(decorators, spec.Trials(10))...)
	spec.Property("matches the model at length", design(c), runs, property, append(decorators, spec.Trials(300), spec.Tier(spec.Nightly))...)
}

func (r *rig) play(run []unit.Transaction[commands]) {
	keys := map[bool]key{false: r.randomKey(), true: r.randomKey()}
	station.Play(r.Station, run, func(c commands) {
		r.place, r.Memory.Latency = c.Output, c.Latency
		if c.MulAdd {
			r.mulAdd(r.config.Modulus().Int64(c.Factor), r.repeated(c.Wide, c.X...), r.repeated(c.Wide, c.Y...))
		} else {
			r.switchKeys(keys[c.OtherKey], c.X)
		}
		r.switchKeys(keys[c.OtherKey], r.random(c.Followers, true)...)
	})
}
