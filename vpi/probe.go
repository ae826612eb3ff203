package vpi

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/sim/matrix"
)

// probeSeeds is how many of Verilator's random starts the probe tries.
const probeSeeds = 16

// proven holds the toolchains that have passed, by their entries in the cache.
var proven sync.Map

// prove fails unless the installed release of a simulator is recent enough and follows the timing model.
// The cache keeps the verdict: the rule that was broken, or nothing.
func prove(ctx context.Context, simulator Simulator, b backend, version string) error {
	if err := matrix.Admit(string(simulator), version); err != nil {
		return err
	}
	toolchain, err := b.toolchain()
	if err != nil {
		return err
	}
	const product = "verdict"
	name := fmt.Sprintf("probes/%s-%s", simulator, cache.Key(codeKey(), toolchain))
	dir, _ := cache.Dir() // Get reports a failure.
	if _, ok := proven.Load(dir + name); ok {
		return nil
	}
	path, err := cache.Get(ctx, name, product, func(dir string) error {
		model := &Model{backend: b, design: Design{Top: "toroid_probe", Sources: []string{"native/probe.sv"}, FS: native}}
		var err error
		if model.tree, model.stage, err = model.design.gather(); err == nil {
			err = model.build(ctx, simulator)
		}
		if refusal, ok := errors.AsType[*BuildError](err); ok { // It says nothing about the user's design.
			return fmt.Errorf("%s %s cannot build Toroid's own probe:\n%s", simulator, version, refusal.Output)
		}
		var broken string
		for seed := uint64(0); err == nil && broken == "" && seed < probeSeeds; seed++ {
			broken, err = runProbe(ctx, model, seed)
		}
		if err != nil {
			return err
		}
		return writeFile(dir, product, broken)
	})
	if err != nil {
		return err
	}
	broken, err := os.ReadFile(path)
	if err == nil && len(broken) > 0 {
		err = fmt.Errorf("%s %s fails Toroid's probe, so its results cannot be trusted. It breaks the rule that %s\n"+
			"Use a release that Toroid is tested on: %s. The verdict is kept in %s",
			simulator, version, broken, strings.Join(matrix.Tested(string(simulator)), ", "), path)
	}
	if err == nil {
		proven.Store(dir+name, true)
	}
	return err
}

// probe is a simulation of native/probe.sv. Its methods do nothing once one has found a fault.
type probe struct {
	*Sim
	cells map[string]*Cell
	rule  string
	fault error
}

// runProbe returns the first rule that the simulator breaks, and how.
func runProbe(ctx context.Context, model *Model, seed uint64) (broken string, err error) {
	sim, err := model.Open(ctx, OpenOptions{Seed: seed})
	if err != nil {
		return "", fmt.Errorf("starting Toroid's own probe: %s", err.Error())
	}
	defer sim.Close()
	p := &probe{Sim: sim, cells: map[string]*Cell{}}
	if p.steps(); ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	if fault, ok := errors.AsType[*Fault](p.fault); ok && (fault.Crashed || fault.Stalled) { // The machine may be to blame.
		return "", fmt.Errorf("running Toroid's own probe: %s", fault.Message)
	}
	if p.fault != nil {
		return fmt.Sprintf("%s: %v", p.rule, p.fault), nil
	}
	return "", nil
}

// steps has times in picoseconds.
func (p *probe) steps() {
	p.check("every signal is found, with its size")
	for path, width := range map[string]int{"wide": 70, "inverted": 70, "clk": 1, "rst_n": 1, "fail": 1, "divided": 1, "caught": 1} {
		p.attach(path, width, 0)
	}
	for path := range strings.FieldsSeq("d sum q late offset u_clk.rises u_clk.falls u_gated.rises u_gated.falls") {
		p.attach(path, 8, 0)
	}
	p.attach("grid", 8, 6)

	p.check("a write reaches the design")
	p.write(map[string]uint64{"clk": 0, "rst_n": 0, "fail": 0, "d": 0, "wide": 1 << 63, "offset": 2, "grid": 40})
	p.run(1000, true, 0)
	p.want(map[string]uint64{"sum": 42, "inverted": 1<<63 - 1})

	p.check("the first value of an input is its only edge at time 0")
	p.want(map[string]uint64{"u_clk.rises": 0, "u_gated.rises": 0, "u_clk.falls": 1, "u_gated.falls": 1, "q": 0, "caught": 0})

	p.check("a write reaches the design")
	p.write(map[string]uint64{"rst_n": 1, "d": 7})
	p.do(func() error { return p.StartClock(p.cells["clk"], 5000, 5000, 5000) })
	p.run(5000, false, 5000)
	p.want(map[string]uint64{"sum": 49})

	p.check("an edge that the design makes wakes the test, with the values from before it")
	p.write(map[string]uint64{"d": 9})
	p.do(func() error { return p.cells["divided"].Watch(Rose) })
	p.run(9000, false, 5000)
	p.do(func() error {
		if before, ok := p.cells["q"].Sampled(); p.cells["divided"].TakeEvents() != Rose || !ok || before.A[0] != 0 {
			return errors.New("there is no event, or no sample")
		}
		return p.cells["divided"].Watch(0)
	})

	p.check("writes follow the edges of their step")
	p.run(9000, true, 5000)
	p.want(map[string]uint64{"q": 7, "sum": 51, "u_clk.rises": 1, "u_gated.rises": 1})

	p.check("a delay has the unit of its own module")
	p.run(5101, false, 5101)
	p.want(map[string]uint64{"late": 7})

	p.check("each edge of a clock counts once")
	p.run(45000, false, 45000)
	p.want(map[string]uint64{"q": 9, "u_clk.rises": 4, "u_gated.rises": 4, "u_clk.falls": 5, "u_gated.falls": 5})

	p.check("a $error ends the simulation")
	p.write(map[string]uint64{"fail": 1})
	p.do(func() error {
		if err := p.Run(60000, false); err == nil || !strings.Contains(err.Error(), "on purpose") || p.Now() != 55000 {
			return fmt.Errorf("the run ended at %d ps with: %v", p.Now(), fmt.Sprint(err))
		}
		return nil
	})
}

func (p *probe) check(rule string) {
	if p.fault == nil {
		p.rule = rule
	}
}

func (p *probe) do(step func() error) {
	if p.fault == nil {
		p.fault = step()
	}
}

// attach takes the last element of an array.
func (p *probe) attach(path string, width, length int) {
	p.do(func() (err error) {
		var n *Node
		for name := range strings.SplitSeq(path, ".") {
			nodes, err := p.Children(n)
			if err != nil {
				return err
			}
			at := slices.IndexFunc(nodes, func(n *Node) bool { return n.Name == name })
			if at < 0 {
				return fmt.Errorf("there is no %s", path)
			}
			n = nodes[at]
		}
		if n.Width != width || n.Len != length {
			return fmt.Errorf("%s has %d bits and %d elements, not %d and %d", path, n.Width, n.Len, width, length)
		}
		p.cells[path], err = p.Attach(n, max(length-1, 0))
		return err
	})
}

func (p *probe) write(values map[string]uint64) {
	p.do(func() error {
		for path, value := range values {
			p.cells[path].Written().A[0] = value
			p.cells[path].Write()
		}
		return nil
	})
}

func (p *probe) run(until uint64, settle bool, wantTime uint64) {
	p.do(func() error {
		if err := p.Run(until, settle); err != nil || p.Now() == wantTime {
			return err
		}
		return fmt.Errorf("the run ended at %d ps, not at %d", p.Now(), wantTime)
	})
}

// want compares the lowest word of each signal.
func (p *probe) want(values map[string]uint64) {
	for _, path := range slices.Sorted(maps.Keys(values)) {
		p.do(func() error {
			v, err := p.cells[path].Live()
			if err == nil && (v.A[0] != values[path] || v.B[0] != 0) {
				err = fmt.Errorf("%s is %d, not %d", path, v.A[0], values[path])
			}
			return err
		})
	}
}
