package keyswitch

import (
	"fmt"

	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// quietSpec looks inside, at the registers that feed the arithmetic. Each needless change
// of one would cost power, and time in an event-driven simulator.
func quietSpec(c bench.Config) {
	whole := design(c)
	whole.PortsOnly = false
	spec.It("changes its data registers only for valid work", whole, func(s *tb.Sim) {
		r := start(s, c)
		r.Reads.ResponsePace = stream.Bursts(r.Rand, 1, 3) // The gaps carry junk.
		limits := map[string]int{"i_loader.data_o": r.words(true), "key": r.keyBeats()}
		values := map[string]map[string]bool{}
		for name := range limits {
			values[name] = map[string]bool{}
		}
		r.switchKeys(r.randomKey(), r.random(1, true)...)
		for r.Running() > 0 {
			r.Domain.Cycles(1)
			for name, seen := range values {
				seen[fmt.Sprint(s.Signal(name).Logic())] = true
			}
		}
		for name, limit := range limits {
			Expect(len(values[name])-1).To(BeNumerically("<=", limit), "values of %s after its first", name)
			s.Checked(1)
		}
	})
}
