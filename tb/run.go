package tb

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/internal/sys/goroutine"
	"github.com/toroid-hdl/toroid/vpi"
)

// Design says what to simulate.
type Design = vpi.Design

// Config says how to simulate. Its zero value is usable.
type Config struct {
	// Simulator is Verilator by default.
	Simulator vpi.Simulator
	// Seed and Name decide all randomness.
	Seed uint64
	Name string
	// TimeLimit is the simulated time past which no wait may last. The default
	// is 10 ms.
	TimeLimit Time
	// StallLimit is how long the simulation may work without advancing time. The
	// default is 30 s.
	StallLimit time.Duration
	// Waves is a file to record all signals to. It ends in .fst or .vcd.
	Waves string
	// Log gets the records of [Sim.Log] from LogLevel up, and what the design prints.
	Log      io.Writer
	LogLevel slog.Level
	// Coverage is what to measure, for [Result.Coverage]. Lines and toggles are not
	// counted in the files of CoverLeaveOut; see [vpi.CoverOptions].
	Coverage      coverage.Level
	CoverLeaveOut []string
	// StartAtZero starts Verilator's registers at 0, not at random. That can hide a
	// missing reset, but toggles are counted only with it.
	StartAtZero bool
}

const defaultTimeLimit = 10 * MS

// Result sums up a simulation, whether it passed or not.
type Result struct {
	// Time is when it ended, and Cycles is [Sim.Cycle] then.
	Time   Time
	Cycles uint64
	// Checks is the sum given to [Sim.Checked].
	Checks int
	// Metrics holds the values given to [Sim.Metric].
	Metrics map[string]float64
	// Noise holds the values given to [Sim.RecordNoise].
	Noise []Noise
	// Waivers holds the values given to [Sim.RecordWaiver], each one once.
	Waivers []Waiver
	// Coverage is nil unless it was measured and the test passed.
	Coverage *coverage.Record
}

// Run builds the design, unless the build is cached, and calls body as the first
// task of a fresh simulation. That ends with the time step in which body returns,
// and then come the checks of [Sim.AtEnd] and [Sim.AtVerdict].
//
// A [*Failure] means that the design or the test failed. Any other error means
// that the test could not be run, that the simulator died, or that ctx ended.
func Run(ctx context.Context, design Design, config Config, body func(*Sim)) (Result, error) {
	s, err := open(ctx, design, config)
	if err != nil {
		return Result{}, err
	}
	defer s.native.Close()
	defer goroutine.Claim(s)()
	s.schedule(func() {
		body(s)
		s.conclude()
	})
	s.result.Time, s.result.Cycles = s.Now(), s.Cycle()
	if s.err == nil {
		s.stopFor(s.native.Finish())
	}
	if s.err == nil && s.Covering() {
		s.recordCoverage()
	}
	return s.result, s.err
}

func open(ctx context.Context, design Design, config Config) (*Sim, error) {
	keepOutOfTestCache()
	config.Simulator = cmp.Or(config.Simulator, vpi.Simulators()[0])
	format := strings.TrimPrefix(filepath.Ext(config.Waves), ".")
	switch {
	case config.Waves != "" && format != "fst" && format != "vcd":
		return nil, fmt.Errorf("waves %q: the name must end in .fst or .vcd", config.Waves)
	case config.TimeLimit < 0 || config.StallLimit < 0:
		return nil, fmt.Errorf("negative limit: %v simulated, %v on the wall clock", config.TimeLimit, config.StallLimit)
	}
	if plusarg := traits.Of(config.Simulator).ZeroStart; config.StartAtZero && plusarg != "" {
		design.Plusargs = append(slices.Clip(design.Plusargs), plusarg)
	}
	model, err := vpi.Build(ctx, config.Simulator, design, vpi.BuildOptions{Waves: format, Cover: config.coverOptions(), Pads: true})
	if err != nil {
		return nil, err
	}
	s := &Sim{design: design, config: config, tick: FS, ctx: ctx, model: model, bundles: map[string]map[string]*Signal{}, busParts: map[busPart]*Signal{}}
	s.native, err = model.Open(ctx, vpi.OpenOptions{
		Seed: s.Rand("\x00registers").Uint64(), Waves: config.Waves, Output: s.logOutput, StallLimit: config.StallLimit,
	})
	if err != nil {
		s.stopFor(err)
		return nil, s.err
	}
	s.tick = Time(math.Pow10(s.native.Precision() + 15))
	s.limit = uint64(cmp.Or(config.TimeLimit, defaultTimeLimit) / s.tick)
	s.top = &Scope{sim: s}
	return s, nil
}

// String names what is simulated, as messages do: "ntt (verilator, N=1024, T=2)".
func (s *Sim) String() string {
	parts := []string{string(s.config.Simulator)}
	for _, name := range slices.Sorted(maps.Keys(s.design.Parameters)) {
		parts = append(parts, fmt.Sprintf("%s=%v", name, s.design.Parameters[name]))
	}
	return s.design.Top + " (" + strings.Join(parts, ", ") + ")"
}
