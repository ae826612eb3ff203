package execute

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/vpi"
)

const (
	maxLanes   = 32
	maxLatency = 10_000
)

// An Engine is what runs a program.
type Engine struct {
	// Simulator is "" for the instruction-level model.
	Simulator vpi.Simulator
	// Lanes is the processor's T, and Latency its memory's, in cycles.
	Lanes, Latency int
}

func (e Engine) check(p refmodel.Params) error {
	if most := min(maxLanes, p.Degree()/2); e.Lanes < 2 || e.Lanes > most || e.Lanes&(e.Lanes-1) != 0 {
		return fmt.Errorf("--lanes is %d, want a power of two from 2 to %d", e.Lanes, most)
	}
	if e.Latency < 1 || e.Latency > maxLatency {
		return fmt.Errorf("--latency is %d, want 1 to %d", e.Latency, maxLatency)
	}
	return nil
}

// run changes the image's memory, and returns the lines of its report.
func (e Engine) run(ctx context.Context, image program.Image, show io.Writer) (string, error) {
	if e.Simulator != "" {
		return "", errors.New("this build has no simulated processor: use --engine model")
	}
	progress := startProgress(show, fmt.Sprintf("running on the model, at %v", image.Params), int(image.Count))
	defer progress.close()
	err := program.Interpret(ctx, image, func(finished int) { progress.update(finished, "") })
	return "cycles and utilisation: not counted by the model\n", err
}
