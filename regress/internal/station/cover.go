package station

import "github.com/toroid-hdl/toroid/regress/internal/bench"

// Cover covers the handshakes of a station's streams, and what is open at a reset.
func Cover(w *bench.Watcher) {
	for _, prefix := range []string{"cmd", "read_req", "key_req", "key_rsp", "write_req", "write_rsp"} {
		w.Stream(prefix)
	}
	w.Stream("read_rsp", "stalls", "leaves a stall") // Nothing is asked for until it has room.
	w.Stream("done", "back to back")                 // An output has more than one word.
	coverResets(w)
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
