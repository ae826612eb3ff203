package harness

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// sendUse tells the runner which design a spec simulates.
func sendUse(name string, design tb.Design, traits Traits) {
	use, err := survey(design, traits.Simulators)
	if err != nil {
		wire.Send(wire.Event{Fault: fmt.Sprintf("spec %q: %v", name, err)})
		return
	}
	use.Spec, use.Simulators = traits.Record(name, ""), traits.Simulators
	wire.Send(wire.Event{Use: &use})
}

// surveyed holds a wire.Use for each design, since many specs share one.
var surveyed sync.Map

// survey returns the part of a use that depends only on the design and its simulators.
func survey(design tb.Design, simulators []vpi.Simulator) (wire.Use, error) {
	job, key := wire.Assigned(), fmt.Sprintf("%#v", design)
	if job.Inspect != nil {
		key += fmt.Sprint(simulators)
	}
	if known, ok := surveyed.Load(key); ok {
		return known.(wire.Use), nil
	}
	files, err := design.Files()
	if err != nil {
		return wire.Use{}, err
	}
	use := wire.Use{
		Top: design.Top, Parameters: fmt.Sprint(design.Parameters, design.Defines), Files: files,
		Lint: lint(design, job.Lint),
	}
	if use.Inputs, err = inputsOf(design); err != nil {
		return wire.Use{}, err
	}
	if job.Inspect != nil {
		use.Inspection = inspect(design, use.Inputs, simulators, job.Inspect)
	}
	surveyed.Store(key, use)
	return use, nil
}

// lint checks a design with Verilator's flags. With none it returns nil.
func lint(design tb.Design, flags []string) *wire.Lint {
	if len(flags) == 0 {
		return nil
	}
	result := &wire.Lint{}
	err := design.Lint(context.Background(), flags...)
	if refusal, ok := errors.AsType[*vpi.BuildError](err); ok {
		result.Findings = refusal.Output
	} else if err != nil {
		result.Fault = err.Error()
	}
	return result
}
