package wire

import "time"

// Fuzz is a worker's part in fuzzing.
type Fuzz struct {
	// Title is the property to run. With none, the worker sends a Target for
	// each selected property, and runs none of them.
	Title string
	For   time.Duration // once the model is built
	// Stream keeps apart the randomness of workers that share a property.
	Stream int
	// Replay is the path of a saved case to run, in place of a search.
	Replay string
}

// Progress says how far a worker's search has come.
type Progress struct {
	Doing   string
	Seconds float64 // of searching
	Trials  int
	Points  int    // of coverage, reached
	Kept    int    // inputs
	Saved   string // the path of the failing case, once there is one
}

// Metrics returns the figures for a result.
func (p Progress) Metrics() map[string]float64 {
	return map[string]float64{"search_seconds": p.Seconds, "points_covered": float64(p.Points), "inputs_kept": float64(p.Kept)}
}
