package pbs

import (
	_ "embed"
	"slices"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/station"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("pbs", plan, cover) }

func cover(w *bench.Watcher) {
	station.Cover(w)
	w.Shape()
	w.Moduli()
	w.Parameter("RotateFirst", coverage.Enum("0", "1")...)
	coverCommands(w)
	coverBatches(w)
}

func coverCommands(w *bench.Watcher) {
	sample, places := w.Indices(), w.Cases("output", "apart", "over its table")
	index, table, output := w.Signal("cmd_index_i"), w.Signal("cmd_table_addr_i"), w.Signal("cmd_output_addr_i")
	w.OnBeat("cmd", func() {
		sample(index.Uint())
		places(output.Uint() != table.Uint(), output.Uint() == table.Uint())
	})
}

// coverBatches follows the rules by which a batch closes.
func coverBatches(w *bench.Watcher) {
	sizes, class := w.BatchSizes()
	closings := w.Cross("batches", w.Point("closed by", coverage.Enum("its size", "another key", "a flush")...), sizes).
		Ignore("its size", "one").Ignore("its size", "partial").Ignore("another key", "full").Ignore("a flush", "full")
	valid, key, flush := w.Signal("cmd_valid_i"), w.Signal("cmd_key_addr_i"), w.Signal("flush_i")
	full, size, openKey := bench.Stated(w.Sim, "Batch"), 0, uint64(0)
	w.OnReset(func() { size = 0 })
	w.OnCycle(func() {
		if size == 0 {
			return
		}
		if reason := slices.Index([]bool{size == full, valid.Bool() && key.Uint() != openKey, !valid.Bool() && flush.Bool()}, true); reason >= 0 {
			closings.Sample(uint64(reason), class(size))
			size = 0
		}
	})
	w.OnBeat("cmd", func() { size, openKey = size+1, key.Uint() })
}
