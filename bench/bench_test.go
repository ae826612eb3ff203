package main

import (
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/bench/internal/side"
	"github.com/toroid-hdl/toroid/bench/internal/workload"
	"github.com/toroid-hdl/toroid/vpi"
)

func TestMain(m *testing.M) {
	side.BeToroid()
	os.Exit(m.Run())
}

// The sides that need no Python and no long build.
func TestSidesPassTheStimulusAndRejectASpoiledOne(t *testing.T) {
	l := &lab{ctx: t.Context(), dir: t.TempDir()}
	check := func(w *workload.Workload, p side.Program, err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		process, err := l.start(p, w, false)
		if err != nil {
			t.Fatal(err)
		}
		defer process.Stop()
		s, err := process.Run(1)
		if err := errors.Join(err, l.proveChecks(p, w)); err != nil || s.Cycles < 1000 {
			t.Errorf("%s: %d cycles, %v", w.Name, s.Cycles, err)
		}
	}
	for _, w := range []*workload.Workload{workload.Adder, workload.FIFO} {
		p, err := l.installed.Toroid(w, vpi.Icarus)
		check(w, p, err)
	}
	p, err := l.installed.Bare(l.ctx, workload.Adder, vpi.Icarus)
	check(workload.Adder, p, err)
}

func TestASideThatChecksNothingOrDiesIsRefused(t *testing.T) {
	l := &lab{ctx: t.Context(), dir: t.TempDir()}
	for script, want := range map[string]string{"read n; echo done 1000 0": "passed a spoiled stimulus", "echo oops": "ended early:\noops"} {
		err := l.proveChecks(func(string) ([]string, []string) { return []string{"sh", "-c", script}, nil }, workload.Adder)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestARatioIsTheMedianOfItsRuns(t *testing.T) {
	runs := []times{{1, 2}, {4, 36}, {2, 8}, {3, 3}, {5, 25}} // The medians of the sides would give 8/3.
	got, err := overRuns(len(runs), times.timesAsFast, func() (next times, _ error) {
		next, runs = runs[0], runs[1:]
		return next, nil
	})
	if want := (measurement{"2.00 s", "8.00 s", 4, []float64{2, 9, 4, 1, 5}}); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
}

func TestTable(t *testing.T) {
	got := table([]result{
		{row{name: "a", target: atLeast(100)}, measurement{duration(25e-9), duration(2.4e-6), 96, []float64{96, 101, 9.5}}},
		{row{name: "b", target: under(1, " ms")}, measurement{duration(0.00025), "", 0.25, nil}},
		{row{name: "c"}, measurement{duration(1234), duration(0.5), 2468, nil}},
	})
	want := `| Measure | Toroid  | Beside it | Result   | Range                 | Target        | Met |
| ------- | ------- | --------- | -------- | --------------------- | ------------- | --- |
| a       | 25.0 ns | 2.40 µs   | 96.0×    | 9.50 to 101 in 3 runs | at least 100× | NO  |
| b       | 250 µs  |           | 0.250 ms |                       | under 1 ms    | yes |
| c       | 1234 s  | 500 ms    | 2468×    |                       |               |     |
`
	if got != want {
		t.Errorf("got:\n%swant:\n%s", got, want)
	}
}

func TestChoosingRows(t *testing.T) {
	if chosen, err := choose("^fifo on icarus"); err != nil || len(chosen) != 2 {
		t.Errorf("%d rows, %v", len(chosen), err)
	}
	for filter, want := range map[string]string{"uart": "The rows are:\n  Adder", "(": "missing closing"} {
		if _, err := choose(filter); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", filter, err, want)
		}
	}
}
