package unit

import (
	"github.com/toroid-hdl/toroid/scoreboards"
	"github.com/toroid-hdl/toroid/tb"
)

// A Board checks a unit's outputs, in order.
type Board = scoreboards.InOrder[[]uint64]

// NewBoard returns a board whose failures call an output's words by the name
// element, and which waits the given number of cycles for each output.
func NewBoard(s *tb.Sim, domain tb.Domain, element string, patience int) *Board {
	return scoreboards.NewInOrder(s, scoreboards.Options[[]uint64]{
		Name: "output", Element: element, Domain: domain, Patience: patience,
	})
}

// Patience returns the cycles to wait for an output of a unit with this latency. They are enough for any stalls that the specs make.
func Patience(latency int) int { return 1000 + 40*latency }

// Measured records a count as a metric, and fails unless it is the wanted one.
func Measured(s *tb.Sim, metric string, got, want int) {
	s.Metric(metric, float64(got))
	if got != want {
		s.Failf("%s is wrong\nwant %d\ngot  %d", metric, want, got)
	}
	s.Checked(1)
}
