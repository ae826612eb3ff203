package mul

import "testing"
import "github.com/toroid-hdl/toroid/vip"

func TestMul(t *testing.T) {
	vip.Run(t, vip.Multiplication{Results: vip.Congruent, Wiring: vip.Wiring{Clock: "aclk", Reset: "aresetn", ActiveLow: true,
		Design: vip.Design{Top: "gl_mul", Sources: []string{"gl_mul.sv", "gl_fold.sv"}}, In: vip.Port{Valid: "s_tvalid", Ready: "s_tready",
			Data: []string{"s_left", "s_right"}}, Out: vip.Port{Valid: "m_tvalid", Ready: "m_tready", Data: []string{"m_lazy"}, Width: 66}}})
}
