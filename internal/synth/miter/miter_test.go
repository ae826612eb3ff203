package miter

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/coverage/mutate"
	"github.com/toroid-hdl/toroid/internal/synth/solver"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/vpi"
)

// store has a submodule at two widths, a memory of two banks, and logic that changes nothing.
const store = `module stage #(parameter int W = 2) (input logic clk, rst, go, input logic [W-1:0] d, output logic done, output logic [W-1:0] q);
  localparam int Spare = W + 1;
  logic [Spare-1:0] wide;
  assign wide = Spare'(d) + 1;
  always @(posedge clk) begin
    q <= W'(wide);
    done <= !rst && go;
  end
` + "`ifdef NEVER" + `
  assign never = go & rst;
` + "`endif" + `
endmodule
module store (input logic clk, rst, go, at, input logic [2:0] d, output logic done, odd, output logic [2:0] q, output logic [1:0] old);
  logic [1:0] words[4], low, count;
  logic bank, unused;
  stage #(.W(3)) i_wide (.clk, .rst, .go, .d, .done, .q);
  stage i_narrow (.clk, .rst(rst), .go, .d(d[1:0]), .done(unused), .q(low));
  assign odd = count[0] && count <= 2'd2;
  always @(posedge clk) begin
    if (go) words[{bank, at}] <= low;
    old <= words[{!bank, at}];
    if (rst) bank <= 1'b0;
    else if (done) bank <= !bank;
    count <= rst || count == 2'd2 ? 2'd0 : count + 2'd1;
  end
endmodule
`

var storeDesign = vpi.Design{Top: "store", Sources: []string{"store.sv"}, FS: fstest.MapFS{"store.sv": {Data: []byte(store)}}}

func withZ3(t *testing.T, after string) *Miter {
	t.Helper()
	z3, err := solver.Find(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return &Miter{File: "store.sv", Before: store, After: after, Z3: z3}
}

func TestZ3ComparesEachKindOfChange(t *testing.T) {
	tiers.Z3(t)
	for edit, want := range map[string]string{
		"q <= W'(wide)=>q <= W'(wide )":            "[equal netlists] reset= built=true",
		"Spare = W + 1=>Spare = W + 2":             "induction] reset= built=true",
		".rst(rst)=>.rst(1'b0)":                    "induction] reset= built=true",
		"bank <= 1'b0=>bank <= 1'b1":               "induction] reset= built=true",
		"count <= 2'd2;=>count <= 2'd3;":           "] reset=rst built=true",
		"go & rst=>go | rst":                       "[equal netlists] reset= built=false",
		"Spare = W + 1=>Spare = 2":                 "q differs",
		"!rst && go=>go":                           "differs",
		"{!bank, at}=>{bank, at}":                  "old differs",
		"if (go) words=>if (go && d != 5) words":   "old differs",
		"count == 2'd2=>count == 2'd3":             "odd differs",
		"int W = 2=>int W = 1":                     "old differs",
		"logic done, odd,=>logic done, odd, even,": "other ports",
	} {
		t.Run(edit, func(t *testing.T) {
			t.Parallel()
			old, replacement, _ := strings.Cut(edit, "=>")
			m := withZ3(t, strings.Replace(store, old, replacement, 1))
			proof, err := m.Compare(t.Context(), storeDesign)
			got := fmt.Sprint(err)
			if err == nil {
				got = fmt.Sprintf("%v reset=%s built=%v", proof.Engines, proof.Reset, m.Built)
			}
			if strings.Count(store, old) != 1 || !strings.Contains(got, want) {
				t.Errorf("want %q, got %q", want, got)
			}
		})
	}
}

// ABC sees both designs whole, and shares no reasoning with the induction. It starts a bank where its twin starts, though.
func TestZ3InductionProvesNoMutantThatABCTellsApart(t *testing.T) {
	tiers.Z3(t)
	mutants, proved := mutate.Mutants(store), 0
	stride := 5 - tiers.Cases(t, 1, 4)
	for i := 0; i < len(mutants); i += stride {
		m := withZ3(t, mutants[i].Apply(store))
		proof, err := m.Compare(t.Context(), storeDesign)
		if _, differs := errors.AsType[*Difference](err); differs || err == nil && proof.Reset != "" || strings.Contains(m.After, "bank <= 1'b1") {
			continue
		}
		_, _, change := mutants[i].Lines(store)
		if _, failure := (&comparison{Miter: m, ctx: t.Context(), design: storeDesign}).search(); err == nil && failure != nil {
			t.Errorf("%s is proved by %v, but %v", change, proof.Engines, failure)
		} else if err == nil {
			proved++
		}
	}
	if proved == 0 {
		t.Error("no mutant was proved, so nothing was checked")
	}
}
