package verify

import (
	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/exit"
	"github.com/toroid-hdl/toroid/internal/project/doctor"
)

// Doctor returns the command "toroid doctor".
func Doctor() *cobra.Command {
	return &cobra.Command{
		Use:     "doctor",
		Short:   "Check that the simulators, the compiler and the build cache work",
		Example: "  toroid doctor",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !doctor.Examine(cmd.Context(), cmd.OutOrStdout()) {
				return exit.Broken
			}
			return nil
		},
	}
}
