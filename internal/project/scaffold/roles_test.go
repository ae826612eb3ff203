package scaffold

import (
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/vpi"
)

func TestGuessRole(t *testing.T) {
	for want, names := range map[role]string{
		clock:     "clk clk_i i_clk clock CLK HCLK aclk wr_clk sysClk s_axi_aclk clk0",
		resetHigh: "rst rst_i reset i_rst arst srst wrst RESET sysReset",
		resetLow:  "rst_n rst_ni rstn resetn aresetn HRESETn nrst nReset reset_b rrst_n n_rst i_rst_n",
		data:      "en first burst clk_en clken rst_done a n_i worst block",
	} {
		for name := range strings.FieldsSeq(names) {
			if got := guessRole(vpi.Port{Name: name, Direction: vpi.Input, Width: 1}); got != want {
				t.Errorf("%s: got role %d, want %d", name, got, want)
			}
		}
	}
	if got := guessRole(vpi.Port{Name: "clk", Direction: vpi.Input, Width: 4}); got != data {
		t.Errorf("a wide clk: got role %d", got)
	}
	if got := guessRole(vpi.Port{Name: "clk_o", Direction: vpi.Output, Width: 1}); got != output {
		t.Errorf("an output clock: got role %d", got)
	}
}
