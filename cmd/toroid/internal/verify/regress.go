package verify

import (
	"fmt"
	"regexp"
	"runtime"
	"slices"

	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/run/runner"
)

// Regress returns the command "toroid regress".
func Regress() *cobra.Command {
	var (
		options runner.Options
		focus   string
	)
	cmd := &cobra.Command{
		Use:   "regress [PACKAGE...]",
		Short: "Run the built-in suites, or those in your Go packages",
		Long: `Run the built-in suites, or the tests of the named Go packages, and write
results.json, junit.xml and index.html. A run in which no spec ran is an error.`,
		Example: `  toroid regress
  toroid regress --tier merge --unit ntt --sim verilator
  toroid regress ./... --seed 7 --focus 'back to back' --waves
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
	flags.String("out", "out", "write the reports and waves to `DIR`")
	flags.IntVarP(&options.Jobs, "jobs", "j", runtime.GOMAXPROCS(0), "run `N` workers at once")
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
		case flags.Changed("waves") && (slices.Contains(packages, "vcd") || slices.Contains(packages, "fst")):
			return fmt.Errorf("--waves takes its format after an equals sign: --waves=vcd")
		case flags.Changed("coverage") && slices.ContainsFunc(packages, func(p string) bool { _, err := coverage.ParseLevel(p); return err == nil }):
			return fmt.Errorf("--coverage takes its level after an equals sign: --coverage=line")
		case focus != "":
			if options.Filter.Focus, err = regexp.Compile(focus); err != nil {
				return fmt.Errorf("--focus: %w", err)
			}
		}
		options.Packages = packages
		return carryOut(cmd, options, where)
	}
	return cmd
}
