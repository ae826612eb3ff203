package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/mutation"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
)

// countdown runs "toroid mutate" on a user's suite without Ginkgo.
type countdown struct {
	*testing.T
	out, command, listing string
}

func newCountdown(t *testing.T) *countdown {
	c := &countdown{T: t, out: t.TempDir()}
	c.command = toroid + " mutate countdown ./testdata/mutate --sim icarus --out " + shell.Quote(c.out)
	c.listing = sh(t, ".", c.command+" --list", 0)
	return c
}

// only returns the command for the mutants whose new lines end as given.
func (c *countdown) only(endings ...string) string {
	command := c.command
	for _, ending := range endings {
		m := regexp.MustCompile(`(?m)^(\w+) .*  ->  .*` + regexp.QuoteMeta(ending) + `$`).FindStringSubmatch(c.listing)
		if m == nil {
			c.Fatalf("no mutant ends in %q:\n%s", ending, c.listing)
		}
		command += " --only " + m[1]
	}
	return command
}

func (c *countdown) expect(verdict results.Verdict, tally mutation.Tally) *mutation.Record {
	c.Helper()
	record, err := mutation.Read(c.out)
	if err != nil || record.Verdict != verdict || record.Tally != tally {
		c.Fatalf("want %s with %+v, got %+v, %v", verdict, tally, record, err)
	}
	return record
}

func TestMutateRefusesAUnitThatThePackagesLack(t *testing.T) {
	sh(t, ".", toroid+" mutate countdwn ./testdata/mutate --list", 2, `unknown unit "countdwn"; the units are: countdown`)
}

func TestMutateDrawsFromTheNamedOperators(t *testing.T) {
	c := newCountdown(t)
	sh(t, ".", c.command+" --operator narrowing --sample 2", 1)
	if record, err := mutation.Read(c.out); err != nil || record.Candidates != 2 || record.Mutants[0].Operator != "narrowing" || record.Mutants[1].Operator != "narrowing" {
		t.Errorf("got %+v, %v", record, err)
	}
	sh(t, ".", c.command+" --operator pipeline --list", 2, "no mutant of .*pipeline")
}

func TestMutateKillsReportsAndResumes(t *testing.T) {
	c := newCountdown(t)
	cache, scratch := t.TempDir(), t.TempDir()
	command := fmt.Sprintf("TOROID_CACHE=%s TMPDIR=%s ", shell.Quote(cache), shell.Quote(scratch)) + c.only("a - 4'd1;", "a[0] | clk;", "left - 2'd0;")
	printed := sh(t, ".", command, 1, `SURVIVED .*countdown.v:11 \(logic\), passing 2 of 2 specs\n.*a\[0\] & clk;"\n.*a\[0\] \| clk;"`, `killed 2 of 3 \(66.6%\)`)
	record := c.expect(results.RunFailed, mutation.Tally{Killed: 2, Survived: 1})
	if m := record.Mutants[2]; m.KilledBy != "TestEnds [icarus]" || !strings.Contains(m.Reason, "hangs") {
		t.Errorf("the hang gave %+v", m)
	}
	builds, _ := filepath.Glob(filepath.Join(cache, "*", "designs", "*-countdown-*", "model.*"))
	if left, _ := os.ReadDir(scratch); len(builds) != 1 || len(left) > 0 {
		t.Errorf("the cache holds %v, and the temporary folder %v", builds, left)
	}
	if page := read(t, c.out, "index.html"); !strings.Contains(page, "a[0] &amp; clk") {
		t.Error("the page does not show the survivor")
	}

	sh(t, ".", command+" --resume --focus nothing", 2, "no selected spec")
	sh(t, ".", command+" --resume", 1)
	if m := c.expect(results.RunFailed, record.Tally).Mutants; !m[0].Resumed || m[1].Resumed {
		t.Errorf("resuming gave %+v", m)
	}
	sh(t, ".", replays(t, printed)[0]+" --out "+shell.Quote(c.out), 1, "killed 0 of 1")
}

func TestMutateHoldsEquivalentsToAccount(t *testing.T) {
	c := newCountdown(t)
	list := func(from, to string) string {
		text := fmt.Sprintf("format = 1\n[[equivalent]]\nfile = 'countdown.v'\nfrom = %q\nto = %q\nreason = 'unused'\n", from, to)
		return " --equivalents " + shell.Quote(filepath.Join(folder(t, map[string]string{"list.toml": text}), "list.toml"))
	}
	sh(t, ".", c.only("a - 4'd1;", "a[0] | clk;")+list("assign spare = a[0] & clk;", "assign spare = a[0] | clk;"), 0,
		`killed 1 of 2 \(50.0%\); without the equivalent ones, 1 of 1`)
	c.expect(results.RunPassed, mutation.Tally{Killed: 1, Equivalent: 1})
	sh(t, ".", c.only("a - 4'd1;")+list("assign next = a + 4'd1;", "assign next = a - 4'd1;"), 1, "STALE .* killed by TestIncrements")
	sh(t, ".", c.only("a - 4'd1;")+list("assign gone = a + b;", "assign gone = a - b;"), 1, "STALE .* no such mutant")
}

func TestMutateNeverCountsACrashAsAKill(t *testing.T) {
	c := newCountdown(t)
	for fault, says := range map[string]string{"worker": "ended without a result", "simulator": "vvp died"} {
		sh(t, ".", "SUITE_FAULT="+fault+" "+c.only("a - 4'd1;"), 2, says)
		c.expect(results.RunBroken, mutation.Tally{Undecided: 1})
	}
}

func TestMutateOnAGinkgoSuite(t *testing.T) {
	adder := func(body string) string {
		text := strings.Replace(read(t, "testdata/adder.sv"), "assign sum_o = a_i + b_i;", body, 1)
		return toroid + " mutate adder" + ginkgoSuite + " --tier merge --sim icarus --out " + shell.Quote(t.TempDir()) +
			" --rtl " + shell.Quote(folder(t, map[string]string{"adder.sv": text}))
	}
	const guard = "if (Sane) begin end else begin missing i_stop (); end"
	sh(t, ".", adder("assign sum_o = a_i + b_i; localparam Sane = 1'b1; "+guard), 0, `killed 1 of 1 \(100.0%\); 1 did not build`)
	sh(t, ".", adder("assign sum_o = a_i - b_i;"), 1, "FAILED without any mutant")
	sh(t, ".", adder("assign sum_o = a_i;"), 2, "there is no mutant")
}

func TestMutateOnABuiltInUnit(t *testing.T) {
	t.Parallel()
	sh(t, t.TempDir(), toroid+" mutate modred --sim icarus --sample 3", 0, `trying 3 of \d\d mutants`, `modred +3 +0 +0 +0`)
	// This also finds the entries of the built-in list whose mutants are gone.
	listing := sh(t, t.TempDir(), toroid+" mutate all --list", 0, "rtl/pbs/pbs_writer.sv")
	named := 0
	for _, operator := range mutation.Operators {
		named += strings.Count(listing, " "+string(operator)+": ")
	}
	if all := strings.Count(listing, "  ->  "); named != all {
		t.Errorf("--operator can name only %d of the %d mutants", named, all)
	}
}

func TestMutateRefusesBadUsageAndLeavesNoOldPass(t *testing.T) {
	for arguments, says := range map[string]string{
		"":                         "name a unit",
		"nnt":                      `unknown unit "nnt"; the units are: .*ntt`,
		"ntt --sample 0":           "--sample",
		"ntt --operator narow":     `unknown operator "narow"; the operators are .*"narrowing"`,
		"ntt --operator ''":        "--operator: the value is empty",
		"ntt --only 12":            `no mutant "12"`,
		"ntt --equivalents absent": "absent: no such file",
	} {
		dir := folder(t, map[string]string{"out/mutants.json": `{"format": 1, "verdict": "passed"}`})
		sh(t, dir, toroid+" mutate "+arguments, 2, says)
		if record, err := mutation.Read(filepath.Join(dir, "out")); err == nil && record.Verdict != results.RunBroken {
			t.Errorf("mutate %s left the old record", arguments)
		}
	}
}
