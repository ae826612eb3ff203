package vpi

import (
	"context"

	"github.com/toroid-hdl/toroid/internal/sim/matrix"
)

// Elaboration is a design as one simulator sees it, after its preprocessor and its elaboration.
type Elaboration struct {
	// Digest is equal for two designs only if the simulator makes the same program of them.
	// It leaves out the modules that the top module does not contain.
	Digest string
	// Opens holds the names that the program gives to $readmemh, $readmemb and $fopen.
	Opens []string
	// Unknown is empty if Opens is complete. Otherwise it says what the design does
	// to make that uncertain, such as "builds a file's name as it runs".
	Unknown string
}

// Elaborate has a simulator read the design. It neither simulates it nor compiles its C++. Results are cached, as builds are.
func (d Design) Elaborate(ctx context.Context, simulator Simulator) (Elaboration, error) {
	b, err := simulator.backend()
	if err != nil {
		return Elaboration{}, err
	}
	_, stage, err := d.gather()
	if err != nil {
		return Elaboration{}, err
	}
	version, err := b.version()
	if err != nil {
		return Elaboration{}, err
	}
	var e Elaboration
	r, err := (&recipe{design: &d, stage: stage}).adapted(ctx, simulator, b)
	if err == nil {
		e, err = b.elaboration(ctx, r)
	}
	if err != nil {
		return Elaboration{}, d.refused(simulator, stage, err)
	}
	if !matrix.Covers(string(simulator), version) && stage.MayOpenFiles() { // it may spell the calls in a new way
		e.Unknown = "may open files, and Toroid is not tested with this release of " + string(simulator)
	}
	return e, nil
}
