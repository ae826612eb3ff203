package keyswitch

import (
	_ "embed"
	"math"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/station"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("keyswitch", plan, cover) }

func cover(w *bench.Watcher) {
	station.Cover(w)
	for _, name := range []string{"K", "SwitchLevels", "Batch"} {
		w.Parameter(name, coverage.Value("1", 1), coverage.Range("2 or more", 2, math.MaxUint64))
	}
	coverCommands(w)
	coverBatches(w)
}

func coverCommands(w *bench.Watcher) {
	const keySwitch, narrowMulAdd, wideMulAdd = 0, 1, 2
	narrow, wide := w.Signal("LweDim").Uint()+1, w.Signal("K").Uint()*w.Signal("N").Uint()+1
	w.Cases("dimensions", "n below kN", "n above kN")(narrow < wide, narrow > wide)
	factors := map[refmodel.Modulus]*coverage.Point{
		refmodel.Prime: w.Point("factor", classes.Elements()...), refmodel.Native: classes.Words(w.Watcher, "native factor"),
	}[w.Modulus()]
	outputs := w.Cross("outputs",
		w.Point("command", coverage.Enum("key switch", "narrow MulAdd", "wide MulAdd")...),
		w.Point("place", coverage.Enum("on x", "early in x", "late in x", "on y", "early in y", "late in y", "apart")...),
	).Ignore("key switch", "on y").Ignore("key switch", "early in y").Ignore("key switch", "late in y")

	w.OnBeat("cmd", func() {
		kind, in, out, operands := uint64(keySwitch), wide, narrow, []string{"cmd_x_addr_i"}
		if w.Signal("cmd_muladd_i").Bool() {
			factors.Sample(w.Signal("cmd_factor_i").Uint())
			kind, in, operands = narrowMulAdd, narrow, append(operands, "cmd_y_addr_i")
			if w.Signal("cmd_wide_i").Bool() {
				kind, in, out = wideMulAdd, wide, wide
			}
		}
		output := w.Signal("cmd_output_addr_i").Uint()
		for i, name := range operands {
			operand := w.Signal(name).Uint()
			for j, overlaps := range []bool{output == operand, output < operand && operand < output+out, operand < output && output < operand+in} {
				if overlaps {
					outputs.Sample(kind, uint64(3*i+j))
					return
				}
			}
		}
		outputs.Sample(kind, 6)
	})
}

func coverBatches(w *bench.Watcher) {
	sizes, class := w.BatchSizes()
	reasons := []string{"its size", "another key", "a MulAdd", "a flush", "an earlier flush"}
	closings := w.Cross("batches", w.Point("closed by", coverage.Enum(reasons...)...), sizes).Ignore("its size", "one").Ignore("its size", "partial")
	for _, reason := range reasons[1:] {
		closings.Ignore(reason, "full")
	}
	b := newBatcher(w.Sim)
	w.OnReset(b.reset)
	w.OnCycle(func() {
		if _, reason := b.step(); reason != staysOpen && reason != alone {
			closings.Sample(uint64(reason), class(b.size))
		}
	})
}
