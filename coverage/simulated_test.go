package coverage_test

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

var probe = tb.Design{Top: "probe", Dir: "testdata", Sources: []string{"probe.sv"}}

// pulse raises go, and the given bits of pair and of wide, for one cycle in five.
func pulse(pair uint64) func(*tb.Sim) {
	return func(s *tb.Sim) {
		domain := tb.Domain{Clock: s.Signal("clk")}
		s.StartClock(domain.Clock, 2*tb.NS)
		seen := s.Cover("probe").Point("pair", coverage.Value("0", 0), coverage.Value("3", 3), coverage.Value("2", 2).Illegal())
		for _, on := range []uint64{0, 1, 0, 0, 0} {
			s.Signal("low").Set(0)
			s.Signal("go").Set(on)
			s.Signal("pair").Set(on * pair)
			s.Signal("wide").Set(on << 2)
			domain.Cycles(1)
			seen.Sample(s.Signal("pair").Uint())
		}
	}
}

func measure(t *testing.T, design tb.Design, config tb.Config, pair uint64) (*coverage.Record, *coverage.Data) {
	t.Helper()
	result, err := tb.Run(t.Context(), design, config, pulse(pair))
	if err != nil {
		t.Fatal(err)
	}
	data, err := result.Coverage.Data()
	if err != nil {
		t.Fatal(err)
	}
	return result.Coverage, data
}

func holes(r *coverage.Report, kind coverage.Kind) (texts []string) {
	for _, hole := range r.Holes() {
		if hole.Kind == kind {
			texts = append(texts, strings.TrimPrefix(hole.String(), hole.Path+":"))
		}
	}
	return texts
}

var toggles = tb.Config{Coverage: coverage.Toggles, StartAtZero: true}

func TestOnlyBitsThatTheStimulusMovedBothWaysAreToggled(t *testing.T) {
	want := map[string]string{
		"level": "", "low": "", "pair": "4", "wide": "95:3,1:0", "drained": "15:0", "first": "15:0", "second": "15:0",
		"picked": "1", "both": "", "parity": "",
	}
	for seed := range uint64(3) {
		config := toggles
		config.Seed = seed
		_, data := measure(t, probe, config, 1)
		got := map[string]string{}
		for _, hole := range data.Report().Holes() {
			if hole.Kind == coverage.Toggle {
				got[hole.Name] = hole.Missing
			}
		}
		if !maps.Equal(got, want) {
			t.Errorf("seed %d, untoggled bits:\ngot  %v\nwant %v", seed, got, want)
		}
		if lines := data.Report().Uncounted(); len(lines) != 1 || !strings.HasSuffix(lines[0], "probe.sv:18: input logic [1024:0] too_wide,") {
			t.Errorf("not counted: %q", lines)
		}
	}
}

func TestTogglesFromARandomStartAreNotCounted(t *testing.T) {
	_, data := measure(t, probe, tb.Config{Coverage: coverage.Toggles}, 1)
	if r := data.Report(); r.Tally(coverage.Toggle).Total != 0 || r.Tally(coverage.Line).Total == 0 {
		t.Errorf("toggles %v, lines %v", r.Tally(coverage.Toggle), r.Tally(coverage.Line))
	}
}

func TestLinesAddUpOverInstancesAndSimulations(t *testing.T) {
	first, data := measure(t, probe, toggles, 1)
	if got := holes(data.Report(), coverage.Line); !slices.Equal(got, []string{"35: if never ran"}) {
		t.Errorf("holes: %q", got)
	}
	second, more := measure(t, probe, toggles, 3)
	if err := data.Merge(more); err != nil {
		t.Fatal(err)
	}
	r := data.Report()
	path, _ := filepath.Abs("testdata/probe.sv")
	// Each simulation has 5 edges. Of the two instances, one takes the if once.
	if source := r.Source(path); source[6].Hits != 20 || source[8].Hits != 18 || source[35].Hits != 1 || holes(r, coverage.Line) != nil {
		t.Errorf("lines 7, 9 and 36: %+v, %+v, %+v", source[6], source[8], source[35])
	}
	before, fresh := maps.Collect(first.Hits()), 0
	for id := range second.Hits() {
		if before[id] == 0 {
			fresh++
		}
	}
	if fresh != 2 {
		t.Errorf("%d new hits, want the branch and the bin", fresh)
	}
}

func TestAFileCanBeLeftOut(t *testing.T) {
	_, data := measure(t, probe, tb.Config{Coverage: coverage.Lines, CoverLeaveOut: []string{"pro*.sv"}}, 1)
	if paths := data.Report().Paths(); len(paths) > 0 {
		t.Errorf("measured %q", paths)
	}
}

func TestIcarusMeasuresFunctionalCoverageAlone(t *testing.T) {
	config := toggles
	config.Simulator = vpi.Icarus
	_, data := measure(t, tb.Design{Top: "inputs", Dir: "testdata", Sources: []string{"inputs.sv"}}, config, 1)
	r := data.Report()
	if got := r.Tally(coverage.Function); got != (coverage.Tally{Total: 2, Covered: 1}) || len(r.Paths()) > 0 {
		t.Errorf("functional %v, files %q", got, r.Paths())
	}
}

func TestAnIllegalBinFailsEvenWithCoverageOff(t *testing.T) {
	design := tb.Design{Top: "inputs", Dir: "testdata", Sources: []string{"inputs.sv"}}
	result, err := tb.Run(t.Context(), design, tb.Config{Simulator: vpi.Icarus}, pulse(2))
	failure, ok := errors.AsType[*tb.Failure](err)
	if !ok || failure.Message != "the value 2 hit the illegal bin probe/pair/2" || failure.Cycle != 2 || result.Coverage != nil {
		t.Errorf("got %v", err)
	}
}

func TestACoverStatementIsABin(t *testing.T) {
	design := tb.Design{Top: "covers", Dir: "testdata", Sources: []string{"covers.sv"}}
	var merged coverage.Data
	for _, config := range []tb.Config{{Coverage: coverage.Functional}, toggles} {
		result, err := tb.Run(t.Context(), design, config, func(s *tb.Sim) {
			s.StartClock(s.Signal("clk"), 2*tb.NS)
			for _, level := range []uint64{0, 1, 1, 2, 0} {
				s.Signal("level").Set(level)
				s.Wait(s.Signal("clk").Rising())
			}
		})
		if err != nil {
			t.Fatal(err)
		}
		data, err := result.Coverage.Data()
		if err := errors.Join(err, merged.Merge(data)); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "coverage.json")
	written := merged.Write(path)
	data, err := coverage.Read(path)
	if err := errors.Join(written, err); err != nil {
		t.Fatal(err)
	}
	report, got := data.Report(), map[string]uint64{}
	for _, item := range report.Items {
		if item.Kind == coverage.Function {
			got[item.Name] = item.Hits
		}
	}
	want := map[string]uint64{
		"covers/cover/one": 4, "covers/cover/full": 0, "covers/cover/line 8": 2, "covers/cover/at_once": 4, "at__level/cover/reached": 6,
	}
	if !maps.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
	if got, want := holes(report, coverage.Function), []string{"7: the bin covers/cover/full was not hit"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := report.Tally(coverage.Function).String(); got != "80.0% (4 of 5)" {
		t.Errorf("functional coverage is %s", got)
	}
}

// A release either counts a cover statement or refuses it.
func TestNoCoverStatementIsDropped(t *testing.T) {
	text := "module top(input clk, a, b);\nodd: cover sequence (@(posedge clk) (a ##1 b) or (b ##[1:2] a));\nendmodule\n"
	design := tb.Design{Top: "top", Sources: []string{"top.sv"}, FS: fstest.MapFS{"top.sv": {Data: []byte(text)}}}
	result, err := tb.Run(t.Context(), design, tb.Config{Coverage: coverage.Functional}, func(*tb.Sim) {})
	if _, refused := errors.AsType[*vpi.BuildError](err); refused && strings.Contains(err.Error(), "top.sv:2:") {
		return
	} else if err != nil {
		t.Fatal(err)
	}
	if data, err := result.Coverage.Data(); err != nil || data.Report().Tally(coverage.Function).Total != 1 {
		t.Errorf("the statement is no bin (%v)", err)
	}
}
