package tfhe

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/google/renameio/v2"
	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/arguments"
	"github.com/toroid-hdl/toroid/internal/tfhe/keyfiles"
	"github.com/toroid-hdl/toroid/internal/tfhe/limits"
	"github.com/toroid-hdl/toroid/program/circuit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/vpi"
)

// Compile returns the command "toroid compile".
func Compile() *cobra.Command {
	var (
		flags        arguments.DesignFlags
		set, out     string
		words, fresh bool
		options      circuit.WordOptions
	)
	cmd := &cobra.Command{
		Use:   "compile --top MODULE --params NAME --out PROGRAM FILE...",
		Short: "Turn a combinational Verilog module into a program for the processor",
		Long: `Turn a combinational Verilog or SystemVerilog module into assembly for the
processor, within the noise budget. It needs Yosys.

The program takes and gives one ciphertext for each bit, in port order, least
significant bit first. With --words, each port is an integer in blocks of two bits.`,
		Example: `  toroid compile --top adder4 --params paper --out adder4.asm examples/circuits/adder4.v
  toroid compile --words --top add --params tfhers --out add.asm examples/circuits/integers.v`,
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
			params, err := arguments.Params(set)
			if err != nil {
				return err
			}
			compile, unit := circuit.Compile, "bits"
			switch {
			case words && fresh:
				return errors.New("--fresh is for bits, and does not go with --words")
			case words:
				if err := limits.Lanes("--lanes", params, options.Lanes); err != nil {
					return err
				}
				unit, compile = "blocks", func(ctx context.Context, d circuit.Design, p refmodel.Params) (*circuit.Result, error) {
					return circuit.CompileWords(ctx, d, p, options)
				}
			case options.Fewest || cmd.Flags().Changed("lanes"):
				return errors.New("--lanes and --fewest need --words")
			case fresh:
				compile = circuit.CompileFresh
			}
			if err := checkProgramPath(out, design); err != nil {
				return err
			}
			result, err := compile(cmd.Context(), circuit.Design{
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
			fmt.Fprintf(cmd.OutOrStdout(), "%s: %d input %s, %d output %[3]s; %[5]v\nworst failure probability: %v\n",
				out, len(result.Program.Inputs()), unit, len(result.Program.Outputs()), result, result.Program.WorstRisk())
			return nil
		},
	}
	flags.Register(cmd.Flags())
	cmd.Flags().StringVar(&set, "params", "", "the parameter set's `NAME`: toy, paper, std128, large or tfhers; or a file that describes one (required)")
	cmd.Flags().StringVar(&out, "out", "", "write the assembly to `PROGRAM` (required)")
	cmd.Flags().BoolVar(&words, "words", false, "take each port as an integer, in blocks of two bits")
	cmd.Flags().IntVar(&options.Lanes, "lanes", 2, "with --words, aim for the least time on a processor with `T` lanes")
	cmd.Flags().BoolVar(&options.Fewest, "fewest", false, "with --words, aim for the fewest bootstraps")
	cmd.Flags().BoolVar(&fresh, "fresh", false, "take only new encryptions of bits, which can make the program smaller")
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
