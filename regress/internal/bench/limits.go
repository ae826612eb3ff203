package bench

import (
	"context"
	"errors"
	"maps"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// Small is the least set at which loading hides behind rotation. Icarus runs several batches of it in a second.
func Small() Config { return Custom(8, 2, 1, 23, 1, 4, refmodel.RotateLast, spec.Smoke) }

// Limit declares a spec on one guard of a design's parameters. The design must
// elaborate with each legal change, and stop with message at each illegal one.
func Limit(design tb.Design, message string, legal, illegal []Parameters) {
	spec.It("insists that "+strings.ReplaceAll(message, "_", " "), design, func(s *tb.Sim) {
		for _, change := range legal {
			if err := elaborate(design, change); err != nil {
				s.Failf("it refuses %v\n%v", change, err)
			}
		}
		for _, change := range illegal {
			refusal, ok := errors.AsType[*vpi.BuildError](elaborate(design, change))
			if !ok || !strings.Contains(refusal.Output, message) {
				s.Failf("it does not refuse %v with %s\ngot  %v", change, message, refusal)
			}
		}
		s.Checked(len(legal) + len(illegal))
	}, spec.On(vpi.Icarus))
}

func elaborate(design tb.Design, change Parameters) error {
	parameters := Parameters{}
	maps.Copy(parameters, design.Parameters)
	maps.Copy(parameters, change)
	design.Parameters = parameters
	if job := wire.Assigned(); job != nil {
		design.Overlay = job.Overlay
	}
	_, err := vpi.Build(context.Background(), vpi.Icarus, design, vpi.BuildOptions{})
	return err
}

// Each returns one change of a parameter for each value.
func Each(name string, values ...int) []Parameters {
	var changes []Parameters
	for _, value := range values {
		changes = append(changes, Parameters{name: value})
	}
	return changes
}
