package report

import "github.com/toroid-hdl/toroid/internal/results"

type coverageView struct{}

func viewCoverage(*results.Run) *coverageView { return nil }
