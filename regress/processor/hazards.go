package processor

import (
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// eachEnd calls f with an instruction of each kind and a MULADD, whose output shares only the first
// or only the last word of one of its operands.
func (r *rig) eachEnd(f func(d *draft, user, writer program.Instruction, shared string)) {
	for kind := range kinds {
		sample := r.draft().blank(kind)
		for i := range sizesOf(r.config.Params).operands(&sample) {
			for _, last := range []bool{false, true} {
				d := r.draft()
				user, writer := d.fresh(kind), d.fresh(narrowMulAdd)
				o := d.operands(&user)[i]
				if writer.Out = *o.address + 1 - d.narrow; last {
					writer.Out = *o.address + o.words - 1
				}
				f(d, user, writer, o.name)
			}
		}
	}
}

// hazardSpecs says that no instruction overtakes one that it shares a word with. In each program
// the second instruction waits for the first, so that the third would overtake it if it could.
func hazardSpecs(c bench.Config, it it) {
	slow := axi.MemoryOptions{Latency: 12}

	it("holds a write back until earlier reads and writes of any of its words are done", func(s *tb.Sim) {
		r := start(s, c, slow)
		r.eachEnd(func(d *draft, user, writer program.Instruction, shared string) {
			first := d.fresh(narrowMulAdd)
			if first.Out = user.Out; shared == "output" {
				first.Out = user.X
			}
			d.add(first, user, writer)
			r.run(d.image())
		})
	}, long)

	it("holds a read back until earlier writes of any of its words are done", func(s *tb.Sim) {
		r := start(s, c, slow)
		r.eachEnd(func(d *draft, user, writer program.Instruction, shared string) {
			if shared != "output" {
				first := d.fresh(narrowMulAdd)
				writer.X = first.Out
				d.add(first, writer, user)
				r.run(d.image())
			}
		})
	}, long)

	it("lets an output overwrite any of its own operands, wholly or in part", func(s *tb.Sim) {
		r := start(s, c, slow)
		d := r.draft()
		for kind := range kinds {
			for skew := range uint32(2) {
				sample := d.blank(kind)
				for i := range d.operands(&sample)[1:] {
					in := d.fresh(kind)
					in.Out = *d.operands(&in)[1+i].address + skew
					d.add(in)
				}
			}
		}
		r.run(d.image())
	})

	it("runs a chain that is longer than its window", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		d := r.draft()
		d.chain(pbs)
		in := d.fresh(narrowMulAdd)
		in.X = in.Out
		for range 2*r.window + 3 {
			d.add(in)
		}
		d.chain(ks)
		r.run(d.image())
	}, counted)
}
