package harness

import (
	"cmp"
	"io"
	"os"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/synth/prove"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// mac is a pipeline with a submodule, a circular buffer, an enable and an asynchronous reset.
const mac = `module times #(parameter int W = 4) (input logic clk, input logic [W-1:0] x, y, output logic [2*W-1:0] p);
  always @(posedge clk) p <= x * y;
endmodule
module mac #(parameter int W = 24) (
  input logic clk, rst, en, go, input logic [W-1:0] a, b, c, output logic done, spare, output logic [2*W-1:0] sum
);
  localparam int Stages = 2;
  logic [2*W-1:0] product;
  logic [W-1:0] ring [2];
  logic half, at;
  assign spare = at;
  times #(.W(W)) i_times (.clk, .x(a), .y(b), .p(product));
  always @(posedge clk) if (en) begin
    ring[at] <= c;
    sum <= product + ring[!at];
  end
  always @(posedge clk or posedge rst)
    if (rst) {done, half, at} <= 0;
    else {done, half, at} <= {half, go, !at};
endmodule
`

const macReferences = `module want #(parameter int W = 1) (input logic [W-1:0] a, b, c, output logic [2*W-1:0] sum);
  always @* assume (c != 7);
  assign sum = a * b + c;
endmodule
module want_times #(parameter int W = 1) (input logic [W-1:0] x, y, output logic [2*W-1:0] p);
  assign p = x * y;
endmodule
module want_inside #(parameter int W = 1) (input logic [W-1:0] a, b, output logic [2*W-1:0] \i_times.p );
  assign \i_times.p = b * a;
endmodule
`

// A trial edits those, as "old=>new", or the claim.
type proofTrial struct {
	name   string
	edits  []string
	change func(*proof.Equals)
	want   results.Finding
	says   string // a pattern
}

// edited returns some texts after edits, each of which must fit one place.
func edited(t *testing.T, edits []string, texts ...string) []string {
	t.Helper()
	for _, edit := range edits {
		old, replacement, _ := strings.Cut(edit, "=>")
		if n := strings.Count(strings.Join(texts, ""), old); n != 1 {
			t.Fatalf("%q occurs %d times", old, n)
		}
		for i := range texts {
			texts[i] = strings.Replace(texts[i], old, replacement, 1)
		}
	}
	return texts
}

func proofOf(t *testing.T, top, text string, claim proof.Claim) *Execution {
	design := tb.Design{Top: top, Sources: []string{top + ".sv"}, FS: fstest.MapFS{top + ".sv": {Data: []byte(text)}}}
	traits := DefaultTraits(design)
	traits.Claim, traits.Simulators = claim, []vpi.Simulator{vpi.Icarus}
	return &Execution{Case: Case{top, design, traits, Prover, settings.Settings{Seed: 1, Out: t.TempDir()}}, Log: io.Discard}
}

func (p proofTrial) prepare(t *testing.T) *Execution {
	t.Helper()
	texts := edited(t, p.edits, mac, macReferences)
	claim := proof.Equals{
		Reference: "want", Sources: []string{"want.sv"}, FS: fstest.MapFS{"want.sv": {Data: []byte(texts[1])}},
		LatencyParameter: "Stages", InValid: "go", OutValid: "done", Reset: "rst", Held: map[string]uint64{"en": 1},
	}
	if p.change != nil {
		p.change(&claim)
	}
	return proofOf(t, "mac", texts[0], claim)
}

// expectFinding runs a proof. Its finding is to be want, or with none undecided, and its message is to match a pattern.
func expectFinding(t *testing.T, e *Execution, want results.Finding, says string) {
	t.Helper()
	e.Run(t.Context(), (*Execution).prove)
	r, want := e.Result, cmp.Or(want, results.Undecided)
	cause := map[results.Finding]results.Cause{results.Refuted: results.Check, results.Undecided: results.Tool}[want]
	if r.Proof.Finding != want || r.Cause != cause || (r.State == results.Passed) != (cause == "") || !regexp.MustCompile(says).MatchString(r.Message) {
		t.Fatalf("want %s, with %q\ngot %s, %s (%s): %s", want, says, r.Proof.Finding, r.State, r.Cause, r.Message)
	}
	if _, err := os.Stat(r.Waves); (err == nil) != (want == results.Refuted && !strings.Contains(says, "no run reaches")) {
		t.Errorf("the waves: %v", err)
	}
}

func withLemma(lemma proof.Equals) func(*proof.Equals) {
	return func(c *proof.Equals) { c.Lemmas = append(c.Lemmas, lemma) }
}

var (
	timesLemma  = withLemma(proof.Equals{Module: "times", Reference: "want_times", Latency: 1})
	insideLemma = withLemma(proof.Equals{Reference: "want_inside", Latency: 1})
)

const rareProduct = "p <= x * y;=>p <= x == 24'h5a5a5a ? 0 : x * y;"

var proofTrials = []proofTrial{
	{name: "right", want: results.Proved},
	{name: "right, by a lemma of a module", change: timesLemma, want: results.Proved},
	{name: "right, by a lemma of a signal", change: insideLemma, want: results.Proved},
	{name: "wrong only where it is assumed not to matter", edits: []string{"ring[at] <= c;=>ring[at] <= c == 7 ? 0 : c;"}, want: results.Proved},
	{name: "a lemma that does not always apply", change: timesLemma, edits: []string{"assign p = x * y;=>always @* assume (x < 9); assign p = x < 9 ? x * y : 0;"}, want: results.Proved},
	{name: "parameters of other kinds, and checks of the design's own", change: func(c *proof.Equals) { c.Latency, c.LatencyParameter = 2, "" }, edits: []string{"localparam int Stages = 2;=>localparam int Stages = 2; localparam real R = 1.5; localparam S = \"text\";\ninitial assert (W > 0); always @(posedge clk) assume (a == 0);\n`ifdef FORMAL\nwire any = $anyconst;\n`endif\n"}, want: results.Proved},

	{name: "a negative parameter", edits: []string{"W = 24)=>W = 24, parameter int Bias = -3)", "want #(=>want #(parameter int Bias = 0, ", "a * b + c;=>a * b + c + (Bias < 0);"}, want: results.Refuted, says: "sum in cycle 3"},
	{name: "an assumption of the design's own, which does not count", edits: []string{"ring[at] <= c;=>ring[at] <= c == 9 ? 0 : c;", "assign spare = at;=>\n`ifdef YOSYS\nalways @* assume (c != 9);\n`endif\n"}, want: results.Refuted},
	{name: "one pattern", edits: []string{"ring[at] <= c;=>ring[at] <= c == 24'hc0ffee ? 0 : c;"}, want: results.Refuted, says: `sum in cycle 3, at 35 ns\n  want 0x.*\n  got  0x.*\n  for  a = .* c = 0xc0ffee in cycle 1`},
	{name: "an operand a cycle late", edits: []string{"ring[!at];=>c;"}, want: results.Refuted, says: "sum in cycle 3"},
	{name: "an operand a cycle early", edits: []string{"ring[!at];=>ring[at];"}, want: results.Refuted, says: "sum in cycle 3"},
	{name: "another latency", change: func(c *proof.Equals) { c.Latency = 1 }, want: results.Refuted},
	{name: "an enable that is not held", change: func(c *proof.Equals) { c.Held = nil }, want: results.Refuted},
	{name: "valid comes early", edits: []string{"{half, go, !at}=>{go, go, !at}"}, want: results.Refuted, says: `done in cycle \d, at a latency of 2`},
	{name: "valid comes from nothing", edits: []string{"{half, go, !at}=>{half, go || a == 24'hbeef, !at}"}, want: results.Refuted, says: "want 0\n  got  1"},
	{name: "a reset leaves an item", edits: []string{"if (rst) {done, half, at} <= 0;=>if (rst) {done, at} <= 0;"}, want: results.Refuted, says: "false that a reset of mac drops all"},
	{name: "a fault that takes its time", edits: []string{"assign spare = at;=>logic [3:0] age; always @(posedge clk) age <= rst ? 0 : age + 1;", "<= c;=><= age == 11 ? 0 : c;"}, want: results.Refuted, says: "in cycle 12"},
	{name: "a false lemma of a module", change: timesLemma, edits: []string{rareProduct}, want: results.Refuted, says: `p of times \(W=24\) equals(?s).*times \(icarus, W=24\): p in cycle 1`},
	{name: "a false lemma of a signal", change: insideLemma, edits: []string{rareProduct}, want: results.Refuted, says: `i_times.p in cycle 2`},
	{name: "a fault outside a lemma's assumptions", change: timesLemma, edits: []string{rareProduct, "assign p = x * y;=>always @* assume (x < 9); assign p = x * y;"}, want: results.Refuted, says: "a = 0x5a5a5a"},
	{name: "an X", edits: []string{"<= c;=><= c == 9 ? 'x : c;"}, want: results.Refuted, says: "got  x+"},

	{name: "a fault beyond the search", edits: []string{"assign spare = at;=>logic [7:0] age; always @(posedge clk) age <= rst ? 0 : age + 1;", "{half, go, !at}=>{half, go && age != 200, !at}"}, says: "first 65 items"},
	{name: "assumptions that nothing satisfies", edits: []string{"c != 7=>c > 7 && c < 8"}, says: "no input satisfies the assumptions of want"},
	{name: "what only Yosys sees", edits: []string{"ring[at] <= c;=>\n`ifdef YOSYS\nring[at] <= ~c;\n`else\nring[at] <= c;\n`endif\n"}, says: "no simulation confirms it"},
	{name: "an unknown cell", edits: []string{"x * y;\nendmodule\nmodule mac=>x ** y;\nendmodule\nmodule mac"}, says: `module times has a cell of the type \$pow`},
	{name: "a latch", edits: []string{"assign spare = at;=>always @* if (go) spare = at;"}, says: "a latch, spare"},
	{name: "two clocks", edits: []string{"(.clk, =>(.clk(go), "}, says: "the clocks clk and go"},
	{name: "a falling edge", edits: []string{"posedge clk) p=>negedge clk) p"}, says: "falling edge, p"},
	{name: "a clock as data", edits: []string{"spare = at;=>spare = at & clk;"}, says: "reads the clock clk"},
	{name: "two drivers", edits: []string{"assign spare = at;=>assign spare = !at; assign spare = !go;"}, says: "spare has more than one driver"},
	{name: "a loop", edits: []string{"spare = at;=>spare = at ^ spare;"}, says: "spare depends on itself"},
	{name: "a hierarchical name", edits: []string{"spare = at;=>spare = i_times.p;"}, says: "only assertions follow a hierarchical name"},
	{name: "a reference of another width", edits: []string{"[2*W-1:0] sum);\n  always @*=>[W-1:0] sum);\n  always @*"}, says: "sum has 24 bits in the reference want, and 48 in mac"},
	{name: "a reference that reads an output", edits: []string{"c, output logic [2*W-1:0] sum);=>c, input spare, output logic [2*W-1:0] sum);"}, says: "has the input spare, but mac has no such input"},
	{name: "a reference without outputs", edits: []string{", output logic [2*W-1:0] sum);\n  always @*=>); logic sum;\n  always @*"}, says: "claims nothing"},
	{name: "the design as its own reference", change: func(c *proof.Equals) { c.Reference = "mac" }, says: "the design itself"},
	{name: "no such reset", change: func(c *proof.Equals) { c.Reset = "rst_n" }, says: "the Reset is rst_n, but mac has no such input"},
	{name: "no such latency", change: func(c *proof.Equals) { c.LatencyParameter = "L" }, says: "no such parameter or localparam"},
	{name: "a held value that is too wide", change: func(c *proof.Equals) { c.Held["en"] = 2 }, says: "does not fit"},
	{name: "a lemma of no instance", change: withLemma(proof.Equals{Module: "plus", Reference: "want_times"}), says: "mac has no instance"},
	{name: "a lemma with a port held that is not", change: withLemma(proof.Equals{Module: "times", Reference: "want_times", Latency: 1, Held: map[string]uint64{"y": 3}}), says: "its y is not always 3"},
}

func TestZ3GivesEachVerdictOnAnEquality(t *testing.T) {
	tiers.Z3(t)
	for _, trial := range proofTrials {
		t.Run(trial.name, func(t *testing.T) {
			t.Parallel()
			expectFinding(t, trial.prepare(t), trial.want, trial.says)
		})
	}
}

func TestZ3RecordsWhatAProofRestsOn(t *testing.T) {
	tiers.Z3(t)
	e := proofTrial{change: timesLemma}.prepare(t)
	e.Run(t.Context(), (*Execution).prove)
	p := e.Result.Proof
	const want = "want.sv:2: assume (c != 7);|rst is 1 in the first cycle|en is held at 1|spare"
	if got := strings.Join(append(p.Assumptions, p.Unchecked...), "|"); got != want || len(p.Steps) != 4 {
		t.Errorf("want %s, and 4 steps\ngot  %s, and %v", want, got, p.Steps)
	}
}

func TestZ3OutOfTimeIsUndecided(t *testing.T) {
	tiers.Z3(t)
	e := proofTrial{}.prepare(t)
	if record, err := prove.Prove(t.Context(), e.Design, e.Traits.Claim, prove.Options{Limit: time.Nanosecond}); err == nil || record.Finding != results.Undecided {
		t.Errorf("got %s: %v", record.Finding, err)
	}
}

func TestAMissingZ3IsUndecidedWithAHint(t *testing.T) {
	t.Setenv("TOROID_Z3", "no-such-z3")
	e := proofTrial{}.prepare(t)
	if e.Run(t.Context(), (*Execution).prove); e.Result.Cause != results.Tool || !strings.Contains(e.Result.Message, "pip install z3-solver") {
		t.Errorf("got %s (%s): %s", e.Result.State, e.Result.Cause, e.Result.Message)
	}
}

// The file is as a prover saved it, so this also holds its format.
func TestASavedCounterexampleNeedsNoProver(t *testing.T) {
	t.Setenv("TOROID_Z3", "no-such-z3")
	saved, err := savedcase.Read("testdata/counterexample.json")
	if err != nil {
		t.Fatal(err)
	}
	const fault = "ring[at] <= c;=>ring[at] <= c == 24'hc0ffee ? 0 : c;"
	deeper := []string{"Stages = 2;=>Stages = 3; logic [2*W-1:0] early; logic soon;", "sum <= product=>sum <= early; early <= product", "{done, half, at} <= 0=>{done, soon, half, at} <= 0", "{done, half, at} <= {=>{done, soon, half, at} <= {soon, "}
	for _, trial := range []struct {
		proofTrial
		cause results.Cause
	}{
		{proofTrial{name: "mended"}, ""},
		{proofTrial{name: "as it was", edits: []string{fault}, says: "c = 0xc0ffee"}, results.Check},
		{proofTrial{name: "mended, with another stage", edits: deeper}, ""},
		{proofTrial{name: "as it was, with another stage", edits: append(deeper, fault), says: "sum in cycle 4"}, results.Check},
		{proofTrial{name: "assumed away", edits: []string{fault, "c != 7=>c < 7"}, says: "delete testdata/counterexample.json"}, results.Check},
		{proofTrial{name: "another reference", edits: []string{"c, output logic [2*W-1:0] sum);=>c, d, output logic [2*W-1:0] sum);"}, says: "has no d of 24 bits"}, results.Tool},
		{proofTrial{name: "narrower", edits: []string{"W = 24=>W = 8"}, says: "0xc0ffee does not fit the 8 bits of c"}, results.Tool},
	} {
		for _, sim := range vpi.Simulators() {
			t.Run(trial.name+"/"+string(sim), func(t *testing.T) {
				if sim != vpi.Icarus {
					tiers.Nightly(t, "each edit is a build")
				}
				e := trial.prepare(t)
				e.Simulator, e.Design.VerilatorFlags = sim, []string{"-Wno-fatal"}
				if e.Run(t.Context(), replaySaved(saved)); e.Result.Cause != trial.cause || !strings.Contains(e.Result.Message, trial.says) {
					t.Errorf("want the cause %q, with %q\ngot %s (%s): %s", trial.cause, trial.says, e.Result.State, e.Result.Cause, e.Result.Message)
				}
			})
		}
	}
}
