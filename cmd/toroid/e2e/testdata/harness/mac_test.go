package mac

import (
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/draw"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/unit"
)

func TestMac(t *testing.T) {
	unit.Harness[[]uint64]{
		Wiring: unit.Wiring{Design: tb.Design{Top: "mac", Sources: []string{"mac.sv"}}, Clock: "ck", Reset: "clear", Latency: 3,
			In: unit.Port{Valid: "go", Ready: "take", Data: []string{"x", "y"}}, Out: unit.Port{Valid: "done", Ready: "ack", Data: []string{"z"}}},
		Model: func(in []uint64) unit.Case { return unit.Case{In: in, Want: []uint64{in[0]*in[1] + 1}} },
		Gen:   draw.Gen(func(d *draw.Source) []uint64 { return []uint64{d.Range(0, 0xffff), d.Range(0, 0xffff)} }),
	}.Specs()
	spec.Run(t, "mac")
}
