// Toroid verifies RTL with test benches written in Go. Run "toroid help" for its commands.
//
// It exits with 0 for a pass, 1 when the design failed a check, and 2 for
// anything else: bad usage or input, or a failure of a tool or a build.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/exit"
	"github.com/toroid-hdl/toroid/cmd/toroid/internal/tfhe"
	"github.com/toroid-hdl/toroid/cmd/toroid/internal/verify"
	"github.com/toroid-hdl/toroid/internal/synth/solver"
	"github.com/toroid-hdl/toroid/internal/sys/printable"
)

func main() { os.Exit(int(run())) }

func run() exit.Status {
	if len(os.Args) == 2 && os.Args[1] == verify.WorkerArgument {
		return verify.Work()
	}
	solver.PreferSibling()
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C does not wait for the clean-up

	var status exit.Status
	if err := rootCommand().ExecuteContext(ctx); err != nil && !errors.As(err, &status) {
		fmt.Fprintln(os.Stderr, "toroid:", printable.Text(err.Error()))
		return exit.Broken
	}
	return status
}

func rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "toroid",
		Short: "Verify RTL with test benches written in Go",
		Long: `Toroid verifies RTL with test benches written in Go, on Verilator and Icarus Verilog.

Exit status: 0 passed; 1 the design failed a check; 2 bad usage or input, or a
failure of a tool or a build.`,
		Example: `  toroid doctor
  toroid regress --unit modmul
  toroid init --top counter counter.sv`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see %q)", err, cmd.CommandPath()+" --help")
	})
	root.AddCommand(
		verify.Doctor(), verify.Init(), verify.Bind(), verify.Cache(),
		verify.Regress(), verify.Report(), verify.Coverage(), verify.Fuzz(), verify.Prove(), verify.Mutate(), verify.Synth(), verify.Gate(),
		tfhe.Keygen(), tfhe.Encrypt(), tfhe.Decrypt(), tfhe.Asm(), tfhe.Compile(), tfhe.Run(),
		versionCommand(),
	)
	addCompletion(root)
	return root
}
