package processor

import (
	"math"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// several returns a fresh PBS with further outputs.
func (d *draft) several(further, stride int) program.Instruction {
	in := d.fresh(pbs)
	in.Further, in.Stride = further, stride
	in.Out = d.apart(d.operands(&in)[0].words)
	return in
}

// outputSpecs says that a PBS may have several outputs.
func outputSpecs(c bench.Config, it it) {
	it("gives each count of outputs, and holds back what reads the last word of the last", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{Latency: 5})
		d := r.draft()
		for further := 1; further < program.MaxOutputs; further++ {
			in, reader := d.several(further, []int{c.Degree() - 1, 0, 1}[further%3]), d.fresh(narrowMulAdd)
			reader.X = in.Out + d.operands(&in)[0].words - 1
			d.add(in, reader)
		}
		r.run(d.image())
	}, counted)

	it("halts at a stride of N, and at a last output that leaves the memory", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		d := r.draft()
		d.add(d.several(1, c.Degree()))
		r.refuses(d.image(), program.BadInstruction, 0)

		d = r.draft()
		in := d.fresh(pbs)
		in.Further, in.Out = 2, d.end()+program.InstructionWords
		d.add(in)
		image := d.image()
		image.Memory = append(image.Memory, make([]uint64, 3*d.wide-1)...)
		r.refuses(image, program.BadAddress, 0)
		image.Memory = append(image.Memory, 0)
		r.run(image)
		r.sameFault(nil, r.wantFault)
	})
}

func nativeFactorSpec(c bench.Config, it it) {
	it("takes any word as a factor", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		d := r.draft()
		for _, factor := range []uint64{refmodel.Q, math.MaxUint64} {
			in := d.fresh(narrowMulAdd)
			in.Factor = refmodel.Native.Reduce(factor)
			d.add(in)
		}
		r.run(d.image())
		r.sameFault(nil, r.wantFault)
	})
}
