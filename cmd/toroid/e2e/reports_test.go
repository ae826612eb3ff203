package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

func TestReportsHoldWaiversLongCounterexamplesAndTheWavesOfATimeout(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	printed := sh(t, ".", toroid+" regress ./testdata/readers --jobs 1 --out "+shell.Quote(out), 1,
		`waived valid-held on out_valid_o: this stream <never> stalls \(in TestLong \[icarus\] and 1 more\)`,
		`: \[0 1 2 .* \.\.\. .* 19999\]\n  results.json has the whole counterexample`, "after a wait of 51000 cycles")
	if len(printed) > 10_000 {
		t.Errorf("the terminal got %d bytes", len(printed))
	}
	const middle = " 12344 12345 12346 "
	long := report(t, out).Specs[0]
	if len(strings.Fields(long.Counterexample)) != 20_000 || !strings.Contains(long.Counterexample, middle) || len(long.Waivers) != 1 {
		t.Errorf("results.json has %d bytes of the counterexample, and the waivers %v", len(long.Counterexample), long.Waivers)
	}
	page := read(t, out, "index.html")
	for _, want := range []string{middle, "this stream &lt;never&gt; stalls", "<title>ee</title>", `class="gap"`} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

var saysPassed = regexp.MustCompile(`PASSED|"verdict": "passed"|id="verdict">passed|^<\?xml.*\n<testsuites [^>]*errors="0"`)

func TestNoReportSaysPassedUnlessAllAreWritten(t *testing.T) {
	t.Parallel()
	// The simulator puts a folder where a report belongs, after the run has cleared the way.
	wrapper := folder(t, map[string]string{"vvp": "#!/bin/sh\nmkdir -p \"$OBSTACLE\"\nexec " +
		shell.Quote(strings.TrimSpace(sh(t, ".", "command -v vvp", 0))) + ` "$@"`})
	sh(t, wrapper, "chmod +x vvp", 0)
	check := func(dir, line string, reports int) {
		t.Helper()
		if printed := sh(t, dir, line, 2, "writing the reports"); saysPassed.MatchString(printed) {
			t.Errorf("%s\nprinted\n%s", line, printed)
		}
		names, _ := filepath.Glob(filepath.Join(dir, "out", "*.*"))
		for _, name := range names {
			text, _ := os.ReadFile(name)
			if saysPassed.Match(text) {
				t.Errorf("%s\nleaves %s saying passed", line, name)
			}
			reports -= min(strings.Count(string(text), "writing the reports"), 1)
		}
		if reports > 0 {
			t.Errorf("%s\nleaves %d too few reports that give the error", line, reports)
		}
	}
	const regress = " regress --unit modadd --sim icarus --focus corner --seed 1 --jobs 1"
	const mutate = " mutate modadd --sim icarus --sample 1 --jobs 1"
	cases := []struct {
		command, obstacle string
		reports           int
	}{
		{regress, "index.html", 2}, {regress, results.JSONFile, 2}, {regress + " --coverage", results.LCOVFile, 3},
		{regress + " --shard 1/1", results.JUnitFile, 2}, {" fuzz modadd --sim icarus --for 100ms --jobs 1", results.JSONFile, 2},
		{mutate, "mutants.json", 1}, {mutate, "index.html", 1},
	}
	if !tiers.More(t, "a second run of mutate") {
		cases = cases[:len(cases)-1]
	}
	for _, c := range cases {
		dir := t.TempDir()
		check(dir, "PATH="+shell.Quote(wrapper)+`:"$PATH" OBSTACLE=`+shell.Quote(filepath.Join(dir, "out", c.obstacle, "x"))+" "+toroid+c.command, c.reports)
	}

	dir := t.TempDir()
	sh(t, dir, toroid+regress+" --shard 1/1 --out shard", 0)
	check(dir, "ulimit -f 6; "+toroid+" report shard --out out", 2) // which the page is too large for
}
