package wire

// Mutation is a worker's part in a mutation run. The mutant itself is in the job's Overlay.
type Mutation struct {
	// Longest is the simulated time, in femtoseconds, that the worker's longest simulation
	// takes on the unmutated design; or 0 when that design is the one under test.
	Longest int64
	// Cache, if not empty, is the build cache to use in place of the usual one.
	Cache string
}

// LongestMetric is where such a worker reports a spec's longest simulation, in femtoseconds.
const LongestMetric = "longest_fs"
