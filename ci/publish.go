package ci

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/internal/printable"
	"github.com/toroid-hdl/toroid/internal/report"
	"github.com/toroid-hdl/toroid/internal/results"
)

const summaryFile = "summary.md"

// reportFiles are what a run leaves in its output folder.
var reportFiles = []string{
	results.JSONFile, results.JUnitFile, report.File, summaryFile, results.CoverageFile, results.LCOVFile, results.CoberturaFile, ".lock",
}

// clearReports removes what the runner does not, so that a gate which dies leaves no older verdict.
func clearReports(dir string) error {
	if err := os.Remove(filepath.Join(dir, summaryFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("clearing the last run's report: %w", err)
	}
	return nil
}

// publish gives the verdict, and tells it in every form.
func (g *gate) publish(ctx context.Context) (results.Verdict, error) {
	whole := *g.run
	whole.Specs = slices.Clone(whole.Specs)
	page := report.Page{Command: "gate", Run: g.run, Rerun: &g.runner, Plans: g.plans, Mutants: g.mutants}
	for _, c := range g.checks {
		whole.Specs, page.Checks = append(whole.Specs, c.asSpec()), append(page.Checks, c.Check)
	}
	whole.Conclude()
	g.run.Verdict = whole.Verdict

	g.printSummary()
	if g.resumeCommands != nil {
		g.resumeCommands()
		annotate(g.Log, page)
	}
	summary := markdown(page)
	err := errors.Join(
		report.Write(ctx, g.Out, page),
		renameio.WriteFile(filepath.Join(g.Out, summaryFile), []byte(summary), 0o666),
		appendTo(os.Getenv("GITHUB_STEP_SUMMARY"), summary),
	)
	if err != nil { // results.json must not say "passed" of a gate that exits with an error
		return results.RunBroken, err
	}
	return whole.Verdict, whole.Write(g.Out)
}

// appendTo adds to a file that other steps of a job share, if there is one.
func appendTo(path, text string) error {
	if path == "" {
		return nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	return errors.Join(err, file.Close())
}

func (g *gate) printSummary() {
	var text strings.Builder
	g.run.Summarize(&text)
	specs, _, _ := strings.Cut(text.String(), "\n"+strings.ToUpper(string(g.run.Verdict))+": "+fmt.Sprint(g.run.Passed, " passed"))
	fmt.Fprintln(g.Log, specs)
	for _, c := range g.checks {
		fmt.Fprintf(g.Log, "%-8s %-9s %s\n", c.State, c.Name, printable.Text(c.Summary))
		for _, f := range c.Findings[:min(len(c.Findings), maxListed)] {
			fmt.Fprintf(g.Log, "    %s\n", strings.ReplaceAll(printable.Text(f.String()), "\n", "\n      "))
		}
		if more := len(c.Findings) - maxListed; more > 0 {
			fmt.Fprintf(g.Log, "    and %d more\n", more)
		}
	}
	fmt.Fprintf(g.Log, "\ngate %s in %.1f s; see %s\n", strings.ToUpper(string(g.run.Verdict)), g.run.Seconds, filepath.Join(g.Out, report.File))
}
