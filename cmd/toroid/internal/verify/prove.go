package verify

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/synth"
	"github.com/toroid-hdl/toroid/internal/synth/prove"
)

// Prove returns the command "toroid prove".
func Prove() *cobra.Command {
	var (
		options runner.Options
		focus   string
		set     []string
	)
	cmd := &cobra.Command{
		Use:   "prove UNIT[,UNIT...]|all [PACKAGE...]",
		Short: "Prove a unit's claims for every input",
		Long: `Run a unit's proofs, and write results.json, junit.xml and index.html. With no
package, the unit is one of the built-in suites. A counterexample is replayed
on a simulator, and saved with its waves.

The exit status is 1 if a claim is refuted, and 2 if one is undecided.`,
		Example: `  toroid prove modred
  toroid prove modswitch --set N=2048
  toroid prove all ./... --for 20m`,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.String("rtl", "", "take the RTL from `DIR`")
	flags.StringArrayVar(&set, "set", nil, "give a parameter of each proof's design a whole number, as `NAME=VALUE`; may be repeated")
	flags.DurationVar(&options.Proving.Limit, "for", prove.DefaultLimit, "give each proof `TIME`")
	flags.String("tier", "merge", "the proofs up to `TIER` smoke, merge or nightly")
	flags.StringVar(&focus, "focus", "", "only the proofs whose names match `REGEXP`")
	flags.String("seed", "0", "the solvers' seed `N`, which changes their course and no verdict")
	flags.String("out", "out", "write the reports, the counterexamples and their waves to `DIR`")
	flags.IntVarP(&options.Jobs, "jobs", "j", runtime.GOMAXPROCS(0), "run `N` proofs at once")

	cmd.RunE = func(cmd *cobra.Command, arguments []string) error {
		given := map[string]string{"proofs": string(settings.OnlyProofs), "tier": "merge", "seed": "0"}
		flags.Visit(func(flag *pflag.Flag) { given[flag.Name] = flag.Value.String() })
		var invalid error
		options.Settings, invalid = settings.Override(given)
		release, err := runner.ClaimOutput(options.Settings.Out)
		if err != nil {
			return err
		}
		defer release()

		parameters, badSetting := synth.ParseSettings(set)
		switch {
		case invalid != nil:
			return invalid
		case len(arguments) == 0 || strings.Contains(","+arguments[0]+",", ",,"):
			return errors.New(`name a unit, or "all" (see "toroid prove --help")`)
		case badSetting != nil:
			return fmt.Errorf("--set: %w", badSetting)
		case options.Jobs < 1:
			return fmt.Errorf("--jobs: %d is less than 1", options.Jobs)
		case options.Proving.Limit <= 0:
			return fmt.Errorf("--for: %v leaves no time for a proof", options.Proving.Limit)
		case focus != "":
			if options.Filter.Focus, err = regexp.Compile(focus); err != nil {
				return fmt.Errorf("--focus: %w", err)
			}
		}
		if arguments[0] != "all" {
			options.Filter.Units = strings.Split(arguments[0], ",")
		}
		if !flags.Changed("for") {
			options.Proving.Limit = 0 // so that replay commands leave it out
		}
		options.Packages, options.Proving.Seed, options.Proving.Parameters = arguments[1:], options.Settings.Seed, map[string]string{}
		for name, value := range parameters {
			options.Proving.Parameters[name] = fmt.Sprint(value)
		}
		return carryOut(cmd, options, &spread{flags: flags, on: "local"}, nil)
	}
	return cmd
}
