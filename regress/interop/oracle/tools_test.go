//go:build interop

package oracle

import (
	"bytes"
	"flag"
	"fmt"
	"os/exec"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/process"
)

// A tool is a command whose path is in a flag.
type tool struct{ path *string }

var (
	oracle = tool{flag.String("oracle", "", "the path of toroid-oracle")}
	bridge = tool{flag.String("bridge", "", "the path of toroid-tfhe")}
	client = tool{flag.String("client", "", "the path of its example client")}
	toroid = tool{flag.String("toroid", "", "the path of toroid")}
)

// command returns one that runs the tool. A []int is an argument for each number.
func (c tool) command(t testing.TB, args ...any) *exec.Cmd {
	t.Helper()
	if *c.path == "" {
		t.Fatal("the flags that name the tools need paths: run make interop")
	}
	cmd := exec.Command(*c.path)
	for _, arg := range args {
		if numbers, ok := arg.([]int); ok {
			for _, n := range numbers {
				cmd.Args = append(cmd.Args, fmt.Sprint(n))
			}
		} else {
			cmd.Args = append(cmd.Args, fmt.Sprint(arg))
		}
	}
	return cmd
}

// refuses wants the tool to exit with 2, and to name a cause.
func (c tool) refuses(t *testing.T, cause string, args ...any) {
	t.Helper()
	cmd := c.command(t, args...)
	if output, _ := cmd.CombinedOutput(); cmd.ProcessState.ExitCode() != 2 || !bytes.Contains(output, []byte(cause)) {
		t.Errorf("%.300s: %v, want 2 with %q\n%s", cmd, cmd.ProcessState, cause, output)
	}
}

// filter runs the tool on an input, and returns its output.
func (c tool) filter(t testing.TB, input []byte, args ...any) []byte {
	t.Helper()
	cmd := c.command(t, args...)
	var output bytes.Buffer
	var log process.Output
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(input), &output, &log
	if err := process.Run(t.Context(), cmd); err != nil {
		t.Fatalf("%.300s: %v\n%s", cmd, err, &log)
	}
	return output.Bytes()
}

func (c tool) run(t testing.TB, args ...any) string {
	t.Helper()
	return string(c.filter(t, nil, args...))
}
