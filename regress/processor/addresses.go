package processor

import (
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// beforePage pads a draft until it ends just before a page of 4 KB, and returns that page's address.
func (d *draft) beforePage() uint32 {
	d.place(-(d.end() + 2) % program.KeyAlignment)
	return d.end() + 2
}

// powerSpec puts each power of two of a word address, and of a byte address, inside either key, inside the operands
// that carry a dependence, and inside the program. The set's keys must be longer than a page.
func powerSpec(c bench.Config, it it) {
	it("runs with its keys, operands and program across each power of two", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		d := r.draft()
		marks := []uint32{d.bootstrapKey + program.KeyAlignment, d.switchKey + program.KeyAlignment}
		extract, convert, scale := d.fresh(pbs), d.fresh(ks), d.fresh(narrowMulAdd)
		marks = append(marks, d.beforePage())
		extract.Out = d.place(d.wide)
		convert.X, scale.Y = extract.Out, convert.Out
		d.add(extract, convert, scale)
		marks = append(marks, d.beforePage())
		for power := uint64(1 << 32); power >= uint64(d.end()); power /= 2 {
			for i, mark := range marks {
				r.base = power<<[]int{3, 31}[i%2] - 8*uint64(mark)
				r.load(d.image())
				r.move(power - uint64(mark))
				r.Start()
				r.check()
			}
		}
	})
}
