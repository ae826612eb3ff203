package processor

import (
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// wiringSpecs tries each port's path to the run control, and each key's size, with one instruction. Longer specs
// show the same, but a mutant meets the quickest specs first, and may run out of time before those.
func wiringSpecs(c bench.Config, it it) {
	for _, port := range []struct {
		name         string
		memory, kind int
		channel      axi.Channel
	}{{"operand", 0, narrowMulAdd, axi.R}, {"write data", 0, narrowMulAdd, axi.W}, {"bootstrapping key", 1, pbs, axi.R}, {"switching key", 2, ks, axi.R}} {
		it("times out, and is not ready, when no "+port.name+" moves", func(s *tb.Sim) {
			r := start(s, c, axi.MemoryOptions{})
			d := r.draft()
			d.chain(port.kind)
			r.load(d.image())
			r.Registers.Write32(registers.Timeout, 2)
			r.memories()[port.memory].SetPace(func() bool { return false }, port.channel)
			r.Start()
			r.abandons(program.Timeout, 0)
			Expect(r.read(registers.Status)&registers.Ready).To(BeZero(), "READY")
			r.reset()
		})
	}

	it("knows where each key ends", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		for _, kind := range []int{pbs, ks} {
			d := r.draft()
			in, at := d.fresh(kind), d.place(program.InstructionWords)
			size := map[int]uint32{pbs: d.bootstrapSize, ks: d.switchSize}[kind]
			in.Key = d.placeKey(size)
			words := in.Encode()
			copy(d.memory[at:], words[:])
			r.refuses(program.Image{Params: c.Params, Memory: d.memory[:in.Key+size-1], Start: at, Count: 1}, program.BadAddress, 0)
		}
	})
}
