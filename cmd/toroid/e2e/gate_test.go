package e2e

import (
	"encoding/xml"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// scratchGit keeps the machine's git settings and CI variables from a scratch repository.
const scratchGit = "unset GIT_DIR GIT_WORK_TREE GIT_INDEX_FILE GITHUB_ACTIONS GITHUB_STEP_SUMMARY; " +
	"export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1 " +
	"GIT_AUTHOR_NAME=test GIT_AUTHOR_EMAIL=test@example.test GIT_COMMITTER_NAME=test GIT_COMMITTER_EMAIL=test@example.test; "

// project is a scratch repository whose branch main has passed, with the branch work checked out.
type project struct {
	*testing.T
	dir string
}

func (p project) sh(line string, status int, patterns ...string) string {
	p.Helper()
	return sh(p.T, p.dir, scratchGit+line, status, patterns...)
}

func (p project) edit(name, old, replacement string) {
	p.Helper()
	edit(p.T, filepath.Join(p.dir, name), old, replacement)
}

// gate runs the gate against main, and checks that each report agrees with its exit status.
func (p project) gate(environment string, status int, patterns ...string) string {
	p.Helper()
	printed := p.sh(environment+" "+toroid+" gate --base main", status, patterns...)
	p.reportsSay(status)
	return printed
}

// wholeGate is gate, with no limit of failures.
func (p project) wholeGate(environment string, status int, patterns ...string) string {
	p.Helper()
	printed := p.sh(environment+" "+toroid+" gate --base main --max-failures 0", status, patterns...)
	p.reportsSay(status)
	return printed
}

func (p project) reportsSay(status int) {
	p.Helper()
	verdict := []results.Verdict{results.RunPassed, results.RunFailed, results.RunBroken}[status]
	var junit struct {
		Failures int `xml:"failures,attr"`
		Errors   int `xml:"errors,attr"`
	}
	if err := xml.Unmarshal([]byte(read(p.T, p.dir, "out/junit.xml")), &junit); err != nil || (junit.Failures+junit.Errors == 0) != (status == 0) {
		p.Errorf("junit.xml has %+v (%v) for exit status %d", junit, err, status)
	}
	if got := report(p.T, p.dir, "out").Verdict; got != verdict {
		p.Errorf("results.json says %s, want %s", got, verdict)
	}
	for _, name := range []string{"summary.md", "index.html"} {
		if !strings.Contains(read(p.T, p.dir, "out", name), "gate: "+string(verdict)) {
			p.Errorf("%s does not say %s", name, verdict)
		}
	}
}

// simulated lists the units and simulators of the last run.
func (p project) simulated() string {
	var all []string
	for _, s := range report(p.T, p.dir, "out").Specs {
		if s.Sim != "" {
			all = append(all, s.Unit+"/"+s.Sim)
		}
	}
	slices.Sort(all)
	return strings.Join(slices.Compact(all), " ")
}

const commitAll = "git init -q -b main && git add -A && git commit -qm first && git switch -qc work"

// copyProject makes a user's module from a folder. Its subtests share it, so that Go compiles it once.
func copyProject(t *testing.T, from string) project {
	framework, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	const path = "github.com/toroid-hdl/toroid"
	p := project{t, folder(t, map[string]string{
		"docs/guide.md": "# Guide\n", "go.sum": read(t, framework, "go.sum"),
		"go.mod": strings.Replace(read(t, framework, "go.mod"), path, "example.test/chip", 1) +
			"require " + path + " v0.0.0\nreplace " + path + ` => "` + framework + "\"\n",
	})}
	if err := os.CopyFS(p.dir, os.DirFS(from)); err != nil {
		t.Fatal(err)
	}
	return p
}

// newProject makes a user's repository from testdata/gate.
func newProject(t *testing.T) project {
	p := copyProject(t, "testdata/gate")
	p.sh(toroid+" gate --out "+shell.Quote(t.TempDir()), 2, "toroid gate --init")
	p.sh(toroid+" gate --init && ! "+toroid+" gate --init", 0, "wrote ci/gate.toml", "exists already")
	p.edit("ci/gate.toml", "# [[budget]]", "[[budget]]\nunit = 'offset'\nmetric = 'latency'\nmax = 1\n#")
	p.edit("ci/gate.toml", "sample = 10", "sample = 2")
	p.sh(commitAll, 0)
	return p
}

// try runs a subtest, from a work tree that is as main has it.
func (p project) try(name string, body func(project)) {
	p.Run(name, func(t *testing.T) { project{t, p.dir}.afresh(body) })
}

func (p project) afresh(body func(project)) {
	p.sh("git reset -q --hard main && git clean -qfd -e out", 0)
	body(p)
}

// tryNightly is try, for the cases that "make test" has no time for.
func (p project) tryNightly(name string, body func(project)) {
	p.Run(name, func(t *testing.T) {
		tiers.Nightly(t, "it takes more runs of the gate")
		project{t, p.dir}.afresh(body)
	})
}

const offsetSum = "sum = data_i + `STEP;"

func TestGateOnAUsersRepository(t *testing.T) {
	t.Parallel()
	p := newProject(t)

	p.try("passes a change to docs without simulating", func(p project) {
		p.sh("echo more >>docs/guide.md", 0)
		p.gate("GATE_FAULT=crash", 0, "1 file changed .*affected: no unit")
	})
	p.try("passes a harmless edit, whatever the environment says", func(p project) {
		p.edit("rtl/offset.sv", offsetSum, "sum = `STEP + data_i;")
		p.sh("git commit -qam commute", 0)
		p.gate("TOROID_SIM=icarus TOROID_TIER=smoke", 0, `passed +lint`, `passed +specs +5 passed`, `passed +budgets +1 of 1`,
			`passed +coverage +line 100`, `passed +mutants +[12] killed`)
		if got, want := p.simulated(), "offset/icarus offset/verilator"; got != want {
			p.Errorf("ran %s, want %s", got, want)
		}
	})
	p.try("rejects a wrong result", func(p project) {
		p.edit("rtl/include/step.svh", "8'd3", "8'd4")
		printed := p.wholeGate("GITHUB_ACTIONS=true GITHUB_STEP_SUMMARY=out/step.md", 1, `wrong sum`, `failed +specs +1 passed, 4 failed`,
			`(?m)^::error title=offset adds <b>3</b>%2C 100%25%0A%3A%3Aerror%3A%3A`+"``` .*wrong sum.*%0A  want 8")
		if m := regexp.MustCompile(`(?s)^::stop-commands::(\w+)\n.*\n::(\w+)::\n([^\n]*)\n$`).FindStringSubmatch(printed); m == nil || m[1] != m[2] {
			p.Errorf("GitHub would obey what the specs printed:\n%s", printed)
		}
		if summary := read(p.T, p.dir, "out/step.md"); summary != read(p.T, p.dir, "out/summary.md") || !strings.Contains(summary, "````\noffset adds <b>") {
			p.Errorf("the step's summary is:\n%s", summary)
		}
		if page := read(p.T, p.dir, "out/index.html"); !strings.Contains(page, "<title>data_o</title>") || !strings.Contains(page, "<title>09</title>") {
			p.Error("the page has no waveform with the wrong sum")
		}
	})
	p.try("rejects a slower pipeline", func(p project) {
		p.edit("rtl/stage.sv", "always_ff @(posedge clk_i) data_o <= data_i;",
			"logic [7:0] data_q;\n  always_ff @(posedge clk_i) {data_o, data_q} <= {data_q, data_i};")
		p.wholeGate("", 1, `passed +specs`, `failed +budgets`, `offset latency: 2 is over the budget of 1`)
	})
	const dspBudget = "[synthesis]\ninclude = ['rtl/include']\n[[synthesis.budget]]\nunit = 'offset'\ndsps = 0\n"
	p.try("rejects a unit that outgrows its DSP budget", func(p project) {
		p.edit("ci/gate.toml", "# [synthesis]\n", dspBudget+"[[synthesis.budget]]\nunit = 'offset'\nmodule = 'stage'\ndsps = 0\n")
		p.edit("rtl/offset.sv", offsetSum, "sum = data_i + `STEP + 8'((24'(data_i) * 24'(data_i)) >> 14);") // the same for the specs' small numbers
		p.gate("", 1, `passed +specs`, `failed +synthesis +1 of 2 DSP budgets met`, `offset: 1 DSP, over the budget of 0`)
	})
	p.try("fails closed on a DSP budget for RTL that no spec simulates", func(p project) {
		p.edit("ci/gate.toml", "# [synthesis]\n", dspBudget+"module = 'invert'\n[[synthesis.budget]]\nunit = 'ofset'\ndsps = 0\n")
		p.gate("", 2, `0 of 2 DSP budgets met`, `made of rtl/invert.sv, which no spec of the unit offset simulates`, `there is no unit ofset`)
	})
	p.try("rejects an uncovered new branch, however low the threshold", func(p project) {
		p.edit("rtl/offset.sv", offsetSum, offsetSum+"\n    if (data_i == 8'd200 && sum == 8'd0) sum = 8'd1;")
		p.edit("ci/gate.toml", "line = 100", "line = 10")
		p.gate("GITHUB_ACTIONS=true", 1, `passed +specs`, `failed +coverage`, `(?m)^::error file=rtl/offset.sv,line=10,title=coverage::if never ran`)
	})
	p.try("rejects a lint error", func(p project) {
		p.edit("rtl/offset.sv", "logic [7:0] sum;", "logic [7:0] sum, spare;")
		p.wholeGate("", 1, `passed +specs`, `failed +lint`, `rtl/offset.sv:7: Warning-UNUSED.*spare`)
	})
	p.try("starts from where a project stands, and rejects what gets worse", func(p project) {
		p.edit("rtl/offset.sv", offsetSum, offsetSum+"\n    if (data_i == 8'd200 && sum == 8'd0) sum = 8'd1;")
		p.edit("rtl/invert.sv", "  assign", "  logic spare;\n  assign")
		if tiers.More(p, "the runs before the baseline") {
			p.sh(toroid+" gate --max-failures 0", 1, `failed +lint`, `failed +coverage`, "toroid gate --accept")
			p.sh("! GATE_FAULT='no metric' "+toroid+" gate --accept && test ! -e ci/gate-baseline.toml", 0, "left as it was")
		}
		p.sh(toroid+" gate --accept && git add -A && git commit -qm adopt", 0, "wrote ci/gate-baseline.toml")
		p.edit("rtl/invert.sv", "  logic spare;", "  logic more;\n    logic spare;")
		p.sh(toroid+" gate --max-failures 0", 1, `failed +lint +1 finding .*1 known`, `invert.sv:5: .*more`, `passed +coverage .*1 known`)
		if tiers.More(p, "a new hole beside the known one") {
			p.edit("rtl/offset.sv", offsetSum, offsetSum+"\n    if (data_i == 8'd201 && sum == 8'd0) sum = 8'd2;")
			if printed := p.sh(toroid+" gate --max-failures 0", 1, `failed +coverage`, `offset.sv:10: if never ran`); strings.Contains(printed, "offset.sv:11:") {
				p.Errorf("the known hole is reported:\n%s", printed)
			}
		}
	})
	p.try("passes a design that has only continuous assignments, if Verilator measured it", func(p project) {
		p.sh("rm -r offset && sed -i '/^\\[\\[budget/,/^#/d' ci/gate.toml", 0)
		p.sh(toroid+" gate", 0, `passed +coverage +line not measured`)
		if tiers.More(p, "the same design on Icarus alone") {
			p.edit("invert/invert_test.go", "\t})\n", "\t}, tbtest.On(\"icarus\"))\n")
			p.sh(toroid+" gate", 1, `line coverage is not measured`)
		}
	})
	p.tryNightly("runs every unit for a share of the project's coverage", func(p project) {
		p.sh("sed -i 's/^line = 100/line = 90/' ci/gate.toml && git commit -qam share && echo '// A remark.' >>invert/invert_test.go", 0)
		p.sh(toroid+" gate --base HEAD", 0, `affected: invert\n`, "also running offset", `passed +specs +7 passed`, `passed +budgets`)
	})
	p.tryNightly("rejects a weaker suite that loses coverage in a shared file", func(p project) {
		const second = `package invert
			import ("testing"; "github.com/toroid-hdl/toroid/tb"; "github.com/toroid-hdl/toroid/tb/tbtest")
			func TestClears(t *testing.T) {
				tbtest.Run(t, tb.Design{Top: "stage", Dir: "../rtl", Sources: []string{"word_pkg.sv", "stage.sv"}}, func(_ *testing.T, s *tb.Sim) {
					s.StartClock(s.Signal("clk_i"), 2*tb.NS); s.Signal("data_i").Set(200); s.Wait(tb.After(9*tb.NS)); s.Checked(1)
				})
			}`
		p.edit("rtl/stage.sv", "data_o <= data_i;", "\n    if (data_i == 200) data_o <= 0;\n    else data_o <= data_i;")
		p.sh("echo "+shell.Quote(second)+" >invert/stage_test.go && git add -A && git commit -qm shared && "+toroid+" gate", 0)
		p.edit("invert/stage_test.go", "200", "199")
		p.sh(toroid+" gate --base HEAD", 1, `affected: invert, stage\n`, "also running offset", `stage.sv:7: if never ran`)
		p.sh("rm invert/stage_test.go && "+toroid+" gate --base HEAD", 1, "offset runs: .* has lost a use of stage", `stage.sv:7: if never ran`)
	})
	p.tryNightly("rejects logic that no spec checks", func(p project) {
		p.edit("rtl/offset.sv", offsetSum, offsetSum+"\n    sum[7] = sum[7] && data_i[6];")
		p.edit("ci/gate.toml", "sample = 2", "sample = 20")
		p.gate("", 1, `passed +coverage`, `failed +mutants`, `rtl/offset.sv:10: no spec catches`)
	})
	p.tryNightly("replays the saved cases", func(p project) {
		p.sh(`mkdir -p offset/testdata/cases && echo '{"format": 1, "spec": "offset adds to small numbers", "seed": 1, "value": 255}' >offset/testdata/cases/wrap.json`, 0)
		p.wholeGate("", 1, `affected: offset\n`, `FAILED offset adds to small numbers on the saved case wrap`, `5 passed, 2 failed.* 2 runs of saved cases`)
	})
	p.tryNightly("checks everything with no base", func(p project) {
		p.edit("ci/gate.toml", "sample_of_all = 0", "sample_of_all = 1")
		p.sh(toroid+" gate", 0, `all 2 units`, `7 passed`, `passed +mutants +1 killed`)
	})

	for _, c := range []struct {
		name, environment string
		status            int
		says              string
	}{
		{"a crashed suite", "GATE_FAULT=crash", 2, "the worker ended without a result"},
		{"a missing result", "GATE_FAULT=vanish", 2, `offset vanishes \[icarus\] gave no result`},
		{"a focused spec", "GATE_FAULT=focus", 2, "focused in the source"},
		{"a skipped spec", "GATE_FAULT=skip", 2, `was skipped \(not today\)`},
		{"a budget's missing metric", "GATE_FAULT='no metric'", 1, "offset latency: no spec recorded this metric"},
	} {
		p.try("fails closed on "+c.name, func(p project) {
			p.sh("echo '// A remark.' >>offset/offset_test.go", 0)
			p.gate(c.environment, c.status, c.says)
		})
	}
	p.try("fails closed on an unknown ref", func(p project) {
		p.gate("", 0)
		p.sh(toroid+" gate --base origin/main", 2, `"origin/main" names no commit`)
		p.reportsSay(2)
	})
	p.try("fails closed on a shallow clone", func(p project) {
		p.sh("git commit -q --allow-empty -m second", 0)
		clone := project{p.T, p.TempDir()}
		clone.sh("git clone -q --depth 1 --no-local "+shell.Quote(p.dir)+" .", 0)
		clone.gate("", 2, "names no commit.*this clone is shallow")
		clone.sh("git fetch -q --depth 1 origin main:main", 0)
		clone.gate("", 2, "no commit in common.*git fetch --unshallow")
	})
	p.try("fails closed on a misspelt policy", func(p project) {
		p.edit("ci/gate.toml", "toggle = 0", "togle = 95")
		p.gate("", 2, "ci/gate.toml: unknown key coverage.togle")
	})
}

// The toroid command has RTL and suites inside it, and this one's are right. The gate must look past them.
func TestGateOnToroidsOwnWorkTree(t *testing.T) {
	tiers.Nightly(t, "it compiles Toroid again in another folder")
	t.Parallel()
	p := project{t, t.TempDir()}
	sh(t, "../../..", "folders=$(go list -deps ./cmd/toroid | grep toroid-hdl | cut -d/ -f4 | sort -u) && "+
		"tar -c go.mod go.sum $folders | tar -x -C "+shell.Quote(p.dir), 0)
	p.sh(`sed -i '/toroid\/regress\//{/mod\(add\|sub\)/!d}' regress/regress.go`, 0) // two quick suites
	p.sh(`find regress -mindepth 1 -maxdepth 1 -type d ! -name internal ! -name modadd ! -name modsub -exec rm -r {} + && `+commitAll, 0)
	p.edit("rtl/arith/modsub.sv", "in_a_i < in_b_i", "in_a_i <= in_b_i")
	p.wholeGate("", 1, `affected: modsub\n`, `passed +lint`, `FAILED modsub computes the corner cases`, `replay: go run ./cmd/toroid regress --unit modsub .* --rtl `)
}
