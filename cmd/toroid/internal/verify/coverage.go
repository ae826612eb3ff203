package verify

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/exit"
	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

// Coverage returns the command "toroid coverage".
func Coverage() *cobra.Command {
	var (
		out            string
		holes, noPlans bool
		units          []string
	)
	cmd := &cobra.Command{
		Use:   "coverage RUN...",
		Short: "Merge the coverage of runs, and judge the test plans",
		Long: `Merge the coverage of runs of "toroid regress --coverage", sum it up, and judge the
test plans. A RUN is an output folder, or a coverage.json.`,
		Example: `  toroid coverage out --holes
  toroid coverage monday tuesday --out week`,
		Args: cobra.MinimumNArgs(1),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&out, "out", "", "write the merged coverage.json, coverage.lcov and cobertura.xml to `DIR`")
	flags.BoolVar(&holes, "holes", false, "list all that is neither covered nor waived")
	flags.StringArrayVar(&units, "unit", nil, "judge only the plan of unit `NAME`; may be repeated")
	flags.BoolVar(&noPlans, "no-plans", false, "judge no plan, as for runs of only some specs")
	cmd.MarkFlagsMutuallyExclusive("unit", "no-plans")

	cmd.RunE = func(cmd *cobra.Command, runs []string) error {
		data, err := mergeCoverage(runs)
		if err != nil {
			return err
		}
		planned := data.PlannedUnits()
		for _, unit := range units {
			if !slices.Contains(planned, unit) {
				return fmt.Errorf("--unit: %q has no test plan; these have: %s", unit, strings.Join(planned, ", "))
			}
		}
		if units == nil && !noPlans {
			units = planned
		}
		if out != "" {
			if err := os.MkdirAll(out, 0o777); err != nil {
				return fmt.Errorf("--out: %w", err)
			}
			if err := results.WriteCoverage(out, data); err != nil {
				return err
			}
		}
		return printCoverage(cmd.OutOrStdout(), data.Report(units...), holes)
	}
	return cmd
}

func mergeCoverage(runs []string) (*coverage.Data, error) {
	var (
		merged coverage.Data
		seen   []os.FileInfo
	)
	for _, path := range runs {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			path = filepath.Join(path, results.CoverageFile)
		}
		info, err := os.Stat(path)
		if err != nil {
			return nil, fmt.Errorf("%w (\"toroid regress --coverage\" writes such a file)", err)
		}
		if slices.ContainsFunc(seen, func(other os.FileInfo) bool { return os.SameFile(info, other) }) {
			return nil, fmt.Errorf("%s is named twice, which would double its hits", path)
		}
		seen = append(seen, info)
		data, err := coverage.Read(path)
		if err != nil {
			return nil, err
		}
		if err := merged.Merge(data); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
	}
	return &merged, nil
}

func printCoverage(w io.Writer, report *coverage.Report, holes bool) error {
	if holes {
		for _, hole := range report.Holes() {
			fmt.Fprintln(w, hole)
		}
		for _, line := range report.Uncounted() {
			fmt.Fprintln(w, "not counted:", line)
		}
	}
	for _, problem := range report.Problems {
		fmt.Fprintln(w, "FAILED", problem)
	}
	report.Summarize(w)
	if len(report.Problems) > 0 {
		return exit.CheckFailed
	}
	return nil
}
