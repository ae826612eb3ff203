package processor

import (
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/regress/internal/figures"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// scheduleSpecs has a program for each rule on when a partial batch goes. The rules change no
// result, so it pins the batches and the cycles of the least set.
func scheduleSpecs(c bench.Config, it it) {
	// fill adds a chain that waits for an instruction, and overfills the window.
	fill := func(r *rig, d *draft, after uint32) {
		in := d.fresh(narrowMulAdd)
		in.X = after
		for range r.window {
			d.add(in)
		}
	}
	for _, run := range []struct {
		name       string
		write      func(*rig, *draft)
		pbsBatches int
	}{
		{"holds a bootstrap for one that a key switch will feed", func(_ *rig, d *draft) {
			d.chain(pbs)
			d.chain(wideMulAdd, ks, pbs)
		}, 1},
		{"starts the last bootstraps while keyswitch is still busy", func(_ *rig, d *draft) {
			d.chain(wideMulAdd, ks, narrowMulAdd)
			d.chain(pbs)
		}, 1},
		{"starts a partial batch that a full window waits for, once keyswitch is idle", func(r *rig, d *draft) {
			first := d.chain(pbs)[0]
			d.chain(wideMulAdd, wideMulAdd, wideMulAdd, wideMulAdd, ks, pbs)
			fill(r, d, first.Out)
		}, 1},
		{"holds a partial batch while an earlier one will make room in the window", func(r *rig, d *draft) {
			first := d.chain(pbs)[0]
			d.bootstrapKey = d.placeKey(d.bootstrapSize)
			second := d.chain(pbs)[0]
			third := d.fresh(pbs)
			third.X = first.Out
			d.add(third)
			fill(r, d, second.Out)
		}, 2},
	} {
		it(run.name, func(s *tb.Sim) {
			r := start(s, c, axi.MemoryOptions{Latency: 8})
			d := r.draft()
			run.write(r, d)
			report := r.run(d.image())
			bench.Measured(s, "pbs_batches", report.PBSBatches, run.pbsBatches)
			figures.Keep(s, "cycles", int(report.Cycles))
			s.Checked(1)
		})
	}
}
