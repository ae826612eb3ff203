package runner

import (
	"cmp"
	"os"
	"os/exec"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
)

// replay returns the command that runs one spec again as this run ran it.
func (r *run) replay(like settings.Settings, s results.Spec, ordered string) string {
	words := append(slices.Clone(r.Program), "regress")
	if s.Package != "" {
		words = append(words, s.Package)
	}
	flag := func(name, value string) {
		if value != "" {
			words = append(words, "--"+name, value)
		}
	}
	focus := "^" + shell.Literal(s.Name) + "$"
	switch {
	case ordered != "": // the earlier specs of its container may matter, whatever they run on
		s.Unit, s.Sim, focus = "", "", "^"+shell.Literal(ordered)
	case testName.MatchString(s.Name) && s.Tier == "": // a Go test, with its simulations
		focus = "^" + shell.Literal(s.Name) + "(/|$)"
	case s.Tier == "": // a BeforeSuite or its kind, which needs specs to run for
		focus = ""
	}
	flag("unit", s.Unit)
	flag("sim", cmp.Or(s.Sim, like.Value("sim")))
	for _, name := range []string{"tier", "seed", "rtl"} {
		flag(name, like.Value(name))
	}
	flag("focus", focus)
	return shell.Join(words...)
}

// Program returns the words with which a shell starts the running executable.
func Program(executable string) []string {
	if found, err := exec.LookPath("toroid"); err == nil && sameFile(found, executable) {
		return []string{"toroid"}
	}
	// What "go run" builds is gone when it returns.
	if info, ok := debug.ReadBuildInfo(); ok && strings.Contains(executable, "/go-build") && strings.Contains(executable, "/exe/") {
		return []string{"go", "run", info.Path}
	}
	return []string{executable}
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}
