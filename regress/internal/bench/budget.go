package bench

import (
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// MemoryBudget declares a spec that bounds the bits in a design's arrays. Each budget is what the design uses, so
// raise one only on purpose.
func MemoryBudget(design tb.Design, budget int) {
	design.PortsOnly = false
	spec.It("stays within its budget of RAM and ROM", design, func(s *tb.Sim) {
		bits := arrayBits(s.Top())
		s.Metric("memory_bits", float64(bits))
		if bits == 0 || bits > budget {
			s.Failf("its arrays hold %d bits, and the budget is %d", bits, budget)
		}
		s.Checked(1)
	}, spec.On(vpi.Icarus))
}

func arrayBits(scope *tb.Scope) (bits int) {
	for _, signal := range scope.Signals() {
		bits += signal.Len() * signal.Width()
	}
	for _, inner := range scope.Scopes() {
		bits += arrayBits(inner)
	}
	return bits
}
