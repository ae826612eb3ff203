package verify

import (
	"fmt"
	"os"

	"github.com/onsi/ginkgo/v2"
	"github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/cmd/toroid/internal/exit"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	_ "github.com/toroid-hdl/toroid/regress" // the built-in suites
)

// WorkerArgument makes the binary a worker of "toroid regress". It is no command of the user's.
const WorkerArgument = "__worker"

// noTest stands in for the Go test that a Ginkgo suite usually has.
type noTest struct{}

func (noTest) Fail() {}

// Work runs the built-in specs that a regression assigns to this process.
func Work() exit.Status {
	if wire.Assigned() == nil {
		fmt.Fprintln(os.Stderr, "toroid: only \"toroid regress\" starts workers")
		return exit.Broken
	}
	gomega.RegisterFailHandler(ginkgo.Fail)
	if !ginkgo.RunSpecs(noTest{}, "toroid") {
		return exit.CheckFailed
	}
	return 0
}
