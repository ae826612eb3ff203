package report

import (
	"fmt"
	"math"
	"slices"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/thousands"
)

// A longer file is shown only around its holes, and only up to this many lines.
const (
	maxSourceLines = 2000
	contextLines   = 3
)

type coverageView struct {
	Totals       []figure
	Requirements []coverage.Requirement
	Bins         []string // the holes, and then the waived
	Files        []sourceFile
}

type figure struct {
	Kind            coverage.Kind
	Percent, Counts string
	Full            bool
}

type sourceFile struct {
	Path    string
	Figures []figure
	Open    bool // a line never ran
	Lines   []sourceLine
}

type sourceLine struct {
	Number     int
	Hits, Text string
	State      string // a class of page.css
	Notes      []string
}

func viewCoverage(run *results.Run, planned []string) *coverageView {
	if run.Coverage == nil {
		return nil
	}
	report := run.Coverage.Report(planned...)
	v := &coverageView{Totals: figures(report), Requirements: report.Requirements}
	var waived []string
	for _, item := range report.Items {
		switch {
		case item.Kind != coverage.Function || item.Covered > 0:
		case item.Waived > 0:
			waived = append(waived, item.String())
		default:
			v.Bins = append(v.Bins, item.String())
		}
	}
	v.Bins = append(v.Bins, waived...)
	for _, path := range report.Paths() {
		v.Files = append(v.Files, sourceFile{
			Path: path, Figures: figures(report, path), Lines: annotate(report.Source(path)),
			Open: min(report.Tally(coverage.Line, path).Percent(), report.Tally(coverage.Function, path).Percent()) < 100,
		})
	}
	if len(v.Totals) == 0 {
		return nil
	}
	return v
}

// figures gives the kinds that were measured, rounded down so that 100% means all.
func figures(report *coverage.Report, paths ...string) (all []figure) {
	for _, kind := range []coverage.Kind{coverage.Line, coverage.Toggle, coverage.Function} {
		t := report.Tally(kind, paths...)
		counts := thousands.Format(t.Covered) + " of " + thousands.Format(t.Total-t.Waived)
		if t.Waived > 0 {
			counts += ", and " + thousands.Format(t.Waived) + " waived"
		}
		if t.Total > 0 {
			all = append(all, figure{kind, thousands.Format(math.Floor(t.Percent()*10+1e-9)/10) + "%", counts, t.Percent() == 100})
		}
	}
	return all
}

func annotate(source []coverage.SourceLine) (lines []sourceLine) {
	hasHole := func(l coverage.SourceLine) bool { return len(l.Holes) > 0 }
	for i, s := range source {
		near := source[max(0, i-contextLines):min(len(source), i+contextLines+1)]
		if len(source) > maxSourceLines && (len(lines) == maxSourceLines || !slices.ContainsFunc(near, hasHole)) {
			continue
		}
		line := sourceLine{Number: i + 1, Text: s.Text}
		if s.Points > 0 {
			line.Hits, line.State = thousands.Format(s.Hits), "hit"
		}
		for _, item := range s.Waived {
			line.State, line.Notes = "waived", append(line.Notes, fmt.Sprintf("%s is waived: %s", item.Name, item.Reason))
		}
		missed := s.Points > 0 && s.Hits == 0
		for _, item := range s.Holes {
			note := item.Name + " did not both rise and fall"
			switch {
			case item.Kind == coverage.Line:
				missed, note = true, "never ran: "+item.Name
			case item.Kind == coverage.Function:
				missed, note = true, "never hit: "+item.Name
			case item.Missing != "":
				note += " in bits " + item.Missing
			}
			line.State, line.Notes = "stuck", append(line.Notes, note)
		}
		if missed {
			line.State = "hole"
		}
		lines = append(lines, line)
	}
	return lines
}
