// Package doctor checks that a machine can build and run simulations, for "toroid doctor".
package doctor

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing/fstest"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/sim/matrix"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/internal/synth/abc"
	"github.com/toroid-hdl/toroid/internal/synth/place"
	"github.com/toroid-hdl/toroid/internal/synth/solver"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// check is one line of the report.
type check struct {
	name     string
	optional bool
	run      func(context.Context) (string, error)
}

// Examine prints a line for each check, and reports whether all that is required works.
func Examine(ctx context.Context, w io.Writer) bool {
	checks := []check{
		{name: "compiler", run: compiler},
		{name: "go", run: goTool, optional: true},
		{name: "yosys", run: synthesizer, optional: true},
		{name: "abc", run: modelChecker, optional: true},
		{name: "z3", run: prover, optional: true},
		{name: "nextpnr", run: placer, optional: true},
		{name: "settings", run: environment},
		{name: "cache", run: cache},
	}
	for _, sim := range vpi.Simulators() {
		checks = append(checks,
			check{name: string(sim), run: func(ctx context.Context) (string, error) { return simulate(ctx, sim, "") }},
			check{name: "  matrix", run: func(context.Context) (string, error) { return tested(sim) }, optional: true},
			check{name: "  waves", run: func(ctx context.Context) (string, error) { return waves(ctx, sim) }})
	}
	healthy := true
	status := ""
	for _, c := range checks {
		if status == "FAIL" && strings.HasPrefix(c.name, " ") { // It is part of the check that has failed.
			continue
		}
		status = "ok"
		finding, err := c.run(ctx)
		switch {
		case err != nil && c.optional:
			status, finding = "note", err.Error()
		case err != nil:
			status, finding, healthy = "FAIL", err.Error(), false
		}
		fmt.Fprintf(w, "%-4s  %-9s  %s\n", status, c.name, finding)
	}
	return healthy
}

func compilerName() string { return cmp.Or(os.Getenv("CXX"), "g++") }

func firstLine(ctx context.Context, name string, args ...string) (string, error) {
	out, err := exec.CommandContext(ctx, name, args...).Output()
	line, _, _ := strings.Cut(string(out), "\n")
	return line, err
}

func compiler(ctx context.Context) (string, error) {
	version, err := firstLine(ctx, compilerName(), "--version")
	if err != nil {
		return "", &vpi.ToolError{Tool: compilerName(), Package: "g++", Err: err}
	}
	return version, nil
}

func goTool(ctx context.Context) (string, error) {
	version, err := firstLine(ctx, "go", "version")
	if err != nil {
		return "", errors.New("not found; suites of your own need it, from https://go.dev/dl, and the built-in ones do not")
	}
	return version, nil
}

func synthesizer(ctx context.Context) (string, error) {
	path, err := yosys.Find()
	if err != nil {
		return "", fmt.Errorf("toroid compile, synth and prove need it, and simulation does not; %w", err)
	}
	return firstLine(ctx, path, "-V")
}

func modelChecker(context.Context) (string, error) {
	path, err := abc.Find()
	if err != nil {
		return "", fmt.Errorf("proofs of assertions need it; %w", err)
	}
	return path, nil
}

func prover(ctx context.Context) (string, error) {
	z3, err := solver.Find(ctx)
	if err != nil {
		return "", fmt.Errorf("proofs of equalities need it; %w", err)
	}
	if strings.HasPrefix(z3.Version, "4.8.") {
		return "", fmt.Errorf("%s is release %s, which leaves wide arithmetic undecided: %s", z3.Path, z3.Version, solver.InstallHint)
	}
	return z3.Path + ", release " + z3.Version, nil
}

func placer(ctx context.Context) (string, error) {
	tools, err := place.Find(ctx)
	if err != nil {
		return "", fmt.Errorf("toroid synth --place and clock budgets need it; %w", err)
	}
	return fmt.Sprintf("%s, %s, with %s", tools.Nextpnr, tools.Version, tools.YosysVersion), nil
}

func environment(context.Context) (string, error) {
	var set []string
	for _, name := range settings.Names {
		if variable := settings.Variable(name); os.Getenv(variable) != "" {
			set = append(set, variable+"="+os.Getenv(variable))
		}
	}
	_, err := settings.Load()
	return cmp.Or(strings.Join(set, " "), "the defaults"), err
}

func cache(context.Context) (string, error) {
	dir, err := vpi.CacheDir()
	if err == nil {
		err = os.MkdirAll(dir, 0o777)
	}
	var probe string
	if err == nil {
		probe, err = os.MkdirTemp(dir, "doctor-")
	}
	if err != nil {
		return "", fmt.Errorf("%w: set TOROID_CACHE to a folder that you can write", err)
	}
	return dir, os.Remove(probe)
}

const accumulator = `module doctor #(parameter int Step = 1) (
    input  logic        clk_i,
    input  logic        rst_ni,
    output logic [63:0] sum_o
);
  always_ff @(posedge clk_i) sum_o <= rst_ni ? sum_o + 64'(Step) : '0;
endmodule
`

// tested is a note, not a failure, for a release that only the probe vouches for.
func tested(sim vpi.Simulator) (string, error) {
	releases := strings.Join(matrix.Tested(string(sim)), ", ")
	if version, _ := sim.Version(); !matrix.Covers(string(sim), version) {
		return "", fmt.Errorf("this release is not among those tested (%s), so it runs without shortcuts", releases)
	}
	return "this release is among those tested: " + releases, nil
}

func waves(ctx context.Context, sim vpi.Simulator) (string, error) {
	dir, err := os.MkdirTemp("", "toroid-doctor-")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	path := filepath.Join(dir, "doctor.fst")
	if _, err := simulate(ctx, sim, path); err != nil {
		return "", err
	}
	if info, err := os.Stat(path); err != nil || info.Size() == 0 {
		return "", errors.New("it wrote no FST file")
	}
	return "wrote an FST file", nil
}

// simulate builds and runs a small design. Its parameter is new each time, so
// that the cache cannot answer for a compiler that no longer works.
func simulate(ctx context.Context, sim vpi.Simulator, waves string) (string, error) {
	// Version would stop at a missing compiler, and this report should name all that is missing.
	program := traits.Of(sim).Program
	if _, err := exec.LookPath(program); err != nil {
		return "", &vpi.ToolError{Tool: program, Package: program, Err: errors.Unwrap(err)}
	}
	version, err := sim.Version()
	if err != nil {
		return "", err
	}
	const additions = 3
	step, start := 1+rand.Uint64N(1<<30), time.Now()
	design := tb.Design{
		Top: "doctor", Sources: []string{"doctor.sv"}, Parameters: map[string]any{"Step": step},
		FS: fstest.MapFS{"doctor.sv": {Data: []byte(accumulator)}},
	}
	_, err = tb.Run(ctx, design, tb.Config{Simulator: sim, Name: "doctor", Waves: waves}, func(s *tb.Sim) {
		domain := tb.Domain{Clock: s.Signal("clk_i"), Reset: tb.ActiveLow(s.Signal("rst_ni"))}
		s.StartClock(domain.Clock, 10*tb.NS)
		domain.ApplyReset(2)
		domain.Cycles(additions)
		s.Wait(tb.Settled())
		if sum := s.Signal("sum_o").Uint(); sum != additions*step {
			s.Failf("wrong sum\nwant %d\ngot  %d", additions*step, sum)
		}
	})
	return fmt.Sprintf("%s; passed the probe, and built and ran a design in %.1f s", version, time.Since(start).Seconds()), err
}
