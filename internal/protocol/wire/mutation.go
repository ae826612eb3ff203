package wire

// MutationVariable is set for the workers of a mutation run. It holds the
// simulated time, in femtoseconds, that their longest simulation takes on the
// unmutated design; or 0 when that design is the one under test.
const MutationVariable = "TOROID_MUTATION"

// LongestMetric is where such a worker reports a spec's longest simulation, in femtoseconds.
const LongestMetric = "longest_fs"
