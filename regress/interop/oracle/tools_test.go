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
	toroid = tool{flag.String("toroid", "", "the path of toroid")}
)

// filter runs the tool on an input, and returns its output. A []int is an argument for each number.
func (c tool) filter(t *testing.T, input []byte, args ...any) []byte {
	t.Helper()
	if *c.path == "" {
		t.Fatal("the flags -oracle and -toroid need paths: run make interop")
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
	var output bytes.Buffer
	var log process.Output
	cmd.Stdin, cmd.Stdout, cmd.Stderr = bytes.NewReader(input), &output, &log
	if err := process.Run(t.Context(), cmd); err != nil {
		t.Fatalf("%.300s: %v\n%s", cmd, err, &log)
	}
	return output.Bytes()
}

func (c tool) run(t *testing.T, args ...any) string {
	t.Helper()
	return string(c.filter(t, nil, args...))
}
