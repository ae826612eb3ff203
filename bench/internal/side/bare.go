package side

import (
	"context"

	"github.com/toroid-hdl/toroid/bench/internal/workload"
	"github.com/toroid-hdl/toroid/vpi"
)

// Bare returns a workload as a C++ loop on Verilator, with no signal made public,
// or as a Verilog testbench on Icarus.
func (t *Tools) Bare(ctx context.Context, w *workload.Workload, simulator vpi.Simulator) (Program, error) {
	if simulator == vpi.Icarus {
		program, err := t.compileIcarus(ctx, w, w.Name+"_tb", w.Name+"_tb.sv")
		return func(stimulus string) ([]string, []string) {
			return []string{"vvp", "-n", program, "+stimulus=" + stimulus}, nil
		}, err
	}
	program, err := t.verilate(ctx, w, verilation{
		own: []string{"loop.h", w.Name + ".cpp"}, flags: []string{w.Name + ".cpp"}, defines: []string{"-DVL_TIME_CONTEXT"},
	})
	return func(stimulus string) ([]string, []string) { return []string{program, stimulus}, nil }, err
}
