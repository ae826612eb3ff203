package station

import (
	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/regress/internal/memory"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// Timing lets every stream of a station pause, and flush_i too, in runs of up to four transactions.
func Timing(horizon int) unit.Timing {
	return unit.Timing{
		Streams: []string{"cmd", "flush", "done", "read_req", "read_rsp", "key_req", "key_rsp", "write_req", "write_rsp"},
		Horizon: horizon, Most: 4,
	}
}

// Play runs transactions with such timing. It calls send to submit each one's commands.
func Play[C, T any](r *Station[C], run []unit.Transaction[T], send func(T)) {
	streams := map[string]func(stream.Pace){"cmd": r.Commands.SetPace, "done": r.Done.SetPace, "flush": r.PaceFlush}
	for name, port := range map[string]*memory.Port{"read": r.Reads, "key": r.Keys, "write": r.Writes} {
		streams[name+"_req"] = func(pace stream.Pace) { port.RequestPace = pace }
		streams[name+"_rsp"] = func(pace stream.Pace) { port.ResponsePace = pace }
	}
	unit.Player[T]{
		Domain: r.Domain, Streams: streams, Send: send, Taken: r.Commands.Drain, Patience: r.patience, Reset: r.Reset, Drain: r.Board.Drain,
	}.Play(r.Sim, run)
}

// PaceFlush holds flush_i high but in the pace's pauses.
func (r *Station[C]) PaceFlush(pace stream.Pace) {
	r.Sim.Start("flush", func() {
		for {
			r.Flush.SetBool(pace())
			r.Domain.Cycles(1)
		}
	})
}
