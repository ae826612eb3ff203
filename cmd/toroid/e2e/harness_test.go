package e2e

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

func TestTheUnitHarnessCatchesPlantedFaultsInAUsersModule(t *testing.T) {
	t.Parallel()
	suite := read(t, "testdata/harness/mac_test.go")
	if lines := strings.Count(suite, "\n"); lines > 20 {
		t.Errorf("the suite takes %d lines, and may take 20", lines)
	}
	dir := userModule(t, map[string]string{"mac_test.go": suite, "mac.sv": read(t, "testdata/harness/mac.sv")})
	simulator := " --sim icarus"
	if tiers.More(t, "the same on every simulator") {
		simulator = ""
	}
	regress := toroid + " regress . --seed 1" + simulator
	sh(t, dir, regress+" --coverage=functional", 0, `functional coverage: 100.0% \(12 of 12`)
	if printed := sh(t, dir, "go list -deps -test .", 0); strings.Contains(printed, "refmodel") {
		t.Error("the harness links TFHE code")
	}
	for _, fault := range []struct{ old, planted, failing string }{
		{"product + 32'd1", "product + 32'(!product[31])", "FAIL +computes the corner cases"},
		{"if (take) full <= {full[1:0], go};", "full <= {take ? full[1] : full[2], full[0], go && take};", "FAIL +tolerates stalls"},
		{"if (clear) full <= 0;", "if (clear) full <= {1'b0, full[0] === 1'b1, 1'b0};", "FAIL +recovers from a reset"},
	} {
		edit(t, filepath.Join(dir, "mac.sv"), fault.old, fault.planted)
		sh(t, dir, regress, 1, fault.failing, `counterexample \(trial \d+, shrunk`)
		edit(t, filepath.Join(dir, "mac.sv"), fault.planted, fault.old)
	}
}

func TestTheUnitHarnessFillsADeepQueue(t *testing.T) {
	t.Parallel()
	const queue = `module mac (input logic ck, clear, go, ack, input logic [15:0] x, y, output logic take, done, output logic [31:0] z);
		  logic [31:0] words[512];
		  logic [9:0] head, tail, held;
		  logic [1:0] age;
		  assign {held, z} = {tail - head, words[head[8:0]]};
		  assign {take, done} = {held < 512, held > 10'(age[0]) + 10'(age[1])};
		  always_ff @(posedge ck) begin
		    if (go && take) words[tail[8:0]] <= 32'(x) * y + 1;
		    {head, tail, age} <= clear ? '0 : {head + 10'(done && ack), tail + 10'(go && take), age[0], go && take};
		  end
		endmodule`
	dir := userModule(t, map[string]string{"mac_test.go": read(t, "testdata/harness/mac_test.go"), "mac.sv": queue})
	regress := toroid + " regress . --seed 1 --sim icarus --focus stalls"
	sh(t, dir, regress, 0)
	if specs := report(t, dir, "out").Specs; len(specs) != 1 || specs[0].Metrics["capacity"] != 512 {
		t.Errorf("want one spec, which finds a capacity of 512: %+v", specs)
	}
	edit(t, filepath.Join(dir, "mac.sv"), "held < 512", "held <= 512")
	sh(t, dir, regress, 1, "FAIL +tolerates stalls")
}
