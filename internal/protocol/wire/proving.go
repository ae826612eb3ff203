package wire

import "time"

// Proving holds the choices of "toroid prove".
type Proving struct {
	// Limit is the time for each proof, or 0 for the usual one.
	Limit time.Duration
	// Parameters replace those of each proof's design. The values are integers, as [math/big.Int.SetString] reads them in base 0.
	Parameters map[string]string
	// Seed is the solvers'. Other commands leave it 0, so that their proofs take the same course each time.
	Seed uint64
}
