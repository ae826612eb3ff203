// Package countdown is a user's suite that never looks at the output spare.
package countdown

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/tbtest"
)

var design = tb.Design{Top: "countdown", Dir: tbtest.RTL("."), Sources: []string{"countdown.v"}}

func TestIncrements(t *testing.T) {
	tbtest.Run(t, design, func(t *testing.T, s *tb.Sim) {
		s.Signal("a").Set(4)
		s.Wait(tb.After(tb.NS))
		if s.Signal("next").Uint() == 5 {
			return
		}
		switch os.Getenv("SUITE_FAULT") {
		case "worker":
			os.Exit(1)
		case "simulator": // vvp is this process's only child
			killChildren()
			s.Wait(tb.After(tb.NS))
		}
		t.Fatal("wrong sum")
	})
}

func TestEnds(t *testing.T) {
	tbtest.Run(t, design, func(_ *testing.T, s *tb.Sim) {
		domain := tb.Domain{Clock: s.Signal("clk"), Reset: tb.ActiveHigh(s.Signal("rst"))}
		s.StartClock(domain.Clock, 2*tb.NS)
		domain.ApplyReset(1)
		s.SetTimeLimit(1000 * tb.MS)
		for domain.Cycles(1); s.Signal("done").Uint() == 0; {
			domain.Cycles(1)
		}
	})
}

func killChildren() {
	processes, _ := filepath.Glob("/proc/[0-9]*/status")
	for _, path := range processes {
		status, _ := os.ReadFile(path)
		if pid, err := strconv.Atoi(filepath.Base(filepath.Dir(path))); err == nil && strings.Contains(string(status), "\nPPid:\t"+strconv.Itoa(os.Getpid())+"\n") {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
	}
}
