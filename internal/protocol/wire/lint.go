package wire

// Lint is what Verilator's lint says of a design.
type Lint struct {
	Findings string // its output, if it has any warning or error
	Fault    string // why it could not run
}
