// Package ci is the merge gate. It finds the units that a change affects, and
// holds them to a project's policy: lint, specs, coverage, budgets of cycles and
// DSPs, and mutants. docs/gate.md describes it, and templates/ has jobs for GitHub and GitLab.
package ci

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/budgets"
	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/run/mutation"
	"github.com/toroid-hdl/toroid/internal/run/report"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/sys/printable"
)

// Options say what to gate. The project is the current folder.
type Options struct {
	// Base names the commit that the work will be merged into. If it is empty, everything is checked.
	Base string
	// Out is the folder for reports; by default "out".
	Out string
	// Policy is the policy's path; by default [PolicyFile].
	Policy string
	// Jobs is the number of workers; by default one for each core.
	Jobs int
	// Log, if not nil, gets the progress, a summary and, under GitHub Actions, annotations.
	Log io.Writer
	// Accept writes the present lint warnings and coverage holes to the policy's baseline,
	// so that later runs fail only on new ones. It needs an empty Base.
	Accept bool
	// MaxFailures is the number of failures after which the gate stops, and leaves the rest of its work undone.
	// By default it is 1, since the verdict is then certain. If it is negative, or with Accept, there is no limit.
	MaxFailures int

	binaries string // for tests: a folder in which the compiled suites outlast the run
}

// The ways not to pass, once the log and the reports have the reasons.
var (
	// ErrRejected means that the work failed a check.
	ErrRejected = errors.New("the gate rejects the work")
	// ErrInconclusive means that a check could not be made.
	ErrInconclusive = errors.New("the gate could not check the work")
)

// gate is the state of one run.
type gate struct {
	Options
	dir, scratch   string
	policy         *policy
	baseline       baseline
	runner         runner.Options
	resumeCommands func() // nil outside GitHub Actions

	repository repository
	base       string // the merge base; empty to check everything
	changes    []change
	// changedLines is of the designs' files, by their real paths.
	changedLines map[string][]span

	failures *failures
	run      *results.Run // the specs alone
	checks   []check
	plans    []string // the units whose plans were judged
	mutants  []report.Mutant
}

// Gate checks the work tree and writes the reports. It returns nil only if all that the policy asks for was checked and passed.
func Gate(ctx context.Context, options Options) error {
	start := time.Now()
	options.Out, options.Policy = cmp.Or(options.Out, "out"), cmp.Or(options.Policy, PolicyFile)
	options.Log = cmp.Or(options.Log, io.Discard)
	if options.Jobs < 1 {
		options.Jobs = runtime.GOMAXPROCS(0)
	}
	g := &gate{Options: options, run: &results.Run{Tier: settings.Merge.String()}}

	release, err := runner.ClaimOutput(g.Out, summaryFile)
	if err != nil {
		return err
	}
	defer release()
	if g.scratch, err = os.MkdirTemp("", "toroid-gate-"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(g.scratch) }()

	if os.Getenv("GITHUB_ACTIONS") == "true" {
		g.resumeCommands = suspendCommands(g.Log)
	}
	if err := g.check(ctx); ctx.Err() != nil {
		g.run.Errors = insert(nil, append(g.run.Errors, "interrupted")...)
	} else if err != nil {
		g.run.Errors = append(g.run.Errors, err.Error())
	}
	g.run.Seconds = time.Since(start).Seconds()
	verdict, err := g.publish(ctx)
	switch {
	case err != nil:
		return fmt.Errorf("writing the reports: %w", err)
	case verdict == results.RunPassed:
		return nil
	case verdict == results.RunFailed:
		return ErrRejected
	}
	return ErrInconclusive
}

// check makes the checks. An error is what kept it from starting on them.
func (g *gate) check(ctx context.Context) error {
	if err := g.prepare(ctx); err != nil {
		return err
	}
	inv, err := g.takeInventory(ctx)
	if err != nil {
		return err
	}
	units, toLint, err := g.selectUnits(ctx, inv)
	if err != nil {
		return err
	}
	if g.changedLines, err = g.changedRTL(ctx, inv); err != nil {
		return err
	}

	g.runner.Surveyed, g.runner.Edited = inv.uses, map[string]bool{}
	for name, paths := range inv.realPaths {
		g.runner.Edited[name] = slices.ContainsFunc(paths, func(path string) bool { return g.changedLines[path] != nil })
	}
	g.judge(ctx, inv, units, toLint)
	if g.Accept && ctx.Err() == nil && len(g.run.Errors) == 0 {
		return g.accept()
	}
	if g.base == "" && len(g.baseline) == 0 && slices.ContainsFunc(g.checks, func(c check) bool { return c.acceptable }) {
		g.explain("to let today's warnings and holes pass, and fail only on new ones: toroid gate --accept")
	}
	return nil
}

// prepare reads the policy and asks git what changed. The settings of the
// environment are left out: they could narrow the run, or turn it to other RTL.
func (g *gate) prepare(ctx context.Context) (err error) {
	if g.dir, err = os.Getwd(); err != nil {
		return err
	}
	g.dir = realPath(g.dir)
	if g.policy, err = loadPolicy(g.Policy); err != nil {
		return err
	}
	if g.policy.Figures != "" {
		file, err := budgets.Read(g.policy.Figures)
		if err != nil {
			return fmt.Errorf("%s: figures: %w", g.Policy, err)
		}
		g.policy.Budgets = append(g.policy.Budgets, file.Budgets...)
	}
	if g.Accept && g.Base != "" {
		return errors.New("--accept checks everything, so it takes no --base")
	}
	if !g.Accept { // it replaces even a baseline that cannot be read, as after a merge's conflict
		if g.baseline, err = loadBaseline(baselineFile(g.Policy)); err != nil {
			return err
		}
	}
	g.run.Seed = uint64(g.policy.Seed)
	g.runner = runner.Options{Jobs: g.Jobs, Progress: io.Discard, Binaries: cmp.Or(g.binaries, g.scratch), Settings: settings.Settings{
		Tier: settings.Merge, Seed: g.run.Seed, SeedGiven: true, Out: g.Out, Proofs: settings.AllProofs,
	}}
	if g.repository, err = openRepository(ctx, g.dir); g.Base == "" {
		if err != nil { // checking everything needs no git
			g.repository.root = g.dir
		}
		return nil
	} else if err != nil {
		return fmt.Errorf("--base: %w", err)
	}
	if g.base, err = g.repository.mergeBase(ctx, g.Base); err != nil {
		return err
	}
	out, err := filepath.Abs(g.Out)
	if err != nil {
		return err
	}
	g.changes, err = g.repository.changes(ctx, g.base, func(path string) bool { return isReport(realPath(out), path) })
	return err
}

// isReport reports whether a file is one that runs leave in the folder out, or in another that a run has claimed.
func isReport(out, path string) bool {
	dir, name := filepath.Split(path)
	if slices.Contains(reportFiles, name) || name == mutation.File {
		return filepath.Clean(dir) == out || kindOnDisk(dir+".lock") == regular && kindOnDisk(dir+results.JSONFile) == regular
	}
	return below(out, path) && (filepath.Ext(name) == ".fst" || filepath.Ext(name) == ".vcd") || path == realPath(os.Getenv("GITHUB_STEP_SUMMARY"))
}

// changedRTL returns the changed lines of each design file, by its real path.
func (g *gate) changedRTL(ctx context.Context, inv *inventory) (lines map[string][]span, err error) {
	lines = map[string][]span{}
	for _, c := range g.changes {
		path := filepath.Join(g.repository.root, c.path)
		switch target := realPath(path); {
		case inv.users[target] == nil:
		case target != path: // a link that leads elsewhere now
			lines[target] = wholeFile
		case lines[path] == nil:
			if lines[path], err = g.repository.changedLines(ctx, g.base, c); err != nil {
				return nil, err
			}
		}
	}
	return lines, nil
}

func (g *gate) add(c check) {
	g.checks = append(g.checks, c)
	fmt.Fprintf(g.Log, "%s: %s\n", c.Name, printable.Text(c.Summary))
}

// explain logs lines under the last check.
func (g *gate) explain(lines ...string) {
	for _, line := range lines {
		fmt.Fprintf(g.Log, "    %s\n", printable.Text(line))
	}
}

// display names a file from the repository's root, as annotations need.
func (g *gate) display(path string) string { return strings.TrimPrefix(path, g.repository.root+"/") }
