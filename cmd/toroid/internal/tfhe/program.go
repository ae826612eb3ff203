package tfhe

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/arguments"
	"github.com/toroid-hdl/toroid/cmd/toroid/internal/exit"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/tfhe/execute"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/vpi"
)

const (
	// ModelEngine is the value of --engine that is no simulator.
	ModelEngine     = "model"
	allowNoiseUsage = "accept a failure probability above 2^-40"
)

// A fileList is a flag that takes one path, and may be repeated. An empty path drops those before it.
type fileList []string

func (l *fileList) String() string { return strings.Join(*l, " ") }
func (l *fileList) Type() string   { return "string" }

func (l *fileList) Set(path string) error {
	if *l = append(*l, path); path == "" {
		*l = nil
	}
	return nil
}

// Run returns the command "toroid run".
func Run() *cobra.Command {
	var (
		request execute.Request
		engine  string
	)
	cmd := &cobra.Command{
		Use:   "run PROGRAM --keys DIR --in FILE --out FILE",
		Short: "Run an assembly program on ciphertexts",
		Long: `Assemble a program and run it, on the simulated processor or on the
instruction-level model. Every engine gives the same words. It never opens secret.key.`,
		Example: "  toroid run square.asm --keys keys --in in.ct --out out.ct --engine model",
		Args:    arguments.One("PROGRAM"),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			if err := arguments.NeedFlags(cmd, "keys", "out"); err != nil {
				return err
			}
			if engine != ModelEngine {
				if request.Simulator, err = vpi.ParseSimulator(engine); err != nil {
					return fmt.Errorf("--engine is %q, want verilator, icarus or model", engine)
				}
			}
			if cmd.Flags().Changed("rtl") {
				if engine == ModelEngine || request.RTL == "" {
					return errors.New("--rtl needs a folder, and an --engine that is a simulator")
				}
				if _, err := settings.SourceTree(request.RTL); err != nil {
					return fmt.Errorf("--rtl: %w", err)
				}
			}
			request.Program, request.Report, request.Progress = args[0], cmd.OutOrStdout(), cmd.ErrOrStderr()
			err = execute.Run(cmd.Context(), request)
			if _, halted := errors.AsType[*program.Fault](err); halted { // the assembler emits nothing that should
				fmt.Fprintln(cmd.ErrOrStderr(), "toroid: the processor", err)
				return exit.CheckFailed
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&request.Keys, "keys", "", "the `DIR` that holds bootstrap.key and switch.key")
	flags.Var((*fileList)(&request.Inputs), "in", "read the inputs from `FILE`; may be repeated")
	flags.StringVar(&request.Outputs, "out", "", "write the outputs to `FILE`")
	flags.StringVar(&engine, "engine", string(vpi.Verilator), "run on `ENGINE`: verilator, icarus or model")
	flags.IntVar(&request.Lanes, "lanes", 2, "build the processor with `T` lanes")
	flags.IntVar(&request.Latency, "latency", 100, "the simulated memory's latency in `CYCLES`")
	flags.StringVar(&request.RTL, "rtl", "", "simulate the processor in `DIR`")
	flags.BoolVar(&request.AllowNoise, "allow-noise", false, allowNoiseUsage)
	return cmd
}

// Asm returns the command "toroid asm".
func Asm() *cobra.Command {
	var (
		source execute.Source
		set    string
		list   bool
	)
	cmd := &cobra.Command{
		Use:     "asm PROGRAM --params NAME",
		Short:   "Check an assembly program, and show its noise or its listing",
		Long:    "Assemble a program without running it. It needs no keys, and writes no file.",
		Example: "  toroid asm square.asm --params std128 --list",
		Args:    arguments.One("PROGRAM"),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			var p refmodel.Params
			if set != "" || len(source.Inputs) == 0 {
				if err := arguments.NeedFlags(cmd, "params"); err != nil {
					return err
				}
				if p, err = arguments.Params(set); err != nil {
					return err
				}
			}
			source.Program = args[0]
			prog, err := source.Assemble(p)
			if err != nil {
				return err
			}
			if !list {
				execute.Describe(cmd.OutOrStdout(), "", prog)
				return nil
			}
			execute.Describe(cmd.OutOrStdout(), "; ", prog)
			_, err = fmt.Fprint(cmd.OutOrStdout(), prog.Disassemble())
			return err
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&set, "params", "", "the parameter set's `NAME`, or a file that describes one")
	flags.Var((*fileList)(&source.Inputs), "in", "take the parameter set, and the inputs' dimension and noise, from `FILE`; may be repeated")
	flags.BoolVar(&list, "list", false, "print the disassembly, with each instruction's noise")
	flags.BoolVar(&source.AllowNoise, "allow-noise", false, allowNoiseUsage)
	return cmd
}
