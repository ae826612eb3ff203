package budgets

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

const sample = `format = 1 # max = 1
budget = [
  { unit = "u", metric = "latency", spec = "^max = 2|a", max = 1_000 },
  { unit = 'u', metric = 'cycles', exact=7 }, # it's exact = 7
  { unit = "u", metric = "share", max = 0.5 },
  { unit = "other", metric = "latency", max = 3 },
]
`

func passing(metrics ...map[string]float64) *results.Run {
	run := &results.Run{}
	for _, m := range metrics {
		run.Specs = append(run.Specs, results.Spec{Name: "a", Unit: "u", State: results.Passed, Metrics: m})
	}
	run.Conclude()
	return run
}

func update(t *testing.T, text string, run *results.Run) (after, printed string, err error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "figures.toml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	var log strings.Builder
	err = Update(path, run, &log)
	data, readErr := os.ReadFile(path)
	if readErr != nil {
		t.Fatal(readErr)
	}
	return string(data), log.String(), err
}

func TestAnUpdateChangesOnlyTheMeasuredNumbers(t *testing.T) {
	run := passing(map[string]float64{"latency": 11.2, "cycles": 9, "share": 0.75}, map[string]float64{"latency": 4, "cycles": 9})
	want := strings.NewReplacer("1_000", "12", "exact=7", "exact=9", "0.5", "0.75").Replace(sample)
	for _, text := range []string{sample, "\ufeff" + strings.ReplaceAll(sample, "\n", "\r\n")} {
		got, printed, err := update(t, text, run)
		if err != nil || got != want || !strings.Contains(printed, "7     9     u cycles\n") || !strings.Contains(printed, "3 changed, 0 unchanged, 1 not measured") {
			t.Errorf("got %v, with:\n%s\n%s", err, got, printed)
		}
	}
}

func TestARefusedUpdateLeavesTheFile(t *testing.T) {
	nine := map[string]float64{"cycles": 9}
	failing := passing(nine)
	failing.Specs = append(failing.Specs, results.Spec{State: results.Failed, Cause: results.Check})
	failing.Conclude()
	for _, c := range []struct {
		old, edited string
		run         *results.Run
		says        string
	}{
		{"", "", failing, "did not pass"},
		{"", "", passing(nine, map[string]float64{"cycles": 7}), "no one exact figure"},
		{"", "", passing(map[string]float64{"latency": math.NaN()}), "recorded NaN"},
		{"", "", passing(map[string]float64{"size": 1}), "measured none"},
		{"exact=7", `"exact"=7`, passing(nine), "cannot be found"},
		{"exact=7", "exact=7, max=7", passing(nine), "not both"},
		{"exact=7", "least=7", passing(nine), "unknown key"},
		{"format = 1", "format = 2", passing(nine), "has format 2"},
		{sample, "format = 1", passing(nine), "no budget"},
	} {
		text := strings.Replace(sample, c.old, c.edited, 1)
		if got, _, err := update(t, text, c.run); got != text || err == nil || !strings.Contains(err.Error(), c.says) {
			t.Errorf("want %q, got %v with:\n%s", c.says, err, got)
		}
	}
}
