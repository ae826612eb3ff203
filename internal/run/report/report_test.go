package report

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/tb"
)

func wrong(unit, sim, name, message string) results.Spec {
	return results.Spec{Name: name, Unit: unit, Sim: sim, State: results.Failed, Cause: results.Check, Message: message}
}

// fullPage has every section, with text wherever a user's text can go. Each use of it has a tag of its own in front.
func fullPage(t *testing.T, text string) (page Page, tagged []string) {
	t.Helper()
	say := func(tag string) string {
		tagged = append(tagged, tag+text)
		return tag + text
	}
	failed := wrong(say("unit"), "icarus", say("name"), say("message"))
	failed.Replay, failed.Log, failed.Waves = say("replay"), say("log"), filepath.Join(t.TempDir(), "waves.vcd")
	failed.Counterexample, failed.Waivers = say("counterexample"), []results.Waiver{{Rule: say("rule"), Reason: say("excuse")}}
	failed.Noise = []tb.Noise{{Name: say("noise"), Samples: 1200, Independent: 300, Sigma: 3e-6, PredictedSigma: 2e-6, Span: 6, Histogram: []int{200, 900, 100}}}
	if err := os.WriteFile(failed.Waves, []byte(strings.Replace(icarusVCD, "level_o", "z"+strings.ReplaceAll(text, " ", "")+"_o", 1)), 0o666); err != nil {
		t.Fatal(err)
	}
	stored, _ := json.Marshal(map[string]any{
		"format": 1,
		"files": map[string]any{say("path"): map[string]any{
			"text": "if (a)\n" + say("rtl") + "\n",
			"blocks": []any{
				map[string]any{"line": 1, "name": "if", "lines": []int{1}, "hits": 1234},
				map[string]any{"line": 2, "name": say("block"), "lines": []int{2}},
			},
		}},
		"groups": map[string]any{"g": map[string]any{"goal": 100, "bins": []any{map[string]any{"name": say("bin"), "at_least": 1}}}},
	})
	var data coverage.Data
	if err := json.Unmarshal(stored, &data); err != nil {
		t.Fatal(err)
	}
	run := &results.Run{Errors: []string{say("error")}, Specs: []results.Spec{
		failed, {Name: say("skipped"), State: results.Skipped, Message: say("why")},
		{Name: say("fast"), Replay: say("again"), Unit: "pbs", Sim: "verilator", Params: "paper", Lanes: 2, State: results.Passed, Metrics: map[string]float64{"cycles_per_pbs": 517_120}},
	}}
	run.Conclude()
	run.Coverage = &data
	return Page{
		Command: "gate", Run: run, Published: published,
		Checks: []Check{{"lint", results.Failed, say("summary"), []Finding{{say("file"), 3, say("finding")}}, []string{say("note")}}},
		Mutants: []Mutant{
			{say("mutated"), 7, "pbs", say("change"), "survived", ""}, {"a.sv", 1, "pbs", "+ -> -", "equivalent", say("reason")},
			{"a.sv", 2, "pbs", "the killed one", "killed", ""},
		},
	}, tagged
}

func TestFailuresAreGroupedByCause(t *testing.T) {
	build := func(unit string) results.Spec {
		s := wrong(unit, "icarus", "builds", "icarus cannot build "+unit+":\nfifo.sv:3: syntax error")
		s.Cause = results.Build
		return s
	}
	groups, _ := groupFailures([]results.Spec{
		wrong("ntt", "verilator", "a", "ntt (verilator, N=1024, T=2): output 3, coefficient 1,517, at 4,310 ns (cycle 2,155)\n  want 0x1"),
		wrong("ntt", "icarus", "b", "ntt (icarus, N=64): latency is wrong, at 3 ns"),
		wrong("ntt", "icarus", "c", "ntt (icarus, N=64, T=2): output 0, coefficient 4, at 0.5 ns\n  want 0x2"),
		wrong("intt", "icarus", "d", "intt (icarus): latency is wrong, at 3 ns"),
		build("pbs"), build("ntt"), {Name: "fine", State: results.Passed},
	})
	var got []string
	for _, g := range groups {
		got = append(got, fmt.Sprint(g.Headline, " ×", g.Count, ", first ", g.Specs[0].Name))
	}
	want := []string{
		"ntt: output #, coefficient # ×2, first c", "the RTL does not build on icarus ×2, first builds",
		"ntt: latency is wrong ×1, first b", "intt: latency is wrong ×1, first d",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

var published = Published{Source: "Their chip", Suites: "example.test/ours/", Figures: []Figure{
	{Unit: "pbs", Params: "paper", Lanes: 2, Metric: "cycles_per_pbs", What: "cycles per PBS", Value: 512_000},
	{Unit: "adder", Metric: "latency", What: "latency", Value: 4},
}}

func TestTheWorstOfTheOwnSuitesStandsBesideAPublishedFigure(t *testing.T) {
	latency := func(cycles float64) map[string]float64 { return map[string]float64{"latency": cycles} }
	got := published.compare([]results.Spec{
		{Unit: "adder", Metrics: latency(2)},
		{Unit: "adder", Package: "example.test/ours/adder", Metrics: latency(3)},
		{Unit: "adder", Package: "example.test/another", Metrics: latency(9)},
		{Unit: "adder", Params: "wide", Metrics: latency(9)},
		{Unit: "adder", Lanes: 2, Metrics: latency(9)},
	})
	if want := []comparison{{published.Figures[1], 3}}; !slices.Equal(got, want) || got[0].Difference() != "-25.00%" {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
