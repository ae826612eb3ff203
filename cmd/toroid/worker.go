package main

import (
	"fmt"
	"os"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	_ "github.com/toroid-hdl/toroid/regress" // the built-in suites
)

// workerArgument makes the binary a worker of "toroid regress". It is no command of the user's.
const workerArgument = "__worker"

// noTest stands in for the Go test that a Ginkgo suite usually has.
type noTest struct{}

func (noTest) Fail() {}

func runWorker() exitStatus {
	if wire.Assigned() == nil {
		fmt.Fprintln(os.Stderr, "toroid: only \"toroid regress\" starts workers")
		return broken
	}
	gomega.RegisterFailHandler(ginkgo.Fail)
	if !ginkgo.RunSpecs(noTest{}, "toroid") {
		return checkFailed
	}
	return 0
}
