package tbtest

import (
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/worker/harness"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// Level is a tier of the regression. A run includes the tests of every lower tier.
type Level = settings.Tier

// The tiers.
const (
	Smoke   Level = settings.Smoke   // every run; the default
	Merge   Level = settings.Merge   // before a change is merged
	Nightly Level = settings.Nightly // as long as it takes
)

// Option says something about a test. A later one overrides an earlier one.
type Option struct{ apply func(*harness.Traits) }

// Unit names the RTL unit that a test verifies, for --unit and the reports.
// The default is the design's top module.
func Unit(name string) Option { return Option{func(t *harness.Traits) { t.Unit = name }} }

// Tier keeps a test out of the runs of lower tiers.
func Tier(level Level) Option { return Option{func(t *harness.Traits) { t.Tier = level }} }

// On limits a test to some simulators.
func On(simulators ...vpi.Simulator) Option {
	return Option{func(t *harness.Traits) { t.Simulators = simulators }}
}

// Params names a test's parameter set in the reports.
func Params(name string) Option { return Option{func(t *harness.Traits) { t.Params = name }} }

// Lanes gives the width of a test's data path in the reports.
func Lanes(n int) Option { return Option{func(t *harness.Traits) { t.Lanes = n }} }

// Trials sets how many values a [Property] tries. The default is 20.
func Trials(n int) Option { return Option{func(t *harness.Traits) { t.Trials = n }} }

// TimeLimit sets the simulated time after which a test fails.
func TimeLimit(limit tb.Time) Option { return Option{func(t *harness.Traits) { t.TimeLimit = limit }} }

// Unchecked says why a test makes no check of its own, as one that relies on the
// design's assertions does. The gate can fail such a test if it gives no reason.
func Unchecked(reason string) Option {
	return Option{func(t *harness.Traits) { t.Unchecked = &reason }}
}

// OnRequest keeps a proof out of the runs that do not ask for all proofs, so that those need no prover.
// "toroid prove", "toroid regress --proofs" and the gate ask for them.
func OnRequest() Option { return Option{func(t *harness.Traits) { t.OnRequest = true }} }
