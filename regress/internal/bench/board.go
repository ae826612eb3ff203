package bench

import (
	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/tb"
)

// Stated returns one of the design's own constants, such as Latency.
func Stated(s *tb.Sim, name string) int { return int(s.Signal(name).Uint()) }

// Measured records a count as a metric, and fails unless it is the wanted one.
func Measured(s *tb.Sim, metric string, got, want int) { unit.Measured(s, metric, got, want) }
