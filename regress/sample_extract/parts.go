package sampleextract

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/claims"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var _ = Describe("sample_extract", func() {
	bench.PartSpec("sample_extract", "occupancy", "counts up and down across each bit", countsBothWays,
		bench.Shape{"Capacity": 1}, bench.Shape{"Capacity": 1 << 30}, bench.Shape{"Capacity": 1<<31 - 3})
	bench.PartSpec("sample_extract", "fifo", "holds its depth and its registers, in order, and refuses the rest", fillsAndEmpties,
		bench.Shape{"Depth": 1}, bench.Shape{"Depth": 2}, bench.Shape{"Depth": 5}, bench.Shape{"Depth": 256},
		bench.Shape{"Depth": 1, "Registered": 1}, bench.Shape{"Depth": 5, "Registered": 1})
	bench.PartSpec("sample_extract", "ram", "gives the old word of an address that is written, unless that was ruled out", collides,
		bench.Shape{"NeverCollides": 0}, bench.Shape{"NeverCollides": 1})
	for depth := 1; depth <= 4; depth++ {
		bench.Prove("part fifo neither loses nor reorders", "fifo", bench.Parameters{"Depth": depth}, claims.Fifo, spec.Unit("sample_extract"))
	}
	bench.Prove("part fifo neither loses nor reorders", "fifo", bench.Parameters{"Depth": 3, "Registered": 1}, claims.Fifo, spec.Unit("sample_extract"))
})

func countsBothWays(p bench.Part) {
	capacity := uint64(p.Shape["Capacity"])
	for _, count := range bench.Landmarks(capacity) {
		p.Jump(map[string]uint64{"count_q": count, "empty_q": bench.Bit(count == 0), "full_q": bench.Bit(count == capacity)})
		for _, move := range [][2]bool{{true, false}, {true, true}, {false, true}, {false, true}, {false, false}} {
			add, remove := bench.Bit(move[0] && count < capacity), bench.Bit(move[1] && count > 0)
			p.Signal("add_i").Set(add)
			p.Signal("remove_i").Set(remove)
			p.Domain.Cycles(1)
			p.Expect("count_q", count)
			p.Expect("empty_o", bench.Bit(count == 0))
			p.Expect("full_o", bench.Bit(count == capacity))
			count += add - remove
		}
	}
}

func fillsAndEmpties(p bench.Part) {
	depth, rng := p.Shape["Depth"], p.Rand("data")
	var held []uint64
	run := func(offer, take func() bool) {
		for range 2*depth + 8 {
			word, offered, taken := rng.Uint64(), offer(), take()
			p.Signal("in_data_i").Set(word)
			p.Signal("in_valid_i").SetBool(offered)
			p.Signal("out_ready_i").SetBool(taken)
			p.Domain.Cycles(1)
			if len(held) == 0 {
				p.Expect("out_valid_o", 0)
			} else if p.Signal("out_valid_o").Bool() {
				p.Expect("out_data_o", held[0])
				held = held[bench.Bit(taken):]
			}
			if offered && p.Signal("in_ready_o").Bool() {
				held = append(held, word)
			}
		}
	}
	always, never, sometimes := func() bool { return true }, func() bool { return false }, func() bool { return rng.IntN(2) == 0 }
	run(sometimes, sometimes)
	run(always, never)
	bench.Measured(p.Sim, "capacity", len(held), depth+1+p.Shape["Registered"])
	run(sometimes, sometimes)
	run(never, always)
	bench.Measured(p.Sim, "left", len(held), 0)
}

func collides(p bench.Part) {
	const old = 0x1234
	p.Signal("write_i").Set(1)
	p.Signal("write_data_i").Set(old)
	p.Domain.Cycles(1)
	p.Signal("write_data_i").Set(0)
	p.Signal("read_i").Set(1)
	p.Domain.Cycles(2)
	p.Expect("read_data_o", old^-uint64(p.Shape["NeverCollides"]))
}
