package verify

import (
	"errors"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/ci"
	"github.com/toroid-hdl/toroid/cmd/toroid/internal/exit"
)

// Gate returns the command "toroid gate".
func Gate() *cobra.Command {
	var (
		options     ci.Options
		writePolicy bool
	)
	cmd := &cobra.Command{
		Use:   "gate",
		Short: "Check a change before it is merged",
		Long: `Find the units that the work tree's changes affect, and hold them to the policy:
lint, the merge tier on both simulators, saved cases, budgets of cycles and DSPs,
coverage, and mutants on the changed lines. With no --base, check everything.
Stop at the first failure, since the verdict is then certain, and say what did not run.`,
		Example: `  toroid gate --init
  toroid gate --accept
  toroid gate --base origin/main`,
		Args: cobra.NoArgs,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&options.Base, "base", "", "check what changed since the merge base with `REF`")
	flags.StringVar(&options.Out, "out", "out", "write the reports to `DIR`")
	flags.StringVar(&options.Policy, "policy", ci.PolicyFile, "read the policy from `FILE`")
	flags.IntVarP(&options.Jobs, "jobs", "j", runtime.GOMAXPROCS(0), "run `N` workers at once")
	flags.IntVar(&options.MaxFailures, "max-failures", 1, "stop after `N` failures; 0 runs everything")
	flags.BoolVar(&writePolicy, "init", false, "write a commented policy to start from, and check nothing")
	flags.BoolVar(&options.Accept, "accept", false, "let today's lint warnings and coverage holes pass from now on")

	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		options.Log = cmd.OutOrStdout()
		switch {
		case options.Jobs < 1:
			return fmt.Errorf("--jobs: %d is less than 1", options.Jobs)
		case options.MaxFailures < 0:
			return fmt.Errorf("--max-failures: %d is negative; 0 is no limit", options.MaxFailures)
		case options.Accept && flags.Changed("max-failures") && options.MaxFailures > 0:
			return errors.New("--accept checks everything, so it takes no limit from --max-failures")
		case writePolicy && flags.Changed("base"):
			return errors.New("--init checks nothing, so it takes no --base")
		case writePolicy && options.Accept:
			return errors.New("--init checks nothing: run it first, and then --accept")
		case writePolicy:
			if err := ci.WritePolicy(options.Policy); err != nil {
				return err
			}
			fmt.Fprintln(options.Log, "wrote", options.Policy)
			fmt.Fprintln(options.Log, "next: toroid gate    or, to start from the warnings and holes of today: toroid gate --accept")
			return nil
		}
		if options.MaxFailures == 0 {
			options.MaxFailures = -1
		}
		switch err := ci.Gate(cmd.Context(), options); {
		case errors.Is(err, ci.ErrRejected):
			return exit.CheckFailed
		case errors.Is(err, ci.ErrInconclusive):
			return exit.Broken
		default:
			return err
		}
	}
	return cmd
}
