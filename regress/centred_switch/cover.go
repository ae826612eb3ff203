package centredswitch

import (
	"cmp"
	_ "embed"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/tfhe/classes"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("centred_switch", plan, cover) }

func cover(w *bench.Watcher) {
	n, step := bench.Stated(w.Sim, "LweDim"), 1<<63/w.Signal("N").Uint()
	w.Pipeline(n+1, n+1)
	data, words := w.Signal("in_data_i"), classes.Words(w.Watcher, "word")
	errors := w.Cross("errors", w.Point("sum", coverage.Enum("negative", "0", "positive")...),
		w.Point("odd ones", coverage.Enum("more are negative", "balanced", "more are positive")...)).Ignore("0", "more are negative").Ignore("0", "more are positive")
	var (
		count    int
		sum, odd int64
	)
	w.OnReset(func() { count, sum, odd = 0, 0, 0 })
	w.OnBeat("in", func() {
		words.Sample(data.Uint())
		if e := int64(step/2 - (data.Uint()+step/2)%step); count < n {
			count, sum, odd = count+1, sum+e, odd+e%2
			return
		}
		errors.Sample(uint64(1+cmp.Compare(sum, 0)), uint64(1+cmp.Compare(odd, 0)))
		count, sum, odd = 0, 0, 0
	})
}
