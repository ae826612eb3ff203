package ci_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"strings"

	"github.com/toroid-hdl/toroid/ci"
)

// Write a policy to start from, as "toroid gate --init" does. A project's own is never overwritten.
func ExampleWritePolicy() {
	project, err := os.MkdirTemp("", "project")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(project) }()

	path := filepath.Join(project, ci.PolicyFile)
	fmt.Println(ci.WritePolicy(path))
	fmt.Println(strings.TrimPrefix(fmt.Sprint(ci.WritePolicy(path)), project+"/"))
	// Output:
	// <nil>
	// ci/gate.toml exists already
}

// Gate the project in the current folder, and tell a bad change from a check that could not be made.
func ExampleGate() {
	switch err := ci.Gate(context.Background(), ci.Options{Base: "origin/main", Log: os.Stdout}); {
	case err == nil:
		fmt.Println("merge it")
	case errors.Is(err, ci.ErrRejected):
		fmt.Println("out/index.html says what to mend")
	default:
		fmt.Println("no verdict:", err)
	}
}
