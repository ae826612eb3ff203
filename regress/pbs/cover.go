package pbs

import (
	_ "embed"
	"slices"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

//go:embed plan.toml
var plan string

func init() { bench.Cover("pbs", plan, cover) }

func cover(w *bench.Watcher) {
	for _, prefix := range []string{"cmd", "read_req", "key_req", "key_rsp", "write_req", "write_rsp"} {
		w.Stream(prefix)
	}
	w.Stream("read_rsp", "stalls", "leaves a stall") // Nothing is asked for until it has room.
	w.Stream("done", "back to back")                 // An output has more than one word.
	w.Shape()
	w.Parameter("RotateFirst", coverage.Enum("0", "1")...)
	coverCommands(w)
	coverBatches(w)
	coverResets(w)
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

func coverResets(w *bench.Watcher) {
	reset := w.Cases("reset", "with a read open", "with a key read open", "with a write open", "with a done waiting")
	var open [3]int
	for i, port := range []string{"read", "key", "write"} {
		w.OnBeat(port+"_req", func() { open[i]++ })
		w.OnBeat(port+"_rsp", func() { open[i]-- })
	}
	valid, ready, waiting := w.Signal("done_valid_o"), w.Signal("done_ready_i"), false
	w.OnCycle(func() { waiting = valid.Bool() && !ready.Bool() })
	w.OnReset(func() {
		reset(open[0] > 0, open[1] > 0, open[2] > 0, waiting)
		open, waiting = [3]int{}, false
	})
}
