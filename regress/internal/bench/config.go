package bench

import (
	"fmt"
	"maps"
	"slices"

	"github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/program/host"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// A Config is one build of the hardware: a parameter set and a number of lanes.
type Config struct {
	refmodel.Params
	Lanes int
	Set   string // the named set that Params is, but perhaps for its order; or "custom"
	Tier  spec.Level
	Extra Parameters // beyond those that Params gives
}

// Named returns a named set, such as "toy" or "paper", at the given lanes.
func Named(set string, lanes int, tier spec.Level) Config {
	return Config{Params: Must(refmodel.NamedParams(set)), Lanes: lanes, Set: set, Tier: tier}
}

// Toy is what every unit runs in the smoke tier, on both simulators.
func Toy() Config { return Named("toy", 2, spec.Smoke) }

// Matrix is Toy and the merge tier's small sets. Between them they have k = 1
// and 2, l = 1, 2 and 3, T = 2, 4 and 8, both orders, and the least N for a T.
func Matrix() []Config {
	return []Config{
		Toy(),
		Custom(32, 2, 2, 23, 1, 5, refmodel.RotateLast, spec.Merge),
		Custom(32, 4, 1, 7, 3, 8, refmodel.RotateFirst, spec.Merge),
		Custom(16, 8, 1, 10, 2, 17, refmodel.RotateLast, spec.Merge),
	}
}

// Custom returns a set with the given N, T, k, gadget, n and order.
func Custom(N, lanes, k, baseLog, levels, n int, order refmodel.Order, tier spec.Level) Config {
	return Config{Lanes: lanes, Set: "custom", Tier: tier, Params: Must(refmodel.Toy().With(func(p *refmodel.ParamsLiteral) {
		p.Degree, p.GLWEDim, p.BaseLog, p.Levels, p.LWEDim, p.Order, p.Messages = N, k, baseLog, levels, n, order, 2
	}))}
}

// InOrder returns c with the given order of rotation.
func (c Config) InOrder(order refmodel.Order) Config {
	c.Params = Must(c.With(func(p *refmodel.ParamsLiteral) { p.Order = order }))
	return c
}

// Native returns c with ciphertexts modulo 2^64, and the plain modulus switch or the centred one.
func (c Config) Native(centred bool) Config {
	c.Params = Must(c.With(func(p *refmodel.ParamsLiteral) { p.Modulus, p.CentredSwitch = refmodel.Native, centred }))
	return c
}

// Natives are Toy as tfhe-rs would have it, and a set in the merge tier that differs from that in every choice.
func Natives() []Config {
	return []Config{Toy().Native(true), Custom(16, 4, 2, 23, 1, 3, refmodel.RotateLast, spec.Merge).Native(false)}
}

// Beats returns the number of beats in a GLWE ciphertext.
func (c Config) Beats() int { return (c.GLWEDim() + 1) * c.Degree() / c.Lanes }

// Affordable returns a count of ciphertexts if Icarus rotates so many in about a second, and otherwise 1.
func (c Config) Affordable(count int) int {
	if count*c.LWEDim()*c.Beats()*c.Lanes*c.Gadget().Levels() > 1500 {
		return 1
	}
	return count
}

// Design returns a unit with the named parameters set from c.
func (c Config) Design(top string, names ...string) tb.Design {
	all, chosen := host.Parameters(c.Params, c.Lanes), Parameters{}
	for _, name := range names {
		if value, set := all[name]; set {
			chosen[name] = value
		}
	}
	maps.Copy(chosen, c.Extra)
	design := Design(top, chosen)
	if top == "pbs" || top == "blind_rotate" {
		design.Visible = probed()
	}
	design.QuickBuild = c.Brief(top)
	return design
}

// Brief reports whether a unit's specs at c simulate for less time than optimising its build would take.
// Only whole bootstraps and key switches at a named set take longer.
func (c Config) Brief(top string) bool {
	return c.Set == "custom" || !slices.Contains([]string{"blind_rotate", "pbs", "keyswitch", "processor"}, top)
}

// Describe declares the container of a unit's specs at c. Icarus is too slow for real sizes.
func (c Config) Describe(body func()) {
	text := fmt.Sprintf("%s T=%d", c.Set, c.Lanes)
	if c.Set == "custom" {
		text = fmt.Sprintf("N=%d T=%d", c.Degree(), c.Lanes)
	} else if c.Order() != Must(refmodel.NamedParams(c.Set)).Order() {
		text += " " + c.Order().String()
	}
	if c.Modulus() == refmodel.Native && c.Set != "tfhers" {
		text += " native"
	}
	if c.Extra["ShiftNtt"] == 0 {
		text = "ShiftNtt=0 " + text
	}
	args := []any{spec.Params(c.Set), spec.Lanes(c.Lanes), spec.Tier(c.Tier), body}
	if c.Degree() > 64 || c.Lanes > 8 {
		args = append(args, spec.On(vpi.Verilator))
	}
	ginkgo.Describe(text, args...)
}

// Slow is the decorator of a spec that rotates at c. Icarus leaves those of many lanes to the shapes, which are shorter.
func (c Config) Slow() []any {
	if c.Lanes > 2 {
		return []any{spec.On(vpi.Verilator)}
	} else if c.Set == "toy" && c.Extra["ShiftNtt"] == 0 { // It multiplies in every rank.
		return IcarusAtNight()
	}
	return nil
}

// IcarusAtNight is the decorator of a long spec that the nightly tier runs on both simulators, and the others on Verilator.
func IcarusAtNight() []any {
	if run, _ := settings.Load(); run.Tier < settings.Nightly { // The suite reports a bad setting, before any spec runs.
		return []any{spec.On(vpi.Verilator)}
	}
	return nil
}

// Evaluator returns a new evaluator of the model.
func (c Config) Evaluator() *refmodel.Evaluator { return Must(refmodel.NewEvaluator(c.Params)) }

// Shapes is Matrix and the least N, for the units that are quick to build.
func Shapes() []Config {
	return append(Matrix(), Custom(4, 2, 1, 10, 2, 8, refmodel.RotateFirst, spec.Merge))
}
