package keyswitch

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

var _ = Describe("keyswitch", func() {
	bench.PartSpec("keyswitch", "span_counter", "counts across each bit, and wraps", func(p bench.Part) {
		last := uint64(1)<<(p.Shape["Width"]-1) + 1
		p.Signal("last_i").Set(last)
		p.CountsTo(last)
	}, bench.Shape{"Width": 17})

	bench.PartSpec("keyswitch", "address_run", "steps across each bit, and ends at its last address", runsToItsEnd,
		bench.Shape{"AddrWidth": 64, "Count": 1<<31 - 1, "Stride": 1 << 30}, bench.Shape{"AddrWidth": 31, "Count": 1<<31 - 1, "Stride": 1})
})

func runsToItsEnd(p bench.Part) {
	const base = 1
	stride, last := uint64(p.Shape["Stride"]), uint64(p.Shape["Count"]-1)
	p.Signal("base_addr_i").Set(base)
	p.Signal("base_valid_i").Set(1)
	for _, step := range bench.Landmarks(last) {
		p.Jump("offset_q", step*stride)
		p.Signal("out_ready_i").Set(1)
		for range 2 {
			p.Domain.Cycles(1)
			p.Expect("out_addr_o", base+step*stride)
			p.Expect("base_ready_o", bench.Bit(step == last))
			step = (step + 1) % (last + 1)
		}
		p.Signal("out_ready_i").Set(0)
	}
}
