package blindrotate

import (
	. "github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// This spec reaches, with any seed, the amounts that the others reach only by chance.
var _ = Describe("blind_rotate", func() {
	c := bench.Toy()
	c.Describe(func() {
		design := design(c)
		spec.It("turns by every corner amount", design, func(s *tb.Sim) {
			r := start(s, c)
			beats := c.Degree() / c.Lanes
			amounts, jobs := append(bench.CornerRotations(c), c.Degree()+beats), r.jobs(r.batch)
			for i, j := range jobs {
				for step := range j.Mask {
					j.Mask[step] = amounts[(i*len(j.Mask)+step)%len(amounts)]
				}
			}
			r.send(jobs)
			r.out.Drain()
		}, spec.On(vpi.Verilator))
	})
})
