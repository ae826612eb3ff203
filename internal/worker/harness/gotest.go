package harness

import (
	"os"
	"runtime/debug"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
)

// packageDir is where "go test" started the binary, whatever folder a test has moved to since.
var packageDir, _ = os.Getwd()

// GoTestReplay returns a command that runs the case again with the Go tool,
// from any folder. The selector is the test flags that pick the case out.
func (c Case) GoTestReplay(selector ...string) string {
	s := c.Settings
	if s.Simulator, s.Proofs = c.Simulator, settings.UsualProofs; c.Simulator == Prover {
		s.Simulator, s.Proofs = "", settings.OnlyProofs
	}
	var words []string
	for _, name := range []string{"tier", "sim", "seed", "rtl", "proofs"} {
		if value := s.Value(name); value != "" {
			words = append(words, settings.Variable(name)+"="+shell.Quote(value))
		}
	}
	command := []string{"go", "test", "-C", packageDir}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "-tags" {
				command = append(command, "-tags", setting.Value)
			}
		}
	}
	command = append(append(command, "."), selector...)
	return strings.Join(append(words, shell.Join(command...)), " ")
}
