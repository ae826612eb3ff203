package keyswitch

import (
	"math"

	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
)

var _ = Describe("keyswitch", func() {
	bench.PartSpec("keyswitch", "span_counter", "counts across each bit, and wraps", func(p bench.Part) {
		last := uint64(1)<<(p.Shape["Width"]-1) + 1
		p.Signal("last_i").Set(last)
		p.CountsTo(last)
	}, bench.Shape{"Width": 17})

	bench.PartSpec("keyswitch", "address_run", "steps across each bit, and ends at its last address", runsToItsEnd,
		bench.Shape{"AddrWidth": 64, "Count": 1<<31 - 1, "Stride": 1 << 30}, bench.Shape{"AddrWidth": 31, "Count": 1<<31 - 1, "Stride": 1})

	bench.PartSpec("keyswitch", "digit_product", "is right at every digit, and at the greatest and least sums", multipliesDigits,
		bench.Shape{"Terms": 1, "BaseLog": 1}, bench.Shape{"Terms": 16, "BaseLog": 2}, bench.Shape{"Terms": 3, "BaseLog": 5},
		bench.Shape{"Terms": 4, "BaseLog": 8}, bench.Shape{"Terms": 8, "BaseLog": 4, "Native": 1}, bench.Shape{"Terms": 3, "BaseLog": 7, "Native": 1})
	Describe("part digit_product", spec.Unit("keyswitch"), spec.Tier(spec.Merge), func() {
		bench.Limit(bench.Design("digit_product", nil), "BaseLog_must_be_from_1_to_8", bench.Each("BaseLog", 1, 8), bench.Each("BaseLog", 0, 9))
	})
})

func multipliesDigits(p bench.Part) {
	terms, half, rng := p.Shape["Terms"], int64(1)<<(p.Shape["BaseLog"]-1), p.Rand("operands")
	board := unit.NewBoard(p.Sim, p.Domain, "sum", 1000)
	stream.NewMonitor(p.Sim, stream.Bind(p.Sim, p.Domain, "out"), func() []uint64 { return p.Signal("out_data_o").Words(nil) }, board.Observe)
	send := func(term func() (digit int64, word uint64)) {
		m, sum := refmodel.Modulus(p.Shape["Native"]), refmodel.Element{}
		digits, words := make([]uint64, terms), make([]uint64, terms)
		for i := range terms {
			digit, word := term()
			digits[i], words[i] = m.ReduceInt(digit).Uint64(), word
			sum = m.Add(sum, m.Mul(m.ReduceInt(digit), m.Reduce(word)))
		}
		board.Expect(bench.Words(sum))
		p.Signal("in_a_i").SetWords(digits)
		p.Signal("in_b_i").SetWords(words)
		p.Signal("in_valid_i").Set(1)
		p.Domain.Cycles(1)
	}
	for digit := -half; digit <= half; digit++ {
		for _, word := range []uint64{math.MaxUint64, math.MaxUint32, math.MaxUint32 << 32, rng.Uint64()} {
			send(func() (int64, uint64) { return digit, word })
		}
	}
	for range 100 {
		send(func() (int64, uint64) { return rng.Int64N(2*half+1) - half, rng.Uint64() })
	}
	p.Signal("in_valid_i").Set(0)
	board.Drain()
}

func runsToItsEnd(p bench.Part) {
	const base = 1
	stride, last := uint64(p.Shape["Stride"]), uint64(p.Shape["Count"]-1)
	p.Signal("base_addr_i").Set(base)
	p.Signal("base_valid_i").Set(1)
	for _, step := range bench.Landmarks(last) {
		p.Jump(map[string]uint64{"offset_q": step * stride, "i_index.value_o": step, "i_index.last": bench.Bit(step == last)})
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
