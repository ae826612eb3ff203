package processor

import (
	"math"
	"slices"

	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// refuses runs an image, which must halt at an instruction, on the model too.
func (r *rig) refuses(image program.Image, cause program.Cause, index int) {
	r.run(image)
	r.sameFault(&program.Fault{Cause: cause, Index: index}, r.wantFault)
	Expect(r.read(registers.FaultAddress)).To(Equal(int(image.Start)+program.InstructionWords*index), "the instruction's address")
}

// refusalSpecs says that an instruction that may not run halts the processor just before it.
func refusalSpecs(c bench.Config, it it) {
	it("halts at an unknown opcode, after all earlier instructions and before any later one", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{Latency: 3})
		d := r.draft()
		d.chain(pbs, ks, narrowMulAdd)
		for range 20 {
			d.add(d.fresh(wideMulAdd))
		}
		d.code[4][0] ^= 0x80
		r.refuses(d.image(), program.BadInstruction, 4)
		r.recovers()
	})

	it("halts at each wrong bit of an opcode, and each bit that must be 0", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		d, refused := r.draft(), 0
		for kind := range wideMulAdd {
			good := d.fresh(kind).Encode()
			for bit := range 64 * len(good) {
				bad := good
				bad[bit/64] ^= 1 << (bit % 64)
				// Of a field of 32 bits, the ends stand for the rest.
				if _, err := program.Decode(c.Params, bad); err != nil && (bit < 32 || bit%32 == 0 || bit%32 == 31) && (kind == pbs || bit > 7 && bit < 18 || bit > 30) {
					d.code, refused = append(d.code[:0], bad), refused+1
					r.refuses(d.image(), program.BadInstruction, 0)
				}
			}
		}
		Expect(refused).To(BeNumerically(">", 40), "instructions tried")
	}, counted)

	it("takes the largest index and factor, and halts at the next", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		d := r.draft()
		extract, scale := d.fresh(pbs), d.fresh(narrowMulAdd)
		extract.Index, scale.Factor = c.Degree()-1, refmodel.ReduceInt(-1)
		d.add(scale, scale)
		d.code[1][2]++
		r.refuses(d.image(), program.BadInstruction, 1)
		d.code = nil
		d.add(extract)
		extract.Index++
		d.add(extract)
		r.refuses(d.image(), program.BadInstruction, 1)
	})

	it("takes each operand at the end of memory, and halts if it goes further or wraps", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		for kind := range kinds {
			sample := r.draft().blank(kind)
			for i := range sizesOf(c.Params).operands(&sample) {
				d := r.draft()
				in, start := d.fresh(kind), d.place(program.InstructionWords)
				o := d.operands(&in)[i]
				*o.address = d.placeKey(o.words)
				image := func(size uint32) program.Image {
					words := in.Encode()
					copy(d.memory[start:], words[:])
					return program.Image{Params: c.Params, Memory: d.memory[:size], Start: start, Count: 1}
				}
				size := *o.address + o.words
				Expect(r.run(image(size)).Finished).To(Equal(1), "instructions finished")
				r.refuses(image(size-1), program.BadAddress, 0)
				if *o.address = math.MaxUint32; o.name == "key" {
					*o.address -= program.KeyAlignment - 1
				}
				r.refuses(image(size), program.BadAddress, 0)
			}
		}
	}, long)

	it("halts at a key that is not aligned", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		for _, offset := range []uint32{1, program.KeyAlignment / 2} {
			for _, kind := range []int{pbs, ks} {
				d := r.draft()
				in := d.fresh(kind)
				in.Key += offset
				d.place(program.KeyAlignment)
				d.add(in)
				r.refuses(d.image(), program.BadAddress, 0)
			}
		}
	})

	it("writes next to the program, and halts at an output that touches it", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		for _, after := range []bool{false, true} {
			d := r.draft()
			beside, on := d.fresh(narrowMulAdd), d.fresh(narrowMulAdd)
			if beside.Out, on.Out = d.end()-d.narrow, d.end()-d.narrow+1; after {
				beside.Out, on.Out = d.end()+2*program.InstructionWords, d.end()+2*program.InstructionWords-1
			}
			d.add(beside, on)
			image := d.image()
			image.Memory = append(image.Memory, make([]uint64, d.narrow)...)
			r.refuses(image, program.BadAddress, 1)
		}
	})

	it("halts where the program leaves the memory", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		d := r.draft()
		d.chain(narrowMulAdd, narrowMulAdd)
		axi.NewMonitor(s, axi.Bind(s, r.domain, "m_axi_data"), func(t axi.Transaction) {
			Expect(t.Response).To(Equal(axi.OKAY), "%v left the memory", t)
		})
		for cut := range program.InstructionWords {
			image := d.image()
			image.Memory = slices.Clip(image.Memory[:len(image.Memory)-1-cut])
			r.refuses(image, program.BadAddress, 1)
		}
		image := d.image()
		image.Count = math.MaxUint32
		r.refuses(image, program.BadAddress, 2)
		image.Start = math.MaxUint32
		r.refuses(image, program.BadAddress, 0)
	}, counted)
}
