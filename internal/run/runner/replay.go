package runner

import (
	"cmp"
	"maps"
	"os"
	"os/exec"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
)

// replay returns the command that runs one spec again as this run ran it.
func (r *run) replay(like settings.Settings, s results.Spec, ordered string) string {
	words := append(slices.Clone(r.Program), "regress")
	proof := s.Sim == results.Prover && ordered == ""
	if proof {
		words = append(slices.Clone(r.Program), "prove", s.Unit)
	}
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
	values := like.Values()
	values["unit"], values["sim"] = s.Unit, cmp.Or(s.Sim, values["sim"])
	if ordered == "" {
		values["proofs"] = ""
	}
	if proof {
		values["unit"], values["sim"], values["seed"] = "", "", strconv.FormatUint(r.Proving.Seed, 10)
		for _, name := range slices.Sorted(maps.Keys(r.Proving.Parameters)) {
			flag("set", name+"="+r.Proving.Parameters[name])
		}
		if r.Proving.Limit > 0 {
			flag("for", r.Proving.Limit.String())
		}
	}
	for _, name := range []string{"unit", "sim", "proofs", "tier", "seed", "rtl"} {
		flag(name, values[name])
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
