package side

import (
	"context"
	"fmt"
	"os"
	"runtime"

	"github.com/toroid-hdl/toroid/bench/internal/workload"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// workerFlag is the first argument of a copy of this program that is Toroid's side.
const workerFlag = "-be-toroid"

// Toroid returns Toroid's side. The program must call [BeToroid] first thing.
func (t *Tools) Toroid(w *workload.Workload, simulator vpi.Simulator) (Program, error) {
	self, err := os.Executable()
	shortcuts := "TOROID_SHORTCUTS=on"
	if t.Plain {
		shortcuts = "TOROID_SHORTCUTS=off"
	}
	return func(stimulus string) ([]string, []string) {
		return []string{self, workerFlag, w.Name, string(simulator), stimulus}, append(t.env(), shortcuts)
	}, err
}

// BeToroid returns only if this process was not started as Toroid's side.
func BeToroid() {
	if len(os.Args) != 5 || os.Args[1] != workerFlag {
		return
	}
	if err := serve(os.Args[2], vpi.Simulator(os.Args[3]), os.Args[4]); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
	os.Exit(0)
}

func serve(name string, simulator vpi.Simulator, path string) error {
	w, err := workload.Named(name)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	stimulus, err := workload.Decode(data)
	if err != nil {
		return err
	}
	return w.Run(context.Background(), simulator, stimulus, func(s *tb.Sim, pass func()) {
		var before, after runtime.MemStats
		for passes := 0; ; {
			if _, err := fmt.Scanln(&passes); err != nil {
				return
			}
			first := s.Cycle()
			runtime.ReadMemStats(&before)
			for range passes {
				pass()
			}
			runtime.ReadMemStats(&after)
			fmt.Println("done", s.Cycle()-first, after.Mallocs-before.Mallocs)
		}
	})
}
