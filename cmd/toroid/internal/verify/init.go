package verify

import (
	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/arguments"
	"github.com/toroid-hdl/toroid/internal/project/scaffold"
)

// Init returns the command "toroid init".
func Init() *cobra.Command {
	var (
		design  arguments.DesignFlags
		request scaffold.Request
		sim     string
	)
	cmd := &cobra.Command{
		Use:   "init --top MODULE FILE...",
		Short: "Start a test bench for your RTL in the current folder",
		Long: `Write, in the current folder, a Go module with bindings for a module's ports and
a first spec. A FILE is a Verilog or SystemVerilog source, or a .f list.
Nothing is overwritten.`,
		Example: `  toroid init --top counter counter.sv
  go test ./...`,
		RunE: func(cmd *cobra.Command, files []string) (err error) {
			if request.Design, err = design.Design(files); err != nil {
				return err
			}
			if request.Simulator, err = simulatorFlag(sim); err != nil {
				return err
			}
			request.BindFlags = design.Words()
			return scaffold.Init(cmd.Context(), request, cmd.OutOrStdout())
		},
	}
	design.Register(cmd.Flags())
	cmd.Flags().StringVar(&request.Framework, "replace", "",
		"use the Toroid checkout in `FRAMEWORK_DIR` (default the one this command was built from)")
	cmd.Flags().StringVar(&sim, "sim", "", "use only `SIMULATOR` (default each that can build the design)")
	return cmd
}
