package report

import (
	"fmt"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

// published is a figure from the paper whose processor the built-in RTL follows.
type published struct {
	unit, params string
	lanes        int
	metric, what string
	value        float64
}

var paper = []published{
	{"pbs", "paper", 2, "cycles_per_pbs", "cycles per PBS", 512_000},
	{"pbs", "paper", 4, "cycles_per_pbs", "cycles per PBS", 256_000},
	{"pbs", "paper", 8, "cycles_per_pbs", "cycles per PBS", 128_000},
	{"pbs", "paper", 16, "cycles_per_pbs", "cycles per PBS", 64_000},
	{"pbs", "paper", 32, "cycles_per_pbs", "cycles per PBS", 32_000},
	{"ntt", "paper", 2, "interval", "cycles per polynomial", 512},
	{"ntt", "paper", 2, "latency", "latency", 700},
	{"modred", "", 0, "latency", "latency", 3},
	{"modadd", "", 0, "latency", "latency", 3},
}

// comparison is a measured figure beside the paper's.
type comparison struct {
	Unit, What  string
	Lanes       int
	Ours, Paper float64
}

// Difference is how far ours is from the paper's.
func (c comparison) Difference() string { return fmt.Sprintf("%+.2f%%", 100*(c.Ours/c.Paper-1)) }

// besideThePaper gives the worst that a built-in spec measured of each figure.
func besideThePaper(specs []results.Spec) (rows []comparison) {
	for _, p := range paper {
		row, measured := comparison{Unit: p.unit, What: p.what, Lanes: p.lanes, Paper: p.value}, false
		for _, s := range specs {
			builtin := s.Package == "" || strings.HasPrefix(s.Package, "github.com/toroid-hdl/toroid/regress/")
			if value, ok := s.Metrics[p.metric]; ok && builtin && s.Unit == p.unit && s.Params == p.params && s.Lanes == p.lanes {
				row.Ours, measured = max(row.Ours, value), true
			}
		}
		if measured {
			rows = append(rows, row)
		}
	}
	return rows
}
