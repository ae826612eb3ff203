package verify

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/budgets"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/run/runner"
)

// Regress returns the command "toroid regress".
func Regress() *cobra.Command {
	var (
		options        runner.Options
		focus, figures string
	)
	cmd := &cobra.Command{
		Use:   "regress [PACKAGE...]",
		Short: "Run the built-in suites, or those in your Go packages",
		Long: `Run the built-in suites, or the tests of the named Go packages, and write
results.json, junit.xml and index.html. A run in which no spec ran is an error.`,
		Example: `  toroid regress
  toroid regress --tier merge --unit ntt --sim verilator
  toroid regress ./... --seed 7 --focus 'back to back' --waves
  toroid regress ./... --tier merge --update-figures ci/figures.toml
  toroid regress --seed 7 --seeds 20 --shard 2/8 --out shards/2
  toroid regress --tier merge --coverage --on slurm --tasks 16 --partition sim --time 2h --mem 4G`,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.String("tier", "smoke", "`TIER` smoke, merge or nightly; each includes the ones before")
	flags.String("sim", "", "only `SIMULATOR` verilator or icarus (default both)")
	flags.StringArrayVar(&options.Filter.Units, "unit", nil, "only the specs of unit `NAME`; may be repeated")
	flags.StringVar(&focus, "focus", "", "only the specs whose names match `REGEXP`")
	flags.String("seed", "", "the number `N` from which all randomness follows (default a new one)")
	flags.IntVar(&options.Seeds, "seeds", 1, "repeat the run for `N` seeds, counting up from --seed")
	flags.String("rtl", "", "take the RTL from `DIR`")
	flags.String("waves", "", "record waves, in `FORMAT` fst or vcd")
	flags.Lookup("waves").NoOptDefVal = "fst"
	flags.String("coverage", "", "measure coverage up to `LEVEL` functional, line or toggle, and judge the test plans")
	flags.Lookup("coverage").NoOptDefVal = "toggle"
	flags.String("proofs", "", "run `WHICH` proofs: all, only (and no other spec) or none (default those that do not wait to be asked for)")
	flags.String("out", "out", "write the reports and waves to `DIR`")
	flags.IntVarP(&options.Jobs, "jobs", "j", runtime.GOMAXPROCS(0), "run `N` workers at once")
	flags.IntVar(&options.MaxFailures, "max-failures", 0, "stop once `N` specs have failed (default no limit)")
	flags.StringVar(&figures, "update-figures", "", "if the run passes, rewrite the budgets in `FILE` with what it measured")
	where := spreadFlags(flags)

	cmd.RunE = func(cmd *cobra.Command, packages []string) error {
		given := map[string]string{}
		for _, name := range settings.Names {
			if flags.Changed(name) {
				given[name] = flags.Lookup(name).Value.String()
			}
		}
		var invalid error
		options.Settings, invalid = settings.Override(given)
		// Even a run that is refused must not leave the last one's reports standing for it.
		release, err := runner.ClaimOutput(options.Settings.Out)
		if err != nil {
			return err
		}
		defer release()

		switch {
		case invalid != nil:
			return invalid
		case options.Jobs < 1:
			return fmt.Errorf("--jobs: %d is less than 1", options.Jobs)
		case options.MaxFailures < 0:
			return fmt.Errorf("--max-failures: %d is negative; 0 is no limit", options.MaxFailures)
		case flags.Changed("waves") && (slices.Contains(packages, "vcd") || slices.Contains(packages, "fst")):
			return fmt.Errorf("--waves takes its format after an equals sign: --waves=vcd")
		case flags.Changed("coverage") && slices.ContainsFunc(packages, func(p string) bool { _, err := coverage.ParseLevel(p); return err == nil }):
			return fmt.Errorf("--coverage takes its level after an equals sign: --coverage=line")
		case focus != "":
			if options.Filter.Focus, err = regexp.Compile(focus); err != nil {
				return fmt.Errorf("--focus: %w", err)
			}
		}
		options.Packages, options.JudgePlans = packages, true
		if flags.Changed("update-figures") {
			return updateFigures(cmd, options, where, figures)
		}
		return carryOut(cmd, options, where, nil)
	}
	return cmd
}

// updateFigures runs a regression in which no spec fails for a figure in the file, and then rewrites those.
func updateFigures(cmd *cobra.Command, options runner.Options, where *spread, path string) error {
	if where.onSlurm() || cmd.Flags().Changed("shard") {
		return errors.New("--update-figures needs the whole run here, so it takes neither --shard nor --on slurm")
	}
	file, err := budgets.Read(path)
	if err != nil {
		return fmt.Errorf("--update-figures: %w", err)
	}
	for _, b := range file.Budgets {
		options.Remeasured = append(options.Remeasured, b.String())
	}
	return carryOut(cmd, options, where, func(run *results.Run) {
		switch err := budgets.Update(path, run, cmd.OutOrStdout()); {
		case err == nil:
		case run.Verdict == results.RunPassed:
			run.Spoil("--update-figures: " + err.Error())
		default:
			fmt.Fprintf(cmd.OutOrStdout(), "\n%v\n", err)
		}
	})
}
