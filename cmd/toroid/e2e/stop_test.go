package e2e

import (
	"strings"
	"testing"
)

const latencyFigure = "format = 1\n\n[[budget]] # reviewed\nunit = 'offset'\nmetric = 'latency'\nexact = 1\n"

// With one job the first spec is on Icarus, so no gate here waits for Verilator's build.
func TestTheGateStopsOnceItsVerdictIsCertain(t *testing.T) {
	t.Parallel()
	p := newProject(t)
	p.edit("ci/gate.toml", "# figures =", "figures =")
	p.edit("ci/gate.toml", "max = 1\n", "max = 9\n")
	p.sh("printf '"+strings.ReplaceAll(latencyFigure, "'", `"`)+"' >ci/figures.toml && git add -A && git commit -qm figures && git branch -f main", 0)
	gate := toroid + " gate --base main -j 1"

	p.try("on a wrong result, and says what it did not run", func(p project) {
		p.edit("rtl/include/step.svh", "8'd3", "8'd4")
		p.sh(gate, 1, `failed +specs +0 passed, 1 failed, 0 skipped, 4 not run`, `skipped +lint +not run`, `stopped at the first failure, with 4 not run \(offset 4\)`)
		p.reportsSay(1)
		for _, name := range []string{"results.json", "junit.xml", "summary.md", "index.html"} {
			if text := read(p.T, p.dir, "out", name); !strings.Contains(text, "not run") || !strings.Contains(text, "at the first failure") {
				p.Errorf("%s does not say that the gate stopped", name)
			}
		}
		p.sh("! "+toroid+" regress ./offset --sim icarus --update-figures ci/figures.toml && git diff --exit-code ci", 0, "left as it was")
	})
	p.try("on a Go test, and names the specs that it never started", func(p project) {
		p.edit("rtl/invert.sv", "!a_i", "a_i")
		p.edit("invert/invert_test.go", "\t})\n", "\t}, tbtest.On(\"icarus\"))\n")
		p.sh("echo >>rtl/offset.sv", 0)
		p.sh(gate, 1, `FAILED TestInverts`, `\d+ not run \(.*offset 5\)`)
		p.reportsSay(1)
	})
	p.try("on a figure, which one command rewrites", func(p project) {
		p.edit("rtl/stage.sv", "always_ff @(posedge clk_i) data_o <= data_i;",
			"logic [7:0] data_q;\n  always_ff @(posedge clk_i) {data_o, data_q} <= {data_q, data_i};")
		p.sh(gate, 1, `skipped +specs +1 passed, .*4 not run`, `failed +budgets`, `offset latency: 2 is not the exact figure of 1`)
		p.reportsSay(1)
		p.sh(toroid+" regress ./offset --sim icarus --update-figures ci/figures.toml", 0, `1 +2 +offset latency`, "1 changed")
		if got := read(p.T, p.dir, "ci/figures.toml"); !strings.Contains(got, "# reviewed\n") || !strings.HasSuffix(got, "exact = 2\n") {
			p.Errorf("the figures are now:\n%s", got)
		}
	})
	p.try("unless it is asked for something impossible", func(p project) {
		p.sh(toroid+" gate --accept --max-failures 2", 2, "takes no limit")
		p.sh(toroid+" gate --max-failures -1", 2, "negative")
		p.sh(toroid+" regress --max-failures -1", 2, "negative")
		p.sh(toroid+" regress --update-figures ci/figures.toml --shard 1/1", 2, "needs the whole run")
		p.sh("rm ci/figures.toml && "+gate, 2, "ci/gate.toml: figures: .*no such file")
	})
}
