package bench

import (
	"github.com/toroid-hdl/toroid/regress/internal/figures"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// MemoryBudget declares a spec that bounds the bits in a design's arrays. Package figures has the budget.
func MemoryBudget(design tb.Design) {
	design.PortsOnly = false
	spec.It("stays within its budget of RAM and ROM", design, func(s *tb.Sim) {
		bits := arrayBits(s.Top())
		if bits == 0 {
			s.Failf("it shows no array")
		}
		figures.Keep(s, "memory_bits", bits)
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
