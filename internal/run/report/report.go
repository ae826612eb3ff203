// Package report writes index.html: a run on one page, which has no script and loads nothing.
package report

import (
	"cmp"
	"context"
	_ "embed"
	"fmt"
	"html/template"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/sys/printable"
	"github.com/toroid-hdl/toroid/internal/sys/thousands"
)

// File is the page's name in an output folder.
const File = "index.html"

// Page is what the page tells of.
type Page struct {
	Command string       // such as "regress"
	Run     *results.Run // concluded
	// Rerun, if not nil, is how the run was made. A few failed specs then run
	// again, to record waves. Those that have a VCD file already need not.
	Rerun   *runner.Options
	Plans   []string // the units whose test plans were judged
	Checks  []Check
	Mutants []Mutant
	// Published gives the figures that the specs' metrics stand beside.
	Published Published
}

// Check is one of the gate's checks.
type Check struct {
	Name     string
	State    results.State
	Summary  string
	Findings []Finding // why it failed
	Notes    []string
}

// Finding is a reason for a check to fail, with its place if it has one.
type Finding struct {
	File    string
	Line    int
	Message string
}

func (f Finding) String() string {
	switch {
	case f.File == "":
		return f.Message
	case f.Line == 0:
		return f.File + ": " + f.Message
	}
	return fmt.Sprintf("%s:%d: %s", f.File, f.Line, f.Message)
}

// Mutant is a planted fault and what became of it.
type Mutant struct {
	File    string
	Line    int
	Unit    string
	Change  string
	Outcome string // "killed", "survived", "proved equivalent", "argued equivalent", or why it has no score
	Reason  string
}

var (
	//go:embed page.html.tmpl
	pageText string
	//go:embed page.css
	style string

	layout = template.Must(template.New(File).Funcs(template.FuncMap{
		"style": func() template.CSS { return template.CSS(style) }, "grouped": thousands.Format, "nearby": nearby,
	}).Parse(pageText))
)

// view is a Page, arranged for the template.
type view struct {
	Page
	Simulators []string
	Units      []unitRow
	Failures   []*failure
	MoreCauses int
	Skipped    []results.Spec
	Waivers    []results.Waived
	Coverage   *coverageView
	Outcomes   map[string]int
	Survivors  []Mutant // and then the equivalent ones
	Compared   []comparison
	Noise      []noisePlot
	MoreNoise  int
}

// Report returns the page as one of a run's reports in dir. Only its first writing runs specs again.
func (p Page) Report(ctx context.Context, dir string) results.Report {
	return results.Report{Path: filepath.Join(dir, File), Write: func() error {
		defer func() { p.Rerun = nil }()
		return write(ctx, dir, p)
	}}
}

// write puts the page in dir, atomically.
func write(ctx context.Context, dir string, page Page) error {
	v := view{Page: page, Outcomes: map[string]int{}, Compared: page.Published.compare(page.Run.Specs), Coverage: viewCoverage(page.Run, page.Plans)}
	v.Simulators, v.Units = tabulate(page.Run.Specs)
	v.Failures, v.MoreCauses = groupFailures(page.Run.Specs)
	v.Noise, v.MoreNoise = plotNoise(page.Run.Specs)
	v.Waivers = page.Run.Waivers()
	drawWaves(ctx, v.Failures, page.Rerun)
	for _, s := range page.Run.Specs {
		if s.State == results.Skipped {
			v.Skipped = append(v.Skipped, s)
		}
	}
	for _, m := range page.Mutants {
		if v.Outcomes[m.Outcome]++; m.Outcome == "survived" || strings.HasSuffix(m.Outcome, "equivalent") {
			v.Survivors = append(v.Survivors, m)
		}
	}
	slices.SortStableFunc(v.Survivors, func(a, b Mutant) int { return cmp.Compare(b.Outcome, a.Outcome) })

	var html strings.Builder
	if err := layout.Execute(&html, v); err != nil {
		return err
	}
	return renameio.WriteFile(filepath.Join(dir, File), []byte(printable.Text(html.String())), 0o666)
}

// nearby shortens a path that lies below the current folder.
func nearby(path string) string {
	if here, err := os.Getwd(); err == nil {
		return strings.TrimPrefix(path, here+string(filepath.Separator))
	}
	return path
}
