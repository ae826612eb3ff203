package harness

import (
	"testing"
	"testing/fstest"
	"time"

	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// lock opens for one code in 2^18, of six octal digits. With Branches, each right digit reaches a new line.
var lock = tb.Design{Top: "lock", Sources: []string{"lock.sv"}, FS: fstest.MapFS{"lock.sv": {Data: []byte(`
module lock #(parameter Branches = 0) (input clk, input [23:0] code, output logic [2:0] right);
  always @(posedge clk) begin
    right <= 0;
    if (Branches == 0) right <= 3'(code[23:20] == 4) + 3'(code[23:16] == 'h40) + 3'(code[23:12] == 'h407)
        + 3'(code[23:8] == 'h4077) + 3'(code[23:4] == 'h40776) + 3'(code == 'h407766);
    else if (code[23:20] == 4) begin
      if (code[19:16] == 0) begin
        if (code[15:12] == 7) begin
          if (code[11:8] == 7) begin
            if (code[7:4] == 6) begin
              if (code[3:0] == 6) right <= 6;
            end
          end
        end
      end
    end
  end
endmodule`)}}}

func TestCoverageGuidesTheSearchToWhatChanceDoesNotReach(t *testing.T) {
	search := func(branches int, bins bool, limit int) results.Spec {
		trials := 0
		p := NewProperty(gen.SliceOfN(6, gen.UInt8Range(0, 7)), func(s *tb.Sim, digits []uint8) {
			code := uint64(0)
			for _, digit := range digits {
				code = code<<4 | uint64(digit)
			}
			s.Signal("code").Set(code)
			s.StartClock(s.Signal("clk"), 2*tb.NS)
			s.Wait(s.Signal("clk").Cycles(3))
			right := s.Signal("right").Uint()
			if bins {
				s.Cover("lock").Point("right", coverage.Value("1", 1), coverage.Value("2", 2), coverage.Value("3", 3),
					coverage.Value("4", 4), coverage.Value("5", 5)).Sample(right)
			}
			if right == 6 {
				s.Failf("it opened")
			} else if trials++; trials >= limit {
				s.Failf("it held")
			}
		})
		return execute(t.Context(), func(e *Execution) error { return p.fuzz(e, wire.Fuzz{For: time.Hour}) }, func(c *Case) {
			c.Design, c.Simulator, c.Settings.Waves, c.Settings.Out = lock, vpi.Verilator, "vcd", t.TempDir()
			c.Design.Parameters = map[string]any{"Branches": branches}
		})
	}
	const limit = 4000
	byLines, byBins := search(1, false, limit), search(0, true, limit)
	for _, r := range []results.Spec{byLines, byBins} {
		wantFailure(t, r, results.Check, `(?s)it opened.*: \[4 0 7 7 6 6\]`)
	}
	wantFailure(t, search(0, false, limit), results.Check, "it held")
	t.Logf("opened after %d trials by lines, and %d by bins", byLines.Trials, byBins.Trials)
}

func TestAnIllegalBinFailsASavedCaseWithCoverageOff(t *testing.T) {
	p := NewProperty(gen.UInt8(), func(s *tb.Sim, v uint8) {
		if s.Covering() {
			s.Cover("clamp").Point("a", coverage.Value("zero", 0), coverage.Value("seven", 7).Illegal()).Sample(uint64(v))
		}
	})
	replay := func(value uint8) results.Spec {
		c, err := savedcase.New("", 1, p.takes, value)
		if err != nil {
			t.Fatal(err)
		}
		return execute(t.Context(), p.replay(c))
	}
	wantFailure(t, replay(7), results.Check, "illegal bin")
	if r := replay(0); r.State != results.Passed || r.Coverage != nil {
		t.Errorf("want a pass without coverage, got %+v", r)
	}
}
