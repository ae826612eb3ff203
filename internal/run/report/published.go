package report

import (
	"fmt"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

// Published is what others have measured of the design that the program's own suites verify.
type Published struct {
	Source  string // heads the column of their figures
	Suites  string // the start of those suites' import paths
	Figures []Figure
}

// Figure is the published value of a metric, for a unit at a parameter set and a number of lanes.
type Figure struct {
	Unit, Params string
	Lanes        int
	Metric       string
	What         string // the metric's name on the page
	Value        float64
}

// comparison is a measured figure beside the published one.
type comparison struct {
	Figure
	Ours float64
}

// Difference is how far ours is from the published figure.
func (c comparison) Difference() string { return fmt.Sprintf("%+.2f%%", 100*(c.Ours/c.Value-1)) }

// compare gives the worst that the suites measured of each figure. A spec with no package is linked into the program.
func (p Published) compare(specs []results.Spec) (rows []comparison) {
	for _, f := range p.Figures {
		row, measured := comparison{Figure: f}, false
		for _, s := range specs {
			own := s.Package == "" || strings.HasPrefix(s.Package, p.Suites)
			if value, ok := s.Metrics[f.Metric]; ok && own && s.Unit == f.Unit && s.Params == f.Params && s.Lanes == f.Lanes {
				row.Ours, measured = max(row.Ours, value), true
			}
		}
		if measured {
			rows = append(rows, row)
		}
	}
	return rows
}
