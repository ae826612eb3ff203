package runner

import (
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
)

// Survey lists what each selected spec simulates, without simulating it.
func Survey(ctx context.Context, options Options) ([]wire.Use, error) {
	var uses []wire.Use
	options.Progress, options.survey = io.Discard, func(u wire.Use) { uses = append(uses, u) }
	record := Run(ctx, options)
	if stop := StopOf(ctx); stop != "" {
		return nil, stop
	}
	faults := record.Errors
	for _, s := range record.Specs {
		if s.State == results.Failed { // a Go test that may have ended before it named its designs
			faults = append(faults, s.Title()+": "+s.Message)
		}
	}
	if len(faults) > 0 {
		return nil, errors.New(strings.Join(faults, "\n"))
	}
	return uses, nil
}

// isIdle reports whether an earlier survey found no selected spec in an entry.
func (r *run) isIdle(e entry) bool {
	return !slices.ContainsFunc(r.Surveyed, func(u wire.Use) bool {
		return u.Spec.Package == e.pkg && u.Test == e.test && r.Filter.Keeps(u.Spec.Name, u.Spec.Unit)
	})
}
