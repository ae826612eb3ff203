package harness

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
	"github.com/toroid-hdl/toroid/internal/synth/prove"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/vpi"
)

// tank has statements of its own, and in a bound checker, with and without a clock.
const tank = `module tank (input logic clk, rst, fill, drain, spill, input logic [23:0] tag, output logic full);
  logic [2:0] level;
  assign full = level == 5;
  always @(posedge clk or posedge rst)
    if (rst) level <= 0;
    else level <= level + fill - drain + spill;
  always @(posedge clk) if (!rst) assert (level <= 5) else $error("the level is %d (%s)", level, ")");
endmodule
`

const gauge = `module gauge (input logic clk, rst, fill, drain, full, input logic [2:0] level);
  wire signed [6:3] seen = {1'b1, level}; wire [2:0] pair[2]; assign pair[1] = ~level; always @* assume (!(fill && full));
  always @* if (drain) assume (level != 0);
  always @* assert (rst || full == (level > 4));
  always @(posedge clk) cover (full && drain);
endmodule
bind tank gauge i_gauge (.clk, .rst, // all else by name
  .*);
`

type assertionTrial struct {
	name   string
	edits  []string
	change func(*proof.Assertions)
	want   results.Finding
	says   string
}

func (a assertionTrial) prepare(t *testing.T) *Execution {
	t.Helper()
	texts := edited(t, a.edits, tank, gauge)
	claim := proof.Assertions{
		Sources: []string{"gauge.sv"}, FS: fstest.MapFS{"gauge.sv": {Data: []byte(texts[1])}},
		Reset: "rst", Held: map[string]uint64{"spill": 0},
	}
	if a.change != nil {
		a.change(&claim)
	}
	return proofOf(t, "tank", texts[0], claim)
}

func toDepth(cycles int) func(*proof.Assertions) {
	return func(c *proof.Assertions) { c.Depth = cycles }
}

const (
	rareSpill = "+ spill;=>+ (tag == 24'hc0ffee);"
	inner     = "assign full = level == 5;=>assign full = level == 5; always @(posedge clk) if (!rst) assert (i_gauge.seen == 0);"
	lateFault = "logic [2:0] level;=>logic [2:0] level; logic [7:0] age; always @(posedge clk) begin age <= rst ? 0 : age + 1; if (!rst) assert (age != 40); end"
)

var assertionTrials = []assertionTrial{
	{name: "right", want: results.Proved},
	{name: "right, with a bind under FORMAL", edits: []string{"bind tank=>`ifdef NEVER\n`elsif FORMAL\nbind tank", ".*);=>.*);\n`endif"}, want: results.Proved},
	{name: "right, from first values and without a reset port", change: func(c *proof.Assertions) { c.Reset = "" }, edits: []string{"logic [2:0] level;=>logic [2:0] level = 5;"}, want: results.Proved},
	{name: "right, by an initial assumption", change: func(c *proof.Assertions) { c.Reset = "" }, edits: []string{"always @* if (drain)=>initial assume (rst); always @* if (drain)"}, want: results.Proved},
	{name: "right, of a constant of the prover's choice", edits: []string{"logic [2:0] level;=>logic [2:0] level; (* anyconst *) reg [3:0] any; reg [3:0] was; reg ran = 0; always @(posedge clk) begin was <= any; ran <= 1; if (ran) assert (any == was); end"}, want: results.Proved},
	{name: "right, of a signal further down", edits: []string{inner, "assert (i_gauge.seen == 0)=>assert (i_gauge.seen[5:3] == level && i_gauge.seen < 0 && i_gauge.seen[4] == level[1] && i_gauge.pair[1] == ~level)"}, want: results.Proved},
	{name: "a fault just beyond the depth", edits: []string{lateFault}, change: toDepth(41), want: results.Bounded},

	{name: "a fault at the depth", edits: []string{lateFault}, change: toDepth(42), want: results.Refuted, says: `in cycle 41: tank.sv:2: assert \(age != 40\)`},
	{name: "a fault that takes its time", edits: []string{lateFault}, want: results.Refuted, says: `tank.sv:2: assert \(age != 40\)`},
	{name: "one pattern", edits: []string{rareSpill, "assert (rst || full == (level > 4))=>cover (1)"}, want: results.Refuted, says: `tank.sv:7: assert \(level <= 5\)(?s).*the level is 6`},
	{name: "a statement without a clock", edits: []string{"level > 4=>level > 3"}, want: results.Refuted, says: `gauge.sv:4: assert \(rst .*\); in i_gauge`},
	{name: "a signal further down", edits: []string{inner}, want: results.Refuted, says: `assert \(i_gauge.seen == 0\)`},
	{name: "a fault that induction alone would miss", edits: []string{"logic [2:0] level;=>logic [2:0] level; logic stuck; always @(posedge clk) begin stuck <= stuck; assert (!stuck); end"}, want: results.Refuted, says: "in cycle 0"},
	{name: "a port that is not held", change: func(c *proof.Assertions) { c.Held = nil }, want: results.Refuted},
	{name: "a register without a reset", change: func(c *proof.Assertions) { c.Reset = "" }, want: results.Refuted, says: "in cycle 0"},
	{name: "a constant of the prover's choice", edits: []string{"logic [2:0] level;=>logic [2:0] level; (* anyconst *) reg [3:0] any; always @(posedge clk) assert (any != 9);"}, want: results.Refuted},
	{name: "a bind that is switched off", edits: []string{"bind tank=>`ifndef FORMAL\nbind tank", ".*);=>.*);\n`endif"}, want: results.Refuted},
	{name: "a fault before the assumptions end", edits: []string{lateFault, "always @* if (drain)=>logic [5:0] time_q = 0; always @(posedge clk) time_q <= time_q + 1; always @* assume (time_q < 42); always @* if (drain)"}, want: results.Refuted},
	{name: "a cover that no run reaches", edits: []string{"full && drain=>full && fill"}, want: results.Refuted, says: `no run reaches:\n.*gauge.sv:5: cover \(full && fill\)`},
	{name: "a cover beyond the depth", change: toDepth(6), want: results.Refuted, says: "no run reaches within 6 cycles"},

	{name: "assumptions that nothing satisfies", edits: []string{"!(fill && full)=>fill && !fill"}, says: "no run satisfies them"},
	{name: "assumptions that hold the reset", edits: []string{"!(fill && full)=>rst"}, says: "no run satisfies them"},
	{name: "assumptions with a dead end", edits: []string{"!(fill && full)=>fill && !full && !drain"}, says: "a run of 16 cycles without a reset: no run"},
	{name: "no statement", change: func(c *proof.Assertions) { c.Sources = nil }, edits: []string{"  always @(posedge clk) if (!rst) assert=>// "}, says: "the claim says nothing"},
	{name: "a statement that Yosys skips", edits: []string{"  always @* assert=>// synthesis translate_off\n  always @* assert", "  always @(posedge clk) cover=>// synthesis translate_on\n  always @(posedge clk) cover"}, says: "gauge.sv:5: Yosys would skip this assert"},
	{name: "a concurrent assertion", edits: []string{"always @(posedge clk) cover (full && drain);=>assert property (@(posedge clk) full |=> level > 3);"}, says: "no concurrent assertion with a clock, such as gauge.sv:5"},
	{name: "no such signal further down", edits: []string{inner, "i_gauge.seen=>i_gauge.scene"}, says: "tank names i_gauge.scene, which is no signal"},
	{name: "a bind of no module", edits: []string{"bind tank=>bind tonk"}, says: "gauge.sv:7: a bind names tonk"},
	{name: "a bind of one instance", edits: []string{"bind tank=>bind tank.i_valve"}, says: "gauge.sv:7: a proof takes only"},
	{name: "a bind in a module", edits: []string{"logic [2:0] level;=>logic [2:0] level; bind tank gauge i_other (.*);"}, says: "tank.sv:2: a proof takes only"},
	{name: "a checker that nothing attaches", edits: []string{"endmodule\nbind=>bind", ".*);=>.*);\nendmodule"}, says: "tank uses nothing in gauge.sv"},
	{name: "a bind behind a guard", edits: []string{"bind tank=>`ifndef SEEN\n`define SEEN\nbind tank", ".*);=>.*);\n`endif"}, says: "depends on the macro SEEN"},
	{name: "what only Yosys sees", edits: []string{"+ spill;=>\n`ifdef YOSYS\n+ 1\n`endif\n;"}, says: "no simulation confirms it"},
	{name: "a depth below 0", change: toDepth(-1), says: "not from 0 to"},
}

func TestEachVerdictOnAssertions(t *testing.T) {
	for _, trial := range assertionTrials {
		t.Run(trial.name, func(t *testing.T) {
			t.Parallel()
			expectFinding(t, trial.prepare(t), trial.want, trial.says)
		})
	}
}

func TestAProofOfAssertionsRecordsWhatItRestsOn(t *testing.T) {
	e := assertionTrial{change: toDepth(9)}.prepare(t)
	e.Run(t.Context(), (*Execution).prove)
	p := e.Result.Proof
	const want = "tank.sv:7: assert (level <= 5);|gauge.sv:4: assert (rst || full == (level > 4)); in i_gauge|" +
		"gauge.sv:2: assume (!(fill && full)); in i_gauge|gauge.sv:3: assume (level != 0); in i_gauge|rst is 1 in the first cycle|spill is held at 0"
	if got := strings.Join(append(p.Assertions, p.Assumptions...), "|"); got != want || len(p.Steps) != 3 || p.Depth != 9 {
		t.Errorf("want %s, 3 steps and a depth of 9\ngot  %s, %v and %d", want, got, p.Steps, p.Depth)
	}
}

func TestAssertionsOutOfTimeAreUndecided(t *testing.T) {
	const endless = "logic [2:0] level;=>logic [2:0] level; logic [63:0] age = 0; always @(posedge clk) begin age <= age * 5 + 1; assert (age != 64'hfeedfacecafebeef); end"
	e := assertionTrial{edits: []string{endless}}.prepare(t)
	record, err := prove.Prove(t.Context(), e.Design, e.Traits.Claim, prove.Options{Limit: time.Second})
	if record.Finding != results.Undecided || !strings.Contains(err.Error(), "no answer in 1s") {
		t.Errorf("got %s: %v", record.Finding, err)
	}
}

func TestAnABCThatGivesNoAnswerDecidesNothing(t *testing.T) {
	e := assertionTrial{}.prepare(t)
	yosys, err := exec.LookPath("yosys")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	for name, script := range map[string]string{"yosys": "exec " + yosys + ` "$@"`, "yosys-abc": "echo Property proved."} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+script+"\n"), 0o755); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	t.Setenv("TOROID_CACHE", t.TempDir())
	expectFinding(t, e, results.Undecided, "ABC's PDR gave no answer")
}

func TestACounterexampleToAssertionsIsReplayed(t *testing.T) {
	found := assertionTrial{edits: []string{rareSpill}}.prepare(t)
	found.Run(t.Context(), (*Execution).prove)
	saved, err := savedcase.Read(found.Result.Proof.Case)
	if err != nil {
		t.Fatal(err, found.Result.Message)
	}
	for _, sim := range vpi.Simulators() {
		for cause, edits := range map[results.Cause][]string{
			results.Check: {rareSpill},
			"":            {rareSpill, "assert (level <= 5)=>assert (level <= 7)", "full == (level > 4)=>full == (level == 5)"},
			results.Tool:  {rareSpill, "!(fill && full)=>!rst"},
		} {
			t.Run(string(sim)+"/"+string(cause), func(t *testing.T) {
				if sim != vpi.Icarus && cause != results.Check {
					tiers.Nightly(t, "each edit is a build")
				}
				e := assertionTrial{edits: edits}.prepare(t)
				e.Simulator, e.Design.VerilatorFlags = sim, []string{"-Wno-fatal"}
				if e.Run(t.Context(), replaySaved(saved)); e.Result.Cause != cause {
					t.Errorf("got %s (%s): %s", e.Result.State, e.Result.Cause, e.Result.Message)
				}
			})
		}
	}
}
