package verify

import (
	"fmt"
	"path/filepath"
	"regexp"
	"runtime"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/run/runner"
)

// Fuzz returns the command "toroid fuzz".
func Fuzz() *cobra.Command {
	options := runner.Options{Fuzz: &runner.Fuzzing{}}
	var focus, replay string
	cmd := &cobra.Command{
		Use:   "fuzz UNIT [PACKAGE...]",
		Short: "Search for an input that fails a unit's properties",
		Long: `Run a unit's properties on generated inputs, and vary those that reach new
coverage. The first failure is shrunk, and saved with its waves. With no
package, the unit is one of the built-in suites.`,
		Example: `  toroid fuzz modmul --for 30s
  toroid fuzz uart ./... --seed 7
  toroid fuzz ntt --for 1h --on slurm --tasks 32 --time 90m
  toroid fuzz modmul --replay out/modmul/matches-the-model-1a2b3c4d.json`,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.DurationVar(&options.Fuzz.For, "for", time.Minute, "search for `TIME`, not counting builds")
	flags.String("seed", "", "the number `N` from which all randomness follows (default a new one)")
	flags.String("rtl", "", "take the RTL from `DIR`")
	flags.String("sim", "", "`SIMULATOR` verilator or icarus (default verilator, where the property runs on it)")
	flags.String("tier", "smoke", "the properties up to `TIER` smoke, merge or nightly")
	flags.StringVar(&focus, "focus", "", "only the properties whose names match `REGEXP`")
	flags.StringVar(&replay, "replay", "", "run the saved case in `FILE`, and search for nothing")
	flags.String("waves", "vcd", "record a failure's waves in `FORMAT` vcd or fst")
	flags.String("out", "out", "write the reports, the case and its waves to `DIR`")
	flags.IntVarP(&options.Jobs, "jobs", "j", runtime.GOMAXPROCS(0), "run `N` workers at once")
	where := spreadFlags(flags)

	cmd.RunE = func(cmd *cobra.Command, arguments []string) error {
		given := map[string]string{"waves": "vcd"}
		flags.Visit(func(flag *pflag.Flag) { given[flag.Name] = flag.Value.String() })
		var invalid error
		options.Settings, invalid = settings.Override(given)
		release, err := runner.ClaimOutput(options.Settings.Out)
		if err != nil {
			return err
		}
		defer release()

		const maxJobs = 1024
		switch {
		case invalid != nil:
			return invalid
		case len(arguments) == 0 || arguments[0] == "":
			return fmt.Errorf("name the unit to fuzz, as in %q", "toroid fuzz modmul")
		case options.Jobs < 1 || options.Jobs > maxJobs:
			return fmt.Errorf("--jobs: %d is not from 1 to %d", options.Jobs, maxJobs)
		case options.Fuzz.For <= 0:
			return fmt.Errorf("--for: %v leaves no time for a trial", options.Fuzz.For)
		case flags.Changed("replay"):
			if options.Fuzz.Replay, err = readCase(replay); err != nil {
				return err
			}
			focus, options.Settings.Tier = "^"+regexp.QuoteMeta(options.Fuzz.Replay.Spec)+"$", settings.Nightly
		}
		if options.Filter.Focus, err = regexp.Compile(focus); err != nil {
			return fmt.Errorf("--focus: %w", err)
		}
		options.Filter.Units, options.Packages = arguments[:1], arguments[1:]
		return carryOut(cmd, options, where, nil)
	}
	return cmd
}

func readCase(name string) (*savedcase.Case, error) {
	path, err := filepath.Abs(name)
	if err != nil {
		return nil, err
	}
	c, err := savedcase.Read(path)
	return &c, err
}
