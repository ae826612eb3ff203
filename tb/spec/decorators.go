package spec

import (
	"fmt"
	"net/url"
	"strconv"
	"strings"

	"github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/worker/harness"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// Level is a tier of the regression. A run includes the specs of every lower tier.
type Level = settings.Tier

// The tiers.
const (
	Smoke   Level = settings.Smoke   // every run; the default
	Merge   Level = settings.Merge   // before a change is merged
	Nightly Level = settings.Nightly // as long as it takes
)

// Unit names the RTL unit that a spec verifies, for --unit and the reports.
// The default is the design's top module.
func Unit(name string) ginkgo.Labels { return label("unit", name) }

// Tier keeps a spec out of the runs of lower tiers.
func Tier(level Level) ginkgo.Labels { return label("tier", level.String()) }

// On limits a spec to some simulators.
func On(simulators ...vpi.Simulator) ginkgo.Labels {
	names := make([]string, len(simulators))
	for i, sim := range simulators {
		names[i] = string(sim)
	}
	return label("on", strings.Join(names, " "))
}

// Params names a spec's parameter set in the reports.
func Params(name string) ginkgo.Labels { return label("params", name) }

// Lanes gives the width of a spec's data path in the reports.
func Lanes(n int) ginkgo.Labels { return label("lanes", strconv.Itoa(n)) }

// Trials sets how many values a [Property] tries. The default is 20.
func Trials(n int) ginkgo.Labels { return label("trials", strconv.Itoa(n)) }

// TimeLimit sets the simulated time after which a spec fails.
func TimeLimit(limit tb.Time) ginkgo.Labels {
	return label("time-limit", strconv.FormatInt(int64(limit), 10))
}

// Unchecked says why a spec makes no check of its own, as one that relies on the
// design's assertions does. The gate can fail such a spec if it gives no reason.
func Unchecked(reason string) ginkgo.Labels { return label("unchecked", reason) }

// OnRequest keeps a proof out of the runs that do not ask for all proofs, so that those need no prover.
// "toroid prove", "toroid regress --proofs" and the gate ask for them.
func OnRequest() ginkgo.Labels { return label("on-request", "") }

// labelPrefix keeps these labels apart from a suite's own.
const labelPrefix = "toroid."

// label escapes the value, because Ginkgo reserves some punctuation, and wants no empty value.
func label(key, value string) ginkgo.Labels {
	if value == "" {
		return ginkgo.Label(labelPrefix + key)
	}
	return ginkgo.Label(labelPrefix + key + ":" + url.QueryEscape(value))
}

// applyLabels reads the decorators of a spec's nodes, from the outermost inwards, into traits.
func applyLabels(traits *harness.Traits, nodes [][]string) error {
	for _, labels := range nodes {
		for _, text := range labels {
			if ours, ok := strings.CutPrefix(text, labelPrefix); ok {
				key, escaped, _ := strings.Cut(ours, ":")
				if err := applyLabel(traits, key, escaped); err != nil {
					return fmt.Errorf("label %q: %w", text, err)
				}
			}
		}
	}
	return traits.Validate()
}

func applyLabel(traits *harness.Traits, key, escaped string) error {
	value, err := url.QueryUnescape(escaped)
	if err != nil {
		return err
	}
	switch key {
	case "unit":
		traits.Unit = value
	case "tier":
		traits.Tier, err = settings.ParseTier(value)
	case "on":
		traits.Simulators = nil
		for name := range strings.FieldsSeq(value) {
			traits.Simulators = append(traits.Simulators, vpi.Simulator(name))
		}
	case "params":
		traits.Params = value
	case "unchecked":
		traits.Unchecked = &value
	case "on-request":
		traits.OnRequest = true
	case "lanes":
		traits.Lanes, err = strconv.Atoi(value)
	case "trials":
		traits.Trials, err = strconv.Atoi(value)
	case "time-limit":
		var limit int64
		limit, err = strconv.ParseInt(value, 10, 64)
		traits.TimeLimit = tb.Time(limit)
	}
	return err
}

// labelsIn collects the labels among decorators, which Ginkgo lets users nest in slices.
func labelsIn(decorators []any) []string {
	var labels []string
	for _, decorator := range decorators {
		switch d := decorator.(type) {
		case ginkgo.Labels:
			labels = append(labels, d...)
		case []ginkgo.Labels:
			for _, nested := range d {
				labels = append(labels, nested...)
			}
		case []any:
			labels = append(labels, labelsIn(d)...)
		}
	}
	return labels
}
