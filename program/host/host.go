// Package host runs programs on the processor. A [Processor] does so on any [Device], with keys that stay loaded.
// For the simulated one, [Run] does all of it for one image, and a [Driver] does it step by step inside a test of your own.
//
// The host only loads memory and uses the registers. It never has a secret key.
package host

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"github.com/toroid-hdl/toroid/internal/tfhe/limits"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/rtl"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/vpi"
)

// Options say how to simulate. The zero value is usable.
type Options struct {
	// Simulator is Verilator by default.
	Simulator vpi.Simulator
	// Lanes is the processor's T: a power of two from 2, the default, to 32, and at most N/2.
	Lanes int
	// Latency is the memory's, in cycles: from 1, the default, to 10,000.
	Latency int
	// Progress, if set, hears of the counters as the run starts and now and then after. Only [Run] uses it.
	Progress func(Report)
	// RTL, if set, is a folder whose module processor is built in place of the built-in one.
	RTL string
}

// Parameters returns the parameters of the module processor for a set and a number of lanes.
// It has Native and CentredSwitch only where they are 1.
func Parameters(p refmodel.Params, lanes int) map[string]any {
	parameters := map[string]any{
		"N": p.Degree(), "T": lanes, "K": p.GLWEDim(), "LweDim": p.LWEDim(), "RotateFirst": 0,
		"BaseLog": p.Gadget().BaseLog(), "Levels": p.Gadget().Levels(),
		"SwitchBaseLog": p.SwitchGadget().BaseLog(), "SwitchLevels": p.SwitchGadget().Levels(),
	}
	for name, set := range map[string]bool{
		"RotateFirst": p.Order() == refmodel.RotateFirst, "Native": p.Modulus() == refmodel.Native, "CentredSwitch": p.Literal().CentredSwitch,
	} {
		if set {
			parameters[name] = 1
		}
	}
	return parameters
}

// Run builds the processor for the image's set, unless the build is cached, and
// runs the image on it. It changes image.Memory in place. If the processor
// halts early, the error is a [*program.Fault].
func Run(ctx context.Context, image program.Image, options Options) (report Report, err error) {
	err = Simulate(ctx, image.Params, options, func(device Device) (err error) {
		c := panel{Device: device, params: image.Params}
		c.identify()
		report, err = c.run(ctx, image, len(image.Memory), options.Progress)
		return err
	})
	return report, err
}

// Simulate builds the processor for p, unless the build is cached, and calls use with it after a reset. Simulated time
// passes only in the device's methods, which only that call may use. It returns use's error, or the simulation's.
func Simulate(ctx context.Context, p refmodel.Params, options Options, use func(Device) error) error {
	lanes, latency := cmp.Or(options.Lanes, 2), cmp.Or(options.Latency, 1)
	if _, err := refmodel.NewParams(p.Literal()); err != nil {
		return fmt.Errorf("the processor's parameter set: %w", err)
	}
	if err := cmp.Or(limits.Lanes("Options.Lanes", p, lanes), limits.Latency("Options.Latency", latency)); err != nil {
		return err
	}
	design := tb.Design{Top: "processor", Dir: "rtl", FS: rtl.FS, Parameters: Parameters(p, lanes), PortsOnly: true}
	if options.RTL != "" {
		design.Dir, design.FS = options.RTL, os.DirFS(options.RTL)
	}
	var err, outcome error
	if design.Sources, err = rtl.Sources(design.FS, design.Top); err != nil {
		return fmt.Errorf("%s: %w", design.Dir, err)
	}
	_, err = tb.Run(ctx, design, tb.Config{Simulator: options.Simulator, Name: "host"}, func(s *tb.Sim) {
		domain := tb.Domain{Clock: s.Signal("clk_i"), Reset: tb.ActiveLow(s.Signal("rst_ni"))}
		s.StartClock(domain.Clock, period)
		d := Attach(s, domain, axi.MemoryOptions{Latency: latency})
		domain.ApplyReset(1)
		outcome = use(&simulated{Driver: d, latency: latency, finished: -1})
	})
	return cmp.Or(err, outcome)
}
