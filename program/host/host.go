// Package host runs programs on the simulated processor. [Run] does all of it,
// and a [Driver] does it step by step inside a test of your own.
//
// The host only loads memory and uses the registers. It never has a secret key.
package host

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/internal/tfhe/limits"
	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/rtl"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/vpi"
)

const period = 2 * tb.NS

// Options say how to simulate. The zero value is usable.
type Options struct {
	// Simulator is Verilator by default.
	Simulator vpi.Simulator
	// Lanes is the processor's T: a power of two from 2, the default, to 32, and at most N/2.
	Lanes int
	// Latency is the memory's, in cycles: from 1, the default, to 10,000.
	Latency int
	// Progress, if set, hears of the counters as the run starts and now and then after.
	Progress func(Report)
}

// Parameters returns the parameters of the module processor for a set and a number of lanes.
func Parameters(p refmodel.Params, lanes int) map[string]any {
	return map[string]any{
		"N": p.Degree(), "T": lanes, "K": p.GLWEDim(), "LweDim": p.LWEDim(), "RotateFirst": rotateFirst(p),
		"BaseLog": p.Gadget().BaseLog(), "Levels": p.Gadget().Levels(),
		"SwitchBaseLog": p.SwitchGadget().BaseLog(), "SwitchLevels": p.SwitchGadget().Levels(),
	}
}

func rotateFirst(p refmodel.Params) int {
	if p.Order() == refmodel.RotateFirst {
		return 1
	}
	return 0
}

// Run builds the processor for the image's set, unless the build is cached, and
// runs the image on it. It changes image.Memory in place. If the processor
// halts early, the error is a [*program.Fault].
func Run(ctx context.Context, image program.Image, options Options) (Report, error) {
	p, lanes, latency := image.Params, cmp.Or(options.Lanes, 2), cmp.Or(options.Latency, 1)
	if _, err := refmodel.NewParams(p.Literal()); err != nil {
		return Report{}, fmt.Errorf("the image's parameter set: %w", err)
	}
	if err := cmp.Or(limits.Lanes("Options.Lanes", p, lanes), limits.Latency("Options.Latency", latency)); err != nil {
		return Report{}, err
	}
	sources, err := rtl.Sources(rtl.FS, "processor")
	if err != nil {
		return Report{}, err
	}
	design := tb.Design{Top: "processor", Dir: "rtl", FS: rtl.FS, Sources: sources, Parameters: Parameters(p, lanes), PortsOnly: true}

	var report Report
	var fault error
	_, err = tb.Run(ctx, design, tb.Config{Simulator: options.Simulator, Name: "host"}, func(s *tb.Sim) {
		domain := tb.Domain{Clock: s.Signal("clk_i"), Reset: tb.ActiveLow(s.Signal("rst_ni"))}
		s.StartClock(domain.Clock, period)
		d := Attach(s, domain, axi.MemoryOptions{Latency: latency})
		domain.ApplyReset(1)
		d.Load(image, 0)
		d.Start()
		d.follow(latency, options)
		report, fault = d.Result()
		d.Unload()
	})
	return report, cmp.Or(err, fault)
}

// follow waits for the run's end. The simulation fails if no instruction finishes in several times what two batches take.
func (d *Driver) follow(latency int, options Options) {
	p, window := d.image.Params, int(d.Registers.Read32(registers.Window))
	beats := (p.LWEDim() + 1) * (p.GLWEDim() + 1) * p.Degree() / int(d.Registers.Read32(registers.Lanes))
	batch := int(d.Registers.Read32(registers.Batch)) * (2*beats + 4*(p.ExtractedDim()+p.Degree()+p.LWEDim()))
	patience := tb.Time(min(float64(10_000+window*window+4*batch)*(1+float64(latency)/100), math.MaxInt64/8/float64(period))) * period
	poll := 50_000
	if !traits.Of(d.sim.Simulator()).Native {
		poll = 500
	}
	for finished, running := -1, true; running; running = !d.Wait(poll) {
		report := d.Counters()
		if report.Finished > finished {
			finished = report.Finished
			d.sim.SetTimeLimit(d.sim.Now() + patience + tb.Time(2*poll)*period)
		}
		if options.Progress != nil {
			options.Progress(report)
		}
	}
}
