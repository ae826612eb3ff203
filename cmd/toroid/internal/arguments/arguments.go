// Package arguments reads the parts of a command line that several commands have in common.
package arguments

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/spf13/pflag"
	"github.com/toroid-hdl/toroid/internal/tfhe/keyfiles"
	"github.com/toroid-hdl/toroid/refmodel"
)

// NeedFlags fails for the first of the flags that is missing or empty.
func NeedFlags(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		if flag := cmd.Flags().Lookup(name); flag.Value.String() == "" {
			placeholder, _ := pflag.UnquoteUsage(flag)
			return fmt.Errorf("%s needs --%s %s", cmd.Name(), name, placeholder)
		}
	}
	return nil
}

// One accepts exactly one argument, which the usage line calls placeholder.
func One(placeholder string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("%s takes one %s, and got %d", cmd.Name(), placeholder, len(args))
		}
		return nil
	}
}

// Params returns the parameter set of the flag --params: a name, or a file.
func Params(value string) (refmodel.Params, error) {
	p, err := keyfiles.Params(value)
	if err != nil {
		return p, fmt.Errorf("--params: %w", err)
	}
	return p, nil
}
