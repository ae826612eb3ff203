package verify

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/arguments"
	"github.com/toroid-hdl/toroid/internal/project/bindgen"
	"github.com/toroid-hdl/toroid/vpi"
)

// Bind returns the command "toroid bind".
func Bind() *cobra.Command {
	var (
		design   arguments.DesignFlags
		request  bindgen.Request
		dir, sim string
	)
	cmd := &cobra.Command{
		Use:   "bind --top MODULE FILE...",
		Short: "Write a Go struct of a module's ports",
		Long: `Write a Go struct of a module's ports, so that a misspelt port or field is
a compile error. Structures, unions, enums, arrays and the packages' constants
get Go types. A FILE is a Verilog or SystemVerilog source, or a .f list.`,
		Example: `  //go:generate go tool toroid bind --top uart -P Baud=9600 -I include uart.sv`,
		RunE: func(cmd *cobra.Command, files []string) (err error) {
			if request.Design, err = design.Design(files); err != nil {
				return err
			}
			request.Design.Dir, request.Notes = dir, cmd.ErrOrStderr()
			if request.Simulator, err = simulatorFlag(sim); err != nil {
				return err
			}
			return bindgen.Write(cmd.Context(), request)
		},
	}
	flags := cmd.Flags()
	design.Register(flags)
	flags.StringVar(&dir, "dir", "", "start the sources' relative paths at `DIR`")
	flags.StringVarP(&request.Output, "output", "o", "", "write to `FILE` (default MODULE_ports.go)")
	flags.StringVar(&request.Package, "package", "", "the Go package's `NAME` (default that of the output's folder)")
	flags.StringVar(&sim, "sim", "", "read the design with `SIMULATOR` (default the first that can build it)")
	return cmd
}

// simulatorFlag reads a --sim that may be empty.
func simulatorFlag(name string) (vpi.Simulator, error) {
	if name == "" {
		return "", nil
	}
	simulator, err := vpi.ParseSimulator(name)
	if err != nil {
		return "", fmt.Errorf("--sim: %w", err)
	}
	return simulator, nil
}
