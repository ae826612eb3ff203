package verify

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/exit"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/farm"
	html "github.com/toroid-hdl/toroid/internal/run/report"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/tfhe/paper"
)

// prepareRun makes this program the runner's worker, and draws a seed unless one was given.
func prepareRun(cmd *cobra.Command, options *runner.Options) error {
	executable, err := os.Executable()
	if err != nil {
		return err
	}
	if !options.Settings.SeedGiven {
		options.Settings.Seed = uint64(rand.Uint32()) // short enough to read out
	}
	options.Builtin, options.Program = []string{executable, WorkerArgument}, runner.Program(executable)
	options.Progress = cmd.OutOrStdout()
	return nil
}

// carryOut runs a regression, or fuzzes, where the flags say, and reports on it.
// use, if not nil, gets the concluded run before the reports do.
func carryOut(cmd *cobra.Command, options runner.Options, where *spread, use func(*results.Run)) (err error) {
	if err := cmp.Or(where.apply(&options), prepareRun(cmd, &options)); err != nil {
		return err
	}
	if where.task != nil {
		options.Program = where.task
		return farm.RunTask(cmd.Context(), options)
	}
	page := html.Page{Command: cmd.Name()}
	var last []results.Report
	if where.onSlurm() {
		var ledger results.Report
		if page.Run, ledger, err = farm.Run(cmd.Context(), &options, where.cluster); err != nil {
			return err
		}
		last = append(last, ledger)
	} else {
		options.Announce()
		page.Run = runner.Run(cmd.Context(), options)
	}
	if options.Fuzz == nil {
		page.Rerun = &options
	}
	return publishRun(cmd, options.Settings.Out, page, use, last...)
}

// publishRun writes the reports of the page's concluded run to dir, and then the last ones.
// It prints the run's summary, and returns its exit status.
func publishRun(cmd *cobra.Command, dir string, page html.Page, use func(*results.Run), last ...results.Report) error {
	out, run := cmd.OutOrStdout(), page.Run
	page.Published, page.Plans = paper.Cycles, run.JudgedPlans()
	run.PrintSpecs(out)
	if use != nil {
		use(run)
	}
	first, second := []results.Report{page.Report(cmd.Context(), dir)}, run.Reports(dir)
	if run.Failed > 0 { // its page may take a while, and results.json should not wait
		first, second = second, first
	}
	err := results.Publish(run.Spoil, slices.Concat(first, second, last)...)
	run.PrintVerdict(out)
	run.PrintCoverage(out)
	if err != nil {
		return fmt.Errorf("writing the reports: %w", err)
	}
	fmt.Fprintf(out, "reports: %s, %s, %s\n", filepath.Join(dir, html.File),
		filepath.Join(dir, results.JSONFile), filepath.Join(dir, results.JUnitFile))
	switch page.Run.Verdict {
	case results.RunPassed, results.RunEmpty:
		return nil
	case results.RunFailed:
		return exit.CheckFailed
	default:
		return exit.Broken
	}
}
