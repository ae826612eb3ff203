package tb

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"iter"
	"log/slog"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/sim/datatype"
	"github.com/toroid-hdl/toroid/vpi"
)

// Sim is a running simulation. Its waiting methods suspend whichever task calls them.
type Sim struct {
	scheduler
	design Design
	config Config
	native *vpi.Sim
	top    *Scope
	tick   Time
	clocks []*Clock // Those of the first clock's signal, which count the cycles.
	random map[string]*rand.Rand
	logger *slog.Logger
	ending ending
	groups []*coverage.Group
	result Result
	seen   vpi.Value // Holds the result of a sampled read.

	// The types are read from the model when they are first needed.
	ctx         context.Context
	model       *vpi.Model
	declared    *datatype.Design
	declaredErr error

	bundles  map[string]map[string]*Signal // Those of DefineBundle.
	busParts map[busPart]*Signal

	hints      []func() string
	recalled   []iter.Seq2[Time, string]
	powerUpEnd uint64 // One more than the step in which the resets from time 0 first ended; 0 if there are none.
}

// Simulator returns the simulator in use.
func (s *Sim) Simulator() vpi.Simulator { return s.config.Simulator }

// Now returns the simulated time.
func (s *Sim) Now() Time { return Time(s.now) * s.tick }

// Cycle returns how many times the first clock that was started has risen.
func (s *Sim) Cycle() uint64 {
	var cycles uint64
	for _, c := range s.clocks {
		cycles += c.rises()
	}
	return cycles
}

// SetTimeLimit moves the simulated time past which no wait may last.
func (s *Sim) SetTimeLimit(limit Time) {
	if limit < s.Now() {
		s.Failf("the time limit of %v has passed already", limit)
	}
	s.limit = uint64(limit / s.tick)
}

// Rand returns the random generator of the given name. What it yields depends on
// that name, the seed and the test's name alone, so that drawing more from one
// generator changes no other.
func (s *Sim) Rand(name string) *rand.Rand {
	r, ok := s.random[name]
	if !ok {
		sum := sha256.Sum256(fmt.Appendf(nil, "%d %q %q", s.config.Seed, s.config.Name, name))
		r = rand.New(rand.NewPCG(binary.LittleEndian.Uint64(sum[:]), binary.LittleEndian.Uint64(sum[8:])))
		if s.random == nil {
			s.random = map[string]*rand.Rand{}
		}
		s.random[name] = r
	}
	return r
}

// Log returns a logger whose records carry the simulated time.
func (s *Sim) Log() *slog.Logger {
	if s.logger != nil {
		return s.logger
	}
	handler := slog.DiscardHandler
	if s.config.Log != nil {
		handler = slog.NewTextHandler(s.config.Log, &slog.HandlerOptions{Level: s.config.LogLevel, ReplaceAttr: s.stamp})
	}
	s.logger = slog.New(handler)
	return s.logger
}

func (s *Sim) stamp(groups []string, a slog.Attr) slog.Attr {
	if a.Key == slog.TimeKey && len(groups) == 0 && a.Value.Kind() == slog.KindTime {
		return slog.String(a.Key, s.Now().String())
	}
	return a
}

func (s *Sim) logOutput(line string) {
	if s.native != nil {
		s.now = s.native.Now()
	}
	s.Log().Info(line, "from", "design")
}

// Checked adds to the count of comparisons that the test has made.
func (s *Sim) Checked(n int) { s.result.Checks += n }

// Metric records a measurement in the test's result.
func (s *Sim) Metric(name string, value float64) {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		s.Failf("metric %q is %v", name, value)
	}
	if s.result.Metrics == nil {
		s.result.Metrics = map[string]float64{}
	}
	s.result.Metrics[name] = value
}

// Waiver is a rule that a test has turned off.
type Waiver struct {
	Rule   string `json:"rule"`
	Reason string `json:"reason"`
}

// RecordWaiver notes in the test's result that a checker does not apply a rule, and why. The reports list it.
func (s *Sim) RecordWaiver(rule, reason string) {
	if w := (Waiver{rule, reason}); !slices.Contains(s.result.Waivers, w) {
		s.result.Waivers = append(s.result.Waivers, w)
	}
}
