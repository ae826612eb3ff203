package processor

import (
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// batchSpecs says how instructions are grouped. A batch reads its key once.
func batchSpecs(c bench.Config, it it) {
	near := axi.MemoryOptions{Latency: 5}

	for name, order := range map[string][]int{"PBS, KS": {narrowMulAdd, pbs, ks}, "KS, PBS": {wideMulAdd, ks, pbs}} {
		it("fills batches from chains of MULADD, "+name, func(s *tb.Sim) {
			r := start(s, c, near)
			d := r.draft()
			gate := d.chain(pbs)[0] // holds every chain until all are in the window
			members := min(r.batch, (r.window-1)/len(order))
			for range members {
				chain := d.chain(order...)
				chain[0].Y = gate.Out
				d.code[len(d.code)-len(order)] = chain[0].Encode()
			}
			report := r.run(d.image())
			bench.Measured(s, "pbs_batches", report.PBSBatches, 2)
			bench.Measured(s, "ks_batches", report.KSBatches, 1)
		})
	}

	it("sorts instructions into batches by their keys", func(s *tb.Sim) {
		r := start(s, c, near)
		d := r.draft()
		keys := [2][2]uint32{{d.bootstrapKey, d.placeKey(d.bootstrapSize)}, {d.switchKey, d.placeKey(d.switchSize)}}
		for i := range 12 {
			in := d.fresh(i % 2)
			in.Key = keys[i%2][i/2%2]
			d.add(in)
		}
		bootstrap, switching := r.countBytes("m_axi_bsk"), r.countBytes("m_axi_ksk")
		report := r.run(d.image())
		Expect([]int{report.PBSBatches, report.KSBatches}).To(Equal([]int{2, 2}), "batches")
		Expect([]uint64{report.BootstrapKeyBytes, report.SwitchKeyBytes}).To(Equal([]uint64{*bootstrap, *switching}), "bytes of keys read")
	}, counted)

	it("does not take operands that only touch for a hazard", func(s *tb.Sim) {
		r := start(s, c, near)
		d := r.draft()
		for _, kind := range []int{pbs, ks} {
			first, second := d.fresh(kind), d.fresh(kind)
			of := func(in *program.Instruction, i int) operand { return d.operands(in)[i] }
			for _, o := range []operand{of(&first, 1), of(&second, 0), of(&first, 0), of(&second, 1)} {
				*o.address = d.place(o.words)
			}
			d.add(first, second)
		}
		report := r.run(d.image())
		Expect([]int{report.PBSBatches, report.KSBatches}).To(Equal([]int{1, 1}), "batches")
	})

	it("overlaps key switches with bootstraps", func(s *tb.Sim) {
		r := start(s, c, near)
		cycles := func(kinds ...int) uint64 {
			d := r.draft()
			for _, kind := range kinds {
				d.chain(kind)
			}
			return r.run(d.image()).Cycles
		}
		Expect(cycles(pbs, ks)).To(BeNumerically("<", cycles(pbs)+cycles(ks)/2), "cycles for both")
	})

	it("gathers the key switches of a batch of bootstraps into one batch", func(s *tb.Sim) {
		r := start(s, c, near)
		d := r.draft()
		pairs := min(r.batch+2, r.window/2)
		batches := 1 + (pairs-1)/r.batch
		for range pairs {
			d.chain(pbs, ks)
		}
		report := r.run(d.image())
		Expect([]int{report.PBSBatches, report.KSBatches}).To(Equal([]int{batches, batches}), "batches")
		Expect(report.PBSBusy).To(And(BeNumerically(">", pairs*r.pairCycles()), BeNumerically("<", report.Cycles)), "pbs's cycles")
	}, counted)
}

// countBytes counts what is read through a port from now on.
func (r *rig) countBytes(prefix string) *uint64 {
	bytes := new(uint64)
	axi.NewMonitor(r.sim, axi.Bind(r.sim, r.domain, prefix), func(t axi.Transaction) { *bytes += uint64(len(t.Data)) })
	return bytes
}
