package vpi_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// signalVVP sends a signal to each vvp that this process has started, and counts them.
func signalVVP(signal syscall.Signal) (n int) {
	paths, _ := filepath.Glob("/proc/[0-9]*/stat")
	for _, path := range paths {
		stat, _ := os.ReadFile(path)
		if f := strings.Fields(string(stat)); len(f) > 3 && f[1] == "(vvp)" && f[3] == strconv.Itoa(os.Getpid()) {
			if pid, err := strconv.Atoi(f[0]); err == nil && syscall.Kill(pid, signal) == nil {
				n++
			}
		}
	}
	return n
}

func TestASignalToVVPIsNoFinishOfTheDesign(t *testing.T) {
	design := tb.Design{Top: "idle", Sources: []string{"idle.sv"}, FS: fstest.MapFS{"idle.sv": {Data: []byte("module idle(input a); endmodule")}}}
	_, err := tb.Run(t.Context(), design, tb.Config{Simulator: vpi.Icarus}, func(s *tb.Sim) {
		for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP} {
			s.Wait(tb.After(tb.NS))
			if signalVVP(signal) == 0 {
				s.Failf("there is no vvp")
			}
			s.Wait(tb.After(tb.NS))
		}
	})
	if err != nil {
		t.Error(err)
	}
}
