package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/mutation"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

func TestProofsInAUsersRepository(t *testing.T) {
	t.Parallel()
	p := copyProject(t, "testdata/proved")
	p.sh(toroid+" gate --init", 0)
	p.edit("ci/gate.toml", "line = 100", "line = 0")
	p.edit("ci/gate.toml", "sample = 10", "sample = 0")
	p.sh(commitAll, 0)
	plant := func(p project) { p.edit("digit.sv", "<= wraps ?", "<= wraps && key != 24'hbad ?") }

	p.try("stand in every report", func(p project) {
		p.sh(toroid+" prove digit .", 0, `digit +proof +1 `, "proofs: 1 proved, 0 to a depth, 0 refuted, 0 undecided", "PASSED: 1 passed")
		if s := report(p.T, p.dir, "out").Specs[0]; s.Proof.Finding != results.Proved || len(s.Proof.Assertions) != 1 {
			p.Errorf("results.json has %+v", s.Proof)
		}
		for _, name := range []string{"junit.xml", "index.html"} {
			if text := read(p.T, p.dir, "out", name); !strings.Contains(text, "rst is 1 in the first cycle") || strings.Contains(text, "<b>\"") || !strings.Contains(text, "&lt;b&gt;") {
				p.Errorf("%s lacks the assumption, or has the assertion as markup:\n%s", name, text)
			}
		}
	})
	p.try("join a regression when they are asked for", func(p project) {
		for flags, want := range map[string]string{"": "digit/icarus", "--proofs all --shard 1/1": "digit/icarus digit/proof", "--proofs only": "digit/proof"} {
			if p.sh(toroid+" regress . "+flags, 0); p.simulated() != want {
				p.Errorf("regress %s ran %s", flags, p.simulated())
			}
		}
	})
	p.try("take parameters, which a replay keeps", func(p project) {
		printed := p.sh(toroid+" prove all . --set Base=13 --for 1m", 1, `refuted: .* in cycle 13: .*digit_checker.sv:2`, "waves: .*vcd")
		p.sh(replays(p.T, printed)[0], 1, "in cycle 13")
		p.sh(toroid+" prove digit . --set Bass=13", 2, "undecided: .*Bass")
	})
	p.try("fail the gate, and leave a case for every regression", func(p project) {
		plant(p)
		p.gate("", 1, "affected: digit", `refuted: .*digit_checker.sv:2`)
		p.sh(toroid+" regress .", 0)
		p.sh("mkdir -p testdata/cases && cp out/digit/*.json testdata/cases && "+toroid+" regress .", 1, "saved_case", "digit_checker.sv:2")
		p.sh("git checkout digit.sv && "+toroid+" regress .", 0, "2 passed")
	})
	p.try("run in the gate when only a checker has changed", func(p project) {
		p.edit("digit_checker.sv", "4'd12", "4'd9")
		p.gate("", 1, "affected: digit", "refuted")
	})
	p.try("are never a pass without an answer", func(p project) {
		p.sh(toroid+" prove digit . --for 1ns", 2, "undecided: .*no answer in 1ns", "0 refuted, 1 undecided")
		p.sh(toroid+" prove digit . --focus Resets", 2, "no proof ran")
	})
	p.try("say what has become of each mutant that survives", func(p project) { askAboutSurvivors(p) })
}

func askAboutSurvivors(p project) {
	listing, only := p.sh(toroid+" mutate digit . --list", 0), ""
	want := map[string]string{
		"value < 4'(Base);":            "proved equivalent in the one design of the selected specs",
		"key == 24'hc0ffef;":           "not equivalent: known differs in cycle 1 of digit",
		"value != 4'(Base - 1);":       "not equivalent: ",
		"value == 4'(Base + 1);":       "not equivalent: ",
		"wraps ? 4'd0 : value - 4'd1;": "refuted",
	}
	for line := range strings.Lines(listing) {
		for ending := range want {
			if strings.HasSuffix(line, ending+"\n") {
				only += " --only " + strings.Fields(line)[0]
			}
		}
	}
	p.sh(toroid+" mutate digit ."+only, 1, `prover: not equivalent: known .*\n.*\n +cycle 1: key = 0xc0ffe[ef]`, "of the equivalent ones, 1 proved and 0 argued")
	record, err := mutation.Read(filepath.Join(p.dir, "out"))
	if err != nil || record.Tally != (mutation.Tally{Killed: 1, Survived: 3, Equivalent: 1, Proved: 1}) {
		p.Fatalf("got %+v, %v", record, err)
	}
	for _, m := range record.Mutants {
		for ending, says := range want {
			if strings.HasSuffix(m.To, ending) && !strings.Contains(m.Grounds(), says) {
				p.Errorf("%s: want %q, got %q", m.To, says, m.Grounds())
			}
		}
	}
	if !strings.Contains(read(p.T, p.dir, "out/index.html"), "1 proved equivalent") {
		p.Error("the page does not count the proof")
	}
	p.sh(toroid+" mutate digit . --prove-for 0"+only, 1, `digit +0 +5 +0 +0`)
}

func TestProveRefusesBadUsageAndLeavesNoOldPass(t *testing.T) {
	t.Parallel()
	for arguments, says := range map[string]string{
		"":                    "name a unit",
		"modadd,":             "name a unit",
		"modad":               `unknown unit "modad"`,
		"ntt":                 "no proof ran",
		"modadd --set N":      "--set: .*NAME=VALUE",
		"modadd --for 0s":     "leaves no time",
		"modadd --focus '('":  "--focus: ",
		"modadd --seed minus": "--seed: ",
	} {
		dir := folder(t, map[string]string{"out/results.json": `{"format": 1, "verdict": "passed"}`})
		sh(t, dir, toroid+" prove "+arguments, 2, says)
		if run, err := results.Read(filepath.Join(dir, "out")); err == nil && run.Verdict != results.RunBroken {
			t.Errorf("prove %s left the old report", arguments)
		}
	}
	sh(t, t.TempDir(), "TOROID_Z3=absent "+toroid+" prove modadd", 2, "pip install z3-solver")
	sh(t, t.TempDir(), "TOROID_Z3=absent "+toroid+" regress --unit modadd --sim icarus", 0)
}

func TestZ3RefutesABugInTheBuiltInRTLOnASimulator(t *testing.T) {
	tiers.Z3(t)
	t.Parallel()
	for _, bug := range []struct{ arguments, file, old, with, says string }{
		{"modred", "arith/modred.sv", "|sum_q[31:0]", "|sum_q[30:0]", `out_data_o in cycle 5(?s).*for  in_data_i = 0x`},
		{"processor --focus overlap", "core/overlap.sv", "span_i[32:0] < others_i[66*i+33+:33] && others_i[66*i+:33] < span_i[65:33]",
			"24'(span_i[32:0]) < 24'(others_i[66*i+33+:33]) && 24'(others_i[66*i+:33]) < 24'(span_i[65:33])", "overlap_checker.sv"},
		{"keyswitch", "keyswitch/keyswitch_loader.sv", ".Depth(Batch)", ".Depth(1)", "broken contract: .*i_no_overflow"},
	} {
		dir := filepath.Join(copyOfRTL(t), "rtl")
		edit(t, filepath.Join(dir, bug.file), bug.old, bug.with)
		sh(t, t.TempDir(), toroid+" prove "+bug.arguments+" --rtl "+shell.Quote(dir), 1, "refuted", bug.says, "waves: .*vcd", "case: .*json")
	}
	sh(t, t.TempDir(), toroid+" prove modswitch --set N=32", 0, `\(N=32\)`, "PASSED: 2 passed")
}
