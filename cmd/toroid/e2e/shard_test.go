package e2e

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
)

// checkSameRun fails unless two output folders differ in nothing but times.
func checkSameRun(t *testing.T, got, want string) {
	t.Helper()
	a, b := report(t, got), report(t, want)
	if len(a.Specs) != len(b.Specs) || b.Coverage == nil {
		t.Fatalf("%d specs against %d, whose coverage is %v", len(a.Specs), len(b.Specs), b.Coverage)
	}
	for i := range a.Specs {
		if a.Specs[i].Seconds, b.Specs[i].Seconds = 0, 0; !reflect.DeepEqual(a.Specs[i], b.Specs[i]) {
			t.Errorf("got  %+v\nwant %+v", a.Specs[i], b.Specs[i])
		}
	}
	for _, r := range []*results.Run{a, b} {
		r.Seconds, r.Specs, r.Coverage = 0, nil, nil
	}
	if !reflect.DeepEqual(a, b) {
		t.Errorf("got  %+v\nwant %+v", a, b)
	}
	for _, name := range []string{results.CoverageFile, results.LCOVFile} {
		if read(t, got, name) != read(t, want, name) {
			t.Errorf("%s differs between %s and %s", name, got, want)
		}
	}
}

func TestAUsersShardsMergeIntoTheWholeRun(t *testing.T) {
	dir := folder(t, nil)
	out := func(name string) string { return " " + shell.Quote(filepath.Join(dir, name)) }
	regress := "SUITE_FAULT=hole " + toroid + " regress ./testdata/covered" + plainSuite + " --tier merge --coverage=functional --seed 7 --seeds 2"
	sh(t, ".", regress+" --out"+out("whole"), 1, "FAILED the test plan of gate")
	sh(t, ".", regress+" --shard 1/2 --out"+out("1"), 0, `PASSED: .*seeds 7 to 8, shard 1/2`)
	sh(t, ".", regress+" --shard 2/2 --out"+out("2"), 0)
	sh(t, ".", toroid+" report"+out("2")+out("1")+" --out"+out("merged"), 1, "FAILED the test plan of gate")
	checkSameRun(t, filepath.Join(dir, "merged"), filepath.Join(dir, "whole"))
}

func TestReportPassesNothingButAWholeRun(t *testing.T) {
	dir := folder(t, nil)
	regress := toroid + " regress --unit modadd --focus corner --sim icarus --coverage=functional --seed 7 "
	sh(t, ".", "cp -r ../../../rtl "+shell.Quote(dir), 0)
	sh(t, dir, regress+"--rtl rtl --shard 1/2 --out 1", 0, "PASSED")
	sh(t, dir, regress+"--rtl rtl --shard 2/2 --out 2", 0, "EMPTY") // the unit has one build
	sh(t, dir, regress+"--rtl rtl --shard 2/2 --seed 8 --out reseeded", 0)
	sh(t, dir, "echo >>rtl/arith/modadd.sv && "+regress+"--rtl rtl --shard 2/2 --out edited", 0)
	sh(t, dir, regress+"--shard 2/2 --focus 'no such' --out nothing", 2, "no spec ran")
	sh(t, dir, regress+"--out whole", 0)
	sh(t, dir, "cp -r 1 cut && truncate -s 500 cut/results.json && cp -r 1 uncovered && rm uncovered/coverage.json", 0)

	for shards, says := range map[string]string{
		"":            "name the output folder of each shard",
		"1":           "missing shards: 2, of 2",
		"2":           "missing shards: 1, of 2",
		"1 absent":    "a shard is missing",
		"1 2 1":       "duplicate shard",
		"cut 2":       "cut/results.json is truncated",
		"uncovered 2": "coverage.json is missing",
		"1 reseeded":  `another --seed \(8 against 7\)`,
		"1 edited":    "other RTL sources",
		"1 nothing":   "incomplete: no spec ran",
		"1 2 whole":   "holds a whole run",
	} {
		sh(t, dir, toroid+" report 1 2 --out out", 0, `PASSED: .*\(tier smoke, seed 7\)`, "functional coverage")
		sh(t, dir, toroid+" report --out out "+shards, 2, says)
		if _, err := os.Stat(filepath.Join(dir, "out", results.JSONFile)); err == nil {
			t.Errorf("report %s left a report", shards)
		}
	}
	sh(t, dir, toroid+" report 1 2", 2, "--out")
	sh(t, dir, toroid+" report cut 2 --out ./cut", 2, "one of the folders to merge")
	sh(t, dir, toroid+" report 2 --out 1", 2, "holds the shard 1/2")
	sh(t, dir, "test -s cut/results.json && "+toroid+" report 1 2 --out out", 0)
}

func TestBadUsageOfAFarm(t *testing.T) {
	for arguments, says := range map[string]string{
		"regress --shard 1/4":                           "needs --seed",
		"regress --seed 1 --shard 0/4":                  "is not I/N",
		"regress --seed 1 --shard 5/4":                  "is not I/N",
		"regress --seed 1 --shard ''":                   "is not I/N",
		"regress --seed 1 --shard 1/2 --unit nnt":       "unknown unit",
		"regress --seeds 0":                             "--seeds: 0",
		"regress --seeds 2 --seed 18446744073709551615": "would pass 2",
		"regress --on lsf":                              "neither local nor slurm",
		"regress --mem 4G":                              "--mem needs --on slurm",
		"regress --on slurm --shard 1/2":                "--tasks",
		"regress --on slurm --tasks 0":                  "--tasks: 0",
		"regress --on slurm --time soon":                "--time: ",
		"regress --on slurm --mem 1.5G":                 "--mem: ",
		"fuzz modadd --on slurm":                        "scontrol is not in the PATH.*slurm-client",
	} {
		sh(t, t.TempDir(), "PATH=/absent "+toroid+" "+arguments, 2, says)
	}
}
