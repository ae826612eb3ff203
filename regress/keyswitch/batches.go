package keyswitch

import (
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// batchSpecs says when a batch closes, if it has room for three commands or more.
func batchSpecs(c bench.Config) {
	it := func(text string, body func(r *rig, k key)) {
		spec.It(text, design(c), func(s *tb.Sim) {
			r := start(s, c)
			r.Flush.SetBool(false)
			body(r, r.randomKey())
		})
	}

	it("closes a full batch without a flush, across gaps", func(r *rig, k key) {
		r.Commands.SetPace(stream.Bursts(r.Rand, 2, 3))
		r.switchKeys(k, r.random(2*r.Batch, true)...)
		r.drain(2)
	})

	it("holds a partial batch until a flush, and ignores a flush before it", func(r *rig, k key) {
		for size := 1; size <= 2; size++ {
			r.PulseFlush()
			for range size {
				r.switchKeys(k, r.random(1, true)...)
				r.Domain.Cycles(2 * r.words(true))
			}
			Expect(r.Reads.Words).To(Equal(size*(size+1)/2*r.words(true)), "words loaded before the flush")
			r.PulseFlush()
			r.drain(size)
		}
	})

	it("remembers a flush of one cycle that comes with a command", func(r *rig, k key) {
		for size := 1; size <= 2; size++ {
			r.Domain.Cycles(1) // so that the first command is offered at once
			r.switchKeys(k, r.random(size, true)...)
			r.PulseFlush()
			r.drain(size)
		}
	})

	it("forgets a flush that a reset catches, though a command follows at once", func(r *rig, k key) {
		valid := r.Sim.Signal("cmd_valid_i") // The driver would leave a gap after the reset.
		r.Domain.Cycles(1)
		r.put(command{x: r.operand(r.random(1, true)[0]), key: k.address})
		valid.SetBool(true)
		r.Flush.SetBool(true)
		r.Domain.Cycles(1)
		r.Domain.ApplyReset(1)
		r.Flush.SetBool(false)
		r.Domain.Cycles(1)
		valid.SetBool(false)
		r.Domain.Cycles(2 * r.words(true))
		Expect(r.Reads.Words).To(Equal(r.words(true)), "words loaded")
		r.Reset()
		r.switchKeys(k, r.random(r.Batch, true)...)
		r.drain(1)
	})

	it("closes a batch when the key changes", func(r *rig, k key) {
		keys := []key{k, r.randomKey()}
		for i, size := range []int{1, 2, r.Batch + 1, r.Batch} {
			r.switchKeys(keys[i%2], r.random(size, true)...)
		}
		r.drain(5)
	})

	it("closes a batch for a MulAdd, which runs alone without a flush", func(r *rig, k key) {
		for size := range 3 {
			r.switchKeys(k, r.random(size, true)...)
			r.randomMulAdd(size == 1)
		}
		r.drain(2)
	})

	it("writes an output over the input of a later member of its batch", func(r *rig, k key) {
		inputs := r.random(r.Batch, true)
		r.place = placement{Over: overX}
		next := r.operand(inputs[0])
		for i, x := range inputs {
			c := command{x: next, key: k.address, output: r.operand(inputs[(i+1)%len(inputs)])}
			r.submit(c, r.switched(x, k))
			next = c.output
		}
		r.drain(1)
	})
}
