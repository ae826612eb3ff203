package results

// Comparison is what a worker has found of a design and its mutant. Its spec passes if they are proved equivalent.
type Comparison struct {
	Engines []string
	// Reset is the port that the proof needs to be active in the first cycle, if any.
	Reset string
	// Built says that the change is in code which one of the worker's designs has, and Parameterized that it is in a
	// package, a header or a module with parameters.
	Built, Parameterized bool
	// Input is nil unless a simulator has shown that it sets the two apart.
	Input *Input
}

// Input is a run from power-up. Words are in hexadecimal.
type Input struct {
	Registers map[string]string   `json:"registers,omitempty"`
	Cycles    []map[string]string `json:"cycles"`
}
