package runner_test

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/vpi"
)

// run runs a fixture on Icarus with one worker at a time, unless change says otherwise.
func run(t *testing.T, fixture string, change func(*runner.Options)) *results.Run {
	t.Helper()
	executable, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	options := runner.Options{
		Settings: settings.Settings{Simulator: vpi.Icarus, Seed: 7, Out: t.TempDir()},
		Builtin:  []string{executable, "fixture", fixture}, Program: []string{"toroid"}, Jobs: 1, Progress: io.Discard,
	}
	if change != nil {
		change(&options)
	}
	return runner.Run(t.Context(), options)
}

func summary(r *results.Run) string {
	var b strings.Builder
	r.Summarize(&b)
	return b.String()
}

// outcomes has a letter for each spec: passed, skipped, or the cause of its failure.
func outcomes(r *results.Run) (letters string) {
	for _, s := range r.Specs {
		letters += (string(s.Cause) + string(s.State))[:1]
	}
	return letters
}

func TestEverySpecIsAccountedFor(t *testing.T) {
	const passed, failed, broken = results.RunPassed, results.RunFailed, results.RunBroken
	for _, c := range []struct {
		fixture  string
		verdict  results.Verdict
		outcomes string
		says     string
	}{
		{"passes", passed, "ppp", "3 passed"},
		{"ordered", passed, "ppp", "3 passed"},
		{"Skip", passed, "psp", "1 skipped"},
		{"pending", passed, "psp", "1 skipped"},
		{"fails", failed, "pcp", `replay: toroid regress --unit link --sim icarus --tier smoke --seed 7 --focus '\^x 2\$'\n  log: .*a clue`},
		{"Fail", failed, "pcp", `link \(icarus\): by Ginkgo, at 3 ns.*\n.*fixture_test.go:\d+`},
		{"AbortSuite", failed, "pcp", "enough"},
		{"time limit", failed, "pcp", "time limit"},
		{"AfterEach", failed, "pcp", "not to have prefix"},
		{"plain fails", failed, "cppp", "to equal"},
		{"BeforeSuite", failed, "csss", "no set-up"},
		{"AfterSuite", failed, "cppp", "no clean-up"},
		{"exits", broken, "plp", "without a result .*exit status 0"},
		{"is killed", broken, "plp", "without a result .*killed"},
		{"exits early", broken, "lll", "without a result"},
		{"skips suite", broken, "lll", "without a result"},
		{"exits late", broken, "ppp", "outside its specs .*exit status 3"},
		{"exits at once", broken, "", "listing the built-in specs failed"},
		{"focused", broken, "", `fixture_test.go:\d+: spec "x 2": it is focused`},
		{"twice", broken, "", `spec "x 2": the spec at .*fixture_test.go:\d+ has the same name`},
		{"plain twice", broken, "", `spec "y": .* has the same name`},
		{"no trials", broken, "", "0 trials would check nothing"},
		{"nowhere", broken, "", "on no simulator"},
		{"only plain", broken, "p", "no spec ran"},
	} {
		t.Run(c.fixture, func(t *testing.T) {
			r := run(t, c.fixture, nil)
			if r.Verdict != c.verdict || outcomes(r) != c.outcomes || !regexp.MustCompile(c.says).MatchString(summary(r)) {
				t.Errorf("got %s with %q; want %s with %q, saying %q:\n%s", r.Verdict, outcomes(r), c.verdict, c.outcomes, c.says, summary(r))
			}
		})
	}
}

func TestSelection(t *testing.T) {
	for want, change := range map[string]func(*runner.Options){
		"a slow smoke; a smoke; ":                                        nil,
		"a merge; a slow smoke; a smoke; ":                               func(o *runner.Options) { o.Settings.Tier = settings.Merge },
		"a merge; a slow nightly; a slow plain; a slow smoke; a smoke; ": func(o *runner.Options) { o.Settings.Tier = settings.Nightly },
		"b; a smoke; ":       func(o *runner.Options) { o.Settings.Simulator = vpi.Verilator },
		"b; ":                func(o *runner.Options) { o.Settings.Simulator, o.Filter.Units = "", []string{"link"} },
		"a slow smoke; ":     func(o *runner.Options) { o.Filter.Focus = regexp.MustCompile("slow") },
		"error: no spec ran": func(o *runner.Options) { o.Filter.Focus = regexp.MustCompile("merge") },
		`error: unknown unit "u"; the units are: link, u, (1)`: func(o *runner.Options) { o.Filter.Units = []string{"u"} },
		"error: --rtl had no effect":                           func(o *runner.Options) { o.Settings.RTL = "../../../rtl" },
	} {
		r := run(t, "selection", change)
		if strings.HasPrefix(want, "error") {
			if r.Verdict != results.RunBroken || !strings.Contains(summary(r), want) {
				t.Errorf("want %q, got:\n%s", want, summary(r))
			}
			continue
		}
		got := ""
		for _, s := range r.Specs {
			got += s.Name + "; "
		}
		if got != want || r.Passed != len(r.Specs) {
			t.Errorf("got %q, want %q, all passed:\n%s", got, want, summary(r))
		}
	}
}

func TestAResultCarriesTheSpecsTraitsAndFigures(t *testing.T) {
	s := run(t, "selection", nil).Specs[0]
	if s.Unit != "u, (1)" || s.Sim != "icarus" || s.Params != "toy" || s.Lanes != 2 || s.Tier != "smoke" || s.Checks != 1 {
		t.Errorf("got %+v", s)
	}
}

func TestRandomnessFollowsFromSeedAndNameAlone(t *testing.T) {
	draws := func(change func(*runner.Options)) map[string]float64 {
		values := map[string]float64{}
		for _, s := range run(t, "passes", change).Specs {
			values[s.Title()] = s.Metrics["random"]
		}
		return values
	}
	all := draws(func(o *runner.Options) { o.Settings.Simulator, o.Jobs = "", 3 })
	alone := draws(func(o *runner.Options) { o.Filter.Focus = regexp.MustCompile("3") })
	reseeded := draws(func(o *runner.Options) { o.Settings.Seed++ })
	const third = "x 3 [icarus]"
	if v := all[third]; v != all["x 3 [verilator]"] || v != alone[third] || v == all["x 2 [icarus]"] || v == reseeded[third] {
		t.Errorf("all: %v\nalone: %v\nreseeded: %v", all, alone, reseeded)
	}
}

func TestAnOutputFolderServesOneRunAtATime(t *testing.T) {
	dir := t.TempDir()
	release, err := runner.ClaimOutput(dir)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := runner.ClaimOutput(dir); err == nil {
		t.Error("two runs got one folder")
	}
	release()
	if release, err = runner.ClaimOutput(dir); err != nil {
		t.Fatal(err)
	}
	release()
}

func TestALeafRunsBeforeTheUnitThatContainsIt(t *testing.T) {
	var order []string
	run(t, "nested", func(o *runner.Options) { o.Finished = func(s results.Spec) { order = append(order, s.Name) } })
	if got := strings.Join(order, ", "); got != "its leaf, a container" {
		t.Errorf("got %s", got)
	}
}

func TestAWorkerTakesItsSettingsFromTheJobAlone(t *testing.T) {
	stale := func(o *runner.Options) {
		o.Builtin = append([]string{"env", "TOROID_SEED=8", "TOROID_TIER=weekly", "TOROID_SIM=verilator", "TOROID_RTL=/stale", "TOROID_MUTATION=1"}, o.Builtin...)
	}
	if got, want := findings(run(t, "passes", stale)), findings(run(t, "passes", nil)); !slices.Equal(got, want) || len(got) != 4 {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	rtl, err := filepath.Abs("../../../rtl")
	if err != nil {
		t.Fatal(err)
	}
	r := run(t, "names its RTL", func(o *runner.Options) { stale(o); o.Settings.RTL = rtl })
	if r.Verdict != results.RunPassed || r.Specs[0].Name != "in "+rtl {
		t.Errorf("got %q:\n%s", titles(r.Specs), summary(r))
	}
}
