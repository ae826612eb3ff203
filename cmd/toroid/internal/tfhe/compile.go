package tfhe

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/google/renameio/v2"
	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/arguments"
	"github.com/toroid-hdl/toroid/internal/tfhe/keyfiles"
	"github.com/toroid-hdl/toroid/program/circuit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/vpi"
)

// Compile returns the command "toroid compile".
func Compile() *cobra.Command {
	var (
		flags    arguments.DesignFlags
		set, out string
	)
	cmd := &cobra.Command{
		Use:   "compile --top MODULE --params NAME --out PROGRAM FILE...",
		Short: "Turn a combinational Verilog module into a program for the processor",
		Long: `Turn a combinational Verilog or SystemVerilog module into assembly for the
processor, within the noise budget. It needs Yosys.

The program takes and gives one ciphertext for each bit, in port order, least
significant bit first.`,
		Example: `  toroid compile --top adder4 --params paper --out adder4.s examples/circuits/adder4.v`,
		RunE: func(cmd *cobra.Command, files []string) error {
			if err := arguments.NeedFlags(cmd, "top", "params", "out"); err != nil {
				return err
			}
			if len(files) == 0 {
				return errors.New("compile needs at least one FILE")
			}
			design, err := flags.Design(files)
			if err != nil {
				return err
			}
			params, err := refmodel.NamedParams(set)
			if err != nil {
				return fmt.Errorf("--params: %w", err)
			}
			if err := checkProgramPath(out, design); err != nil {
				return err
			}
			result, err := circuit.Compile(cmd.Context(), circuit.Design{
				Top: design.Top, Sources: design.Sources, IncludeDirs: design.IncludeDirs, Defines: design.Defines, Parameters: design.Parameters,
			}, params)
			if err != nil {
				return err
			}
			for _, warning := range result.Warnings {
				fmt.Fprintln(cmd.ErrOrStderr(), "toroid: warning:", warning)
			}
			if err := renameio.WriteFile(out, result.Assembly, 0o666); err != nil {
				return fmt.Errorf("--out %s: %w", out, err)
			}
			fmt.Fprintf(cmd.OutOrStdout(), "%s: %d input bits, %d output bits; %v\nworst failure probability: %v\n",
				out, len(result.Program.Inputs()), len(result.Program.Outputs()), result, result.Program.WorstRisk())
			return nil
		},
	}
	flags.Register(cmd.Flags())
	cmd.Flags().StringVar(&set, "params", "", "the parameter set's `NAME`: toy, paper, std128 or large (required)")
	cmd.Flags().StringVar(&out, "out", "", "write the assembly to `PROGRAM` (required)")
	return cmd
}

// checkProgramPath refuses a missing folder, and to replace a source, a secret key or anything but a plain file.
func checkProgramPath(out string, design vpi.Design) error {
	if err := keyfiles.RefuseSecret(out); err != nil {
		return err
	}
	old, err := os.Stat(out)
	if err != nil {
		if _, err := os.Stat(filepath.Dir(out)); err != nil {
			return fmt.Errorf("--out %s: %w", out, err)
		}
		return nil
	}
	if !old.Mode().IsRegular() {
		return fmt.Errorf("--out %s: not a regular file", out)
	}
	files, err := design.Files()
	paths := slices.Clone(design.Sources)
	for _, f := range files {
		paths = append(paths, f.Path)
	}
	for _, path := range paths {
		if source, err := os.Stat(path); err == nil && os.SameFile(old, source) {
			return fmt.Errorf("--out %s: that is a source of the design, so it is left alone", out)
		}
	}
	return err
}
