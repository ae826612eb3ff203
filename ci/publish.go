package ci

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/report"
	"github.com/toroid-hdl/toroid/internal/sys/printable"
	"github.com/toroid-hdl/toroid/internal/tfhe/paper"
)

const summaryFile = "summary.md"

// reportFiles are what a run leaves in its output folder.
var reportFiles = []string{
	results.JSONFile, results.JUnitFile, report.File, summaryFile, results.CoverageFile, results.LCOVFile, results.CoberturaFile, ".lock",
}

// publish gives the verdict, and tells it in every form.
func (g *gate) publish(ctx context.Context) (results.Verdict, error) {
	whole := *g.run
	whole.Specs = slices.Clone(whole.Specs)
	page := report.Page{Command: "gate", Run: g.run, Rerun: &g.runner, Plans: g.plans, Mutants: g.mutants, Published: paper.Cycles}
	for _, c := range g.checks {
		whole.Specs, page.Checks = append(whole.Specs, c.asSpec()), append(page.Checks, c.Check)
	}
	whole.Conclude()
	g.run.Verdict = whole.Verdict

	g.run.PrintSpecs(g.Log)
	summary := filepath.Join(g.Out, summaryFile)
	err := results.Publish(func(message string) {
		g.run.Spoil(message)
		whole.Errors, whole.Verdict = g.run.Errors, g.run.Verdict
	}, slices.Concat([]results.Report{
		page.Report(ctx, g.Out),
		{Path: summary, Write: func() error { return renameio.WriteFile(summary, []byte(markdown(page)), 0o666) }},
	}, whole.Reports(g.Out), []results.Report{ // last, since it cannot be taken back
		{Write: func() error { return appendTo(os.Getenv("GITHUB_STEP_SUMMARY"), markdown(page)) }},
	})...)
	g.printVerdict()
	if g.resumeCommands != nil {
		g.resumeCommands()
		annotate(g.Log, page)
	}
	return whole.Verdict, err
}

// appendTo adds to a file that other steps of a job share, if there is one. It leaves no part of the text if it fails.
func appendTo(path, text string) error {
	if path == "" {
		return nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	before, err := file.Stat()
	if err == nil {
		_, err = file.WriteString(text)
	}
	if err = errors.Join(err, file.Close()); err != nil && before != nil && before.Mode().IsRegular() {
		err = errors.Join(err, os.Truncate(path, before.Size()))
	}
	return err
}

func (g *gate) printVerdict() {
	g.run.PrintErrors(g.Log)
	fmt.Fprintln(g.Log)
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
