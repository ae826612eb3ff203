package modules

import (
	"cmp"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

func instructionFetch(d *dut) {
	const (
		ahead = 8 // instructions
		words = program.InstructionWords
	)
	type fetched struct {
		words [words]uint64
		cause program.Cause
	}
	type run struct {
		code                   span
		asked, received, taken uint64 // words, from the program's start
		arriving               fetched
		checking               [3]*fetched // the stages between an instruction's last word and the queue
		finished, outside      bool        // what was so a cycle ago
		awake                  bool        // this is not the first cycle
		queued                 queue[fetched]
	}
	var f run
	var size uint64
	cycle := func() {
		code, count := f.code, uint64(0)
		if d.reset { // The next program is short or has a high bit in its count, and the memory may end inside it.
			count = d.rng.Uint64N(14) + bench.Bit(d.oneIn(2))<<(20+d.rng.IntN(12))
			code.start = d.number(32)
			code.end = code.start + words*count
			size = []uint64{1<<32 - 1, 1<<32 - 1, d.near(code.start+d.rng.Uint64N(20), 32)}[d.rng.IntN(3)]
			d.set("start_i", code.start)
			d.set("count_i", count)
			d.set("size_i", size)
		}

		next, asking := f.code.start+f.taken, f.code.start+f.asked
		asks := !d.reset && f.awake && f.asked-f.taken < ahead*words && asking < min(f.code.end, size)
		d.wantBits("read_req_valid_o", asks)
		d.want("read_req_addr_o", asking)
		d.want("out_addr_o", next)
		offers := f.queued.valid && f.queued.head.cause == 0
		if d.wantBits("out_valid_o", offers); offers {
			d.want("out_data_o", f.queued.head.words[:]...)
		}
		ended := true
		switch {
		case f.finished:
			d.want("cause_o", 0)
		case f.outside:
			d.want("cause_o", uint64(program.BadAddress))
		case f.queued.valid && !offers:
			d.want("cause_o", uint64(f.queued.head.cause))
		default:
			ended = false
		}
		d.wantBits("ended_o", ended)

		taken := d.flag("out_ready_i") && offers
		f.finished, f.outside, f.awake = f.awake && next == f.code.end, f.awake && next+words > size, true
		f.queued.step(f.checking[2] != nil, *cmp.Or(f.checking[2], &fetched{}), taken)
		f.taken, f.checking = f.taken+words*bench.Bit(taken), [3]*fetched{nil, f.checking[0], f.checking[1]}
		d.junk("read_rsp_data_i")
		arrives := d.setBit("read_rsp_valid_i", f.received < f.asked && d.chance("respond"))
		refused := d.setBit("read_rsp_error_i", d.chance("refuse") && (!arrives || d.oneIn(20)))
		if word := f.received % words; arrives {
			if word == 0 {
				f.arriving = fetched{cause: 1}
				for try := 0; try < 8 && f.arriving.cause != 0; try++ { // mostly one that may run
					f.arriving.words = smallSizes.anyInstruction(d, size).Encode()
					f.arriving.words[0] ^= bench.Bit(d.oneIn(8)) << d.rng.IntN(32)
					if f.arriving.cause = smallSizes.cause(f.arriving.words, size, f.code); d.chance("spoil") && d.oneIn(4) {
						break
					}
				}
			}
			if d.set("read_rsp_data_i", f.arriving.words[word]); refused {
				f.arriving.cause = program.BusError
			}
			if f.received++; word == words-1 {
				f.checking[0] = new(f.arriving)
			}
		}
		if f.asked += bench.Bit(d.flag("read_req_ready_i") && asks); d.reset {
			f = run{code: code}
		}
	}
	d.random(100, 30, cycle)
	for range 12 {
		d.step(true, cycle)
		d.steady(35, cycle, "out_ready_i", "refuse", "spoil") // It reads as far ahead as it may.
		d.steady(25, cycle, "refuse", "spoil")
	}
}
