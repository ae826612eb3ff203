package process

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// stubborn ignores SIGTERM, has a child that does so too, and says when both are up.
const stubborn = `trap '' TERM; sleep 600 & echo up; wait`

// start begins run with the write end of a pipe. The read end gives EOF once every process that inherited it is gone.
func start(t *testing.T, run func(output *os.File)) *os.File {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = r.Close() })
	go run(w)
	if _, err := io.ReadFull(r, make([]byte, len("up\n"))); err != nil {
		t.Fatal(err)
	}
	_ = w.Close()
	return r
}

func awaitEOF(t *testing.T, r *os.File) {
	if rest, err := io.ReadAll(r); err != nil || len(rest) > 0 {
		t.Fatalf("got %q, %v", rest, err)
	}
}

func shell(script string, output *os.File) *exec.Cmd {
	cmd := exec.Command("/bin/sh", "-c", script)
	cmd.Stdout = output
	return cmd
}

func TestCancellingEndsTheWholeGroup(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	result := make(chan error)
	r := start(t, func(w *os.File) { result <- Run(ctx, shell(stubborn, w)) })
	cancel()
	if err := <-result; !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	awaitEOF(t, r)
}

func TestKillingTheParentEndsTheWholeGroup(t *testing.T) {
	const asParent = "PROCESS_TEST_PARENT"
	if os.Getenv(asParent) != "" {
		t.Fatal(Run(t.Context(), shell(stubborn, os.Stdout)))
	}
	t.Parallel()
	parent := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env = append(os.Environ(), asParent+"=1")
	started := make(chan error)
	r := start(t, func(w *os.File) {
		parent.Stdout = w
		started <- parent.Start()
	})
	if err := errors.Join(<-started, parent.Process.Kill()); err != nil {
		t.Fatal(err)
	}
	_ = parent.Wait()
	awaitEOF(t, r)
}

func TestOutputKeepsBothEnds(t *testing.T) {
	var o Output
	_, _ = io.Copy(&o, io.MultiReader(strings.NewReader("first"), strings.NewReader(strings.Repeat("x", 10*keep)), strings.NewReader("last")))
	if got := o.String(); !strings.HasPrefix(got, "firstx") || !strings.HasSuffix(got, "xlast") || !strings.Contains(got, "[131081 bytes left out]") {
		t.Errorf("got %d bytes: %.20s", len(got), got)
	}
}
