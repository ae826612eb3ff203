package scaffold

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/project/bindgen"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// An output must hold its value over so many seeds: many where registers start at random, and few where they start at X.
const twoStateSeeds, fourStateSeeds = 24, 2

// firstSpec is a short stimulus, with the outputs that were seen to follow from it every time.
type firstSpec struct {
	top        string
	ports      map[role][]vpi.Port
	steps      []map[string]uint64 // the data inputs, by name
	expected   observed
	module     *bindgen.Module
	simulators []vpi.Simulator // that it runs on
	notes      []string
}

// observed holds the outputs that had no X or Z, in hexadecimal.
type observed map[sample]string

type sample struct {
	step int
	port string
}

// record finds a first spec that passes on each simulator that can build the design, by running it.
func record(ctx context.Context, request Request, module *bindgen.Module) (*firstSpec, error) {
	design := request.Design
	f := &firstSpec{top: design.Top, ports: map[role][]vpi.Port{}, module: module, simulators: vpi.Simulators()}
	if request.Simulator != "" {
		f.simulators = []vpi.Simulator{request.Simulator}
	}
	for _, refusal := range module.Refusals {
		f.leaveOut(refusal)
	}
	for _, p := range module.Ports {
		r := guessRole(p)
		if p.Real || p.Len > 0 {
			r = unused
			f.notes = append(f.notes, fmt.Sprintf("the first spec leaves port %q alone, as it is a real or an array", p.Name))
		}
		f.ports[r] = append(f.ports[r], p)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	f.addStep(func(vpi.Port) uint64 { return 0 })
	f.addStep(func(vpi.Port) uint64 { return 1 })
	f.addStep(func(p vpi.Port) uint64 { return rng.Uint64() >> max(0, 64-p.Width) })

	err := f.observe(ctx, design)
	for isFailure(err) && len(f.steps) > 1 { // arbitrary inputs may break the design's own assertions
		f.steps = f.steps[:len(f.steps)-1]
		err = f.observe(ctx, design)
	}
	if isFailure(err) {
		return nil, fmt.Errorf("the design fails with all its inputs at 0, so there is no first spec to write "+
			"(toroid bind writes the bindings alone): %w", err)
	}
	f.notes = append(f.notes, fmt.Sprintf("took %s for the clock and %s for the reset", f.names(clock), f.names(resetHigh, resetLow)))
	if !f.checks() {
		f.notes = append(f.notes, "no output had a repeatable value, so the first spec checks none")
	}
	return f, err
}

func isFailure(err error) bool {
	_, ok := errors.AsType[*tb.Failure](err)
	return ok
}

func (f *firstSpec) addStep(value func(vpi.Port) uint64) {
	inputs := map[string]uint64{}
	for _, p := range f.ports[data] {
		inputs[p.Name] = value(p)
	}
	f.steps = append(f.steps, inputs)
}

func (f *firstSpec) names(roles ...role) string {
	var names []string
	for _, r := range roles {
		for _, p := range f.ports[r] {
			names = append(names, p.Name+map[role]string{resetHigh: " (active high)", resetLow: " (active low)"}[r])
		}
	}
	if len(names) == 0 {
		return "no port"
	}
	return strings.Join(names, ", ")
}

func (f *firstSpec) checks() bool { return len(f.expected) > 0 }

// observe runs the steps on each simulator, and keeps the outputs on which all runs agree.
func (f *firstSpec) observe(ctx context.Context, design vpi.Design) error {
	f.expected = nil
	for _, simulator := range slices.Clone(f.simulators) {
		err := f.observeOn(ctx, simulator, design)
		if refusal, ok := errors.AsType[*vpi.BuildError](err); ok && len(f.simulators) > 1 {
			f.leaveOut(refusal)
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (f *firstSpec) leaveOut(refusal *vpi.BuildError) {
	f.simulators = slices.DeleteFunc(f.simulators, func(s vpi.Simulator) bool { return s == refusal.Simulator })
	f.notes = append(f.notes, fmt.Sprintf("the first spec runs on %s only, because %v",
		traits.Titles(func(t traits.Traits) bool { return slices.Contains(f.simulators, vpi.Simulator(t.Name)) }), refusal))
}

// only returns the arguments of spec.On, or "" if the spec runs on every simulator.
func (f *firstSpec) only() string {
	var names []string
	for _, s := range f.simulators {
		names = append(names, "vpi."+traits.Of(s).Title)
	}
	if len(names) == len(vpi.Simulators()) {
		return ""
	}
	return strings.Join(names, ", ")
}

func (f *firstSpec) observeOn(ctx context.Context, simulator vpi.Simulator, design vpi.Design) error {
	seeds := uint64(twoStateSeeds)
	if traits.Of(simulator).FourState {
		seeds = fourStateSeeds
	}
	for seed := range seeds {
		seen := observed{}
		config := tb.Config{Simulator: simulator, Seed: seed, Name: "init", Log: io.Discard}
		if _, err := tb.Run(ctx, design, config, func(s *tb.Sim) { f.play(s, seen) }); err != nil {
			return err
		}
		if f.expected == nil {
			f.expected = seen
		}
		maps.DeleteFunc(f.expected, func(at sample, value string) bool { return seen[at] != value })
	}
	return nil
}
