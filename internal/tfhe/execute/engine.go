package execute

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/toroid-hdl/toroid/internal/sys/progress"
	"github.com/toroid-hdl/toroid/internal/tfhe/limits"
	"github.com/toroid-hdl/toroid/internal/tfhe/timing"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/program/host"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/vpi"
)

// An Engine is what runs a program.
type Engine struct {
	// Simulator is "" for the instruction-level model.
	Simulator vpi.Simulator
	// Lanes is the processor's T, and Latency its memory's, in cycles.
	Lanes, Latency int
	// RTL is a folder that has the processor, or "" for the built-in one.
	RTL string
}

func (e Engine) check(p refmodel.Params) error {
	return cmp.Or(limits.Lanes("--lanes", p, e.Lanes), limits.Latency("--latency", e.Latency))
}

// run changes the image's memory, and returns the lines of its report.
func (e Engine) run(ctx context.Context, prog *program.Program, image program.Image, show io.Writer) (string, error) {
	if e.Simulator != "" {
		return e.simulate(ctx, image, show)
	}
	shown := progress.Stage(show, fmt.Sprintf("running on the model, at %v", image.Params), int(image.Count))
	defer shown.Close()
	err := program.Interpret(ctx, image, func(finished int) { shown.Reached(finished, "instructions") })
	if err != nil {
		return "", err
	}
	cycles := timing.Machine{Params: image.Params, Lanes: e.Lanes, Latency: e.Latency}.Cycles(prog.Instructions())
	return fmt.Sprintf("estimated cycles: %d, with %d lanes and a latency of %d\n", cycles, e.Lanes, e.Latency), nil
}

func (e Engine) simulate(ctx context.Context, image program.Image, show io.Writer) (string, error) {
	title := fmt.Sprintf("running on %s, at %v with %d lanes (the first run builds the processor)", e.Simulator, image.Params, e.Lanes)
	shown := progress.Stage(show, title, int(image.Count))
	defer shown.Close()
	update := func(r host.Report) { shown.Reached(r.Finished, fmt.Sprintf("instructions, %d cycles", r.Cycles)) }
	r, err := host.Run(ctx, image, host.Options{Simulator: e.Simulator, Lanes: e.Lanes, Latency: e.Latency, Progress: update, RTL: e.RTL})
	if err != nil {
		return "", err
	}
	update(r)
	unit := func(name string, busy uint64, batches int, keyBytes uint64) string {
		return fmt.Sprintf("%s utilisation: %.1f%% (busy cycles: %d, batches: %d, key bytes read: %d)\n",
			name, 100*float64(busy)/float64(max(r.Cycles, 1)), busy, batches, keyBytes)
	}
	return fmt.Sprintf("cycles: %d\n", r.Cycles) +
		unit("pbs", r.PBSBusy, r.PBSBatches, r.BootstrapKeyBytes) + unit("keyswitch", r.KSBusy, r.KSBatches, r.SwitchKeyBytes), nil
}
