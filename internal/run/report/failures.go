package report

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/tb"
)

// One bug can fail hundreds of specs. results.json has them all.
const (
	maxCauses   = 50
	maxPerCause = 20
)

// failure is the specs that failed in one way.
type failure struct {
	Headline string
	Count    int
	Specs    []results.Spec // the simplest first
	Waveform *waveform      // of the first
}

// Unlisted is how many specs the page leaves out.
func (f *failure) Unlisted() int { return f.Count - len(f.Specs) }

var (
	designLabel = regexp.MustCompile(`^\S+ \((?:` + strings.Join(traits.Names(), "|") + `)\b[^)]*\): `)
	timeStamp   = regexp.MustCompile(`, at ([\d,.]+) ([fpn]s)(?: \(cycle [\d,]+\))?$`)
	number      = regexp.MustCompile(`\b(?:0x[0-9a-fA-F]+|\d+(?:,\d{3})*)\b`)
)

// failedAt returns the simulated time in a failure's message, or -1.
func failedAt(message string) tb.Time {
	first, _, _ := strings.Cut(message, "\n")
	m := timeStamp.FindStringSubmatch(first)
	if m == nil {
		return -1
	}
	value, _ := strconv.ParseFloat(strings.ReplaceAll(m[1], ",", ""), 64)
	return tb.Time(math.Round(value * float64(femtoseconds("1"+m[2]))))
}

// groupFailures puts together the specs whose messages differ only in simulator, parameters, time and numbers.
func groupFailures(specs []results.Spec) (groups []*failure, more int) {
	byCause := map[[2]string]*failure{}
	for _, s := range specs {
		if s.State != results.Failed {
			continue
		}
		first, rest, _ := strings.Cut(s.Message, "\n")
		headline := number.ReplaceAllString(timeStamp.ReplaceAllString(designLabel.ReplaceAllString(first, ""), ""), "#")
		key := [2]string{s.Unit, headline}
		switch {
		case s.Cause == results.Build: // many designs share a source file
			headline, key = "the RTL does not build on "+s.Sim, [2]string{s.Sim, rest}
		case s.Cause != results.Check:
			headline, key = first, [2]string{string(s.Cause), first}
		case s.Unit != "":
			headline = s.Unit + ": " + headline
		}
		if byCause[key] == nil {
			byCause[key] = &failure{Headline: headline}
			groups = append(groups, byCause[key])
		}
		byCause[key].Specs = append(byCause[key].Specs, s)
	}
	for _, g := range groups {
		slices.SortStableFunc(g.Specs, func(a, b results.Spec) int {
			return cmp.Or(cmp.Compare(buildCost(a), buildCost(b)), cmp.Compare(a.Cycles, b.Cycles))
		})
		g.Count, g.Specs = len(g.Specs), g.Specs[:min(len(g.Specs), maxPerCause)]
	}
	slices.SortStableFunc(groups, func(a, b *failure) int { return cmp.Compare(b.Count, a.Count) })
	return groups[:min(len(groups), maxCauses)], max(0, len(groups)-maxCauses)
}

// buildCost puts first the specs whose replay builds at once.
func buildCost(s results.Spec) int {
	if traits.Of(s.Sim).Native {
		return 1
	}
	return 0
}
