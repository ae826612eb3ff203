// Package figures holds the specs to figures.toml, which has the figures that follow from the RTL's numbers of stages.
package figures

import (
	_ "embed"
	"slices"
	"strings"
	"sync"

	"github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/protocol/budgets"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sys/textfile"
	"github.com/toroid-hdl/toroid/tb"
)

//go:embed figures.toml
var text []byte

var all = sync.OnceValue(func() []budgets.Budget {
	file, err := budgets.Parse(string(textfile.Decode(text)))
	if err != nil {
		panic("figures.toml: " + err.Error())
	}
	return file.Budgets
})

// remeasured reports whether this run is to replace a budget's figure.
func remeasured(b budgets.Budget) bool {
	job := wire.Assigned()
	return job != nil && slices.Contains(job.Remeasured, b.String())
}

// Keep records a metric, and fails unless the file has a figure for it and each such figure allows it.
// The unit is the text of the spec's outermost container.
func Keep(s *tb.Sim, metric string, value int) {
	s.Metric(metric, float64(value))
	spec, found := ginkgo.CurrentSpecReport(), false
	name := strings.TrimSuffix(spec.FullText(), " ["+string(s.Simulator())+"]")
	for _, b := range all() {
		if !b.Covers(spec.ContainerHierarchyTexts[0], name, metric) {
			continue
		}
		found = true
		if err := b.Check(float64(value)); err != nil && !remeasured(b) {
			s.Failf("%v\nif the change is meant, run: make figures", err)
		}
	}
	if !found {
		s.Failf("regress/internal/figures/figures.toml has no figure for this spec's %s, which is %d", metric, value)
	}
}

// Exact returns a unit's exact figure, for specs that are built on it. It is not current while a run measures it again.
func Exact(unit, metric string) (value int, current bool) {
	for _, b := range all() {
		if b.Exact != nil && b.Covers(unit, "", metric) {
			return int(*b.Exact), !remeasured(b)
		}
	}
	panic("figures.toml has no exact figure for " + unit + " " + metric)
}
