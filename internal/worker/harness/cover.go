package harness

import (
	"errors"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/tb"
)

// runCovered is runWithGomega, and adds to the result the coverage that the run asks for.
//
// Random first values would pass for toggles as they drain from a pipeline, but
// they are what shows a missing reset. So toggles are counted in a second
// simulation, from zero, once the first has passed.
func (e *Execution) runCovered(config tb.Config, body func(*tb.Sim)) (result tb.Result, err error) {
	config.Coverage, config.CoverLeaveOut, err = coverage.Planned(e.Settings.Coverage, e.Traits.Unit, e.Name)
	if err != nil {
		return result, err
	}
	if result, err = e.runWithGomega(config, body); err != nil || result.Coverage == nil {
		return result, err
	}
	record := result.Coverage
	if config.Coverage == coverage.Toggles && traits.Of(config.Simulator).CountsCode {
		config.StartAtZero = true
		again, err := e.runWithGomega(config, body)
		if failure, ok := errors.AsType[*tb.Failure](err); ok {
			failure.Message += "\nthis is the second simulation that --coverage makes, with all registers starting at 0"
		}
		if err != nil {
			return result, err
		}
		record = again.Coverage
	}
	data, err := record.Data()
	if err != nil || e.Result.Coverage == nil {
		e.Result.Coverage = data
		return result, err
	}
	return result, e.Result.Coverage.Merge(data)
}
