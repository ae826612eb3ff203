package wire

import "time"

// Mutation is a worker's part in a mutation run. The mutant itself is in the job's Overlay.
type Mutation struct {
	// Longest is the simulated time, in femtoseconds, that the worker's longest simulation
	// takes on the unmutated design; or 0 when that design is the one under test.
	Longest int64
	// Cache, if not empty, is the build cache to use in place of the usual one.
	Cache string
	// Compare, if not nil, has each spec compare its design with a mutant, in place of its own work.
	Compare *Change
}

// Change is a mutant, as the two texts of a file.
type Change struct {
	File, Before, After string
	Deadline            time.Time
}

// LongestMetric is where such a worker reports a spec's longest simulation, in femtoseconds.
const LongestMetric = "longest_fs"
