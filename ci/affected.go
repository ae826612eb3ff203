package ci

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	"github.com/toroid-hdl/toroid/internal/sim/source"
)

// selection decides which units to run. A unit is skipped only if each step finds no reason to run it.
type selection struct {
	*gate
	inv  *inventory
	then *snapshot // of the merge base

	why map[string]string // the first reason to run each unit
	// Of the rest, toInspect are those whose simulators must be asked, and toLint those with an edit that only lint may notice.
	toInspect, toLint []string
	before            map[string]string // see [wire.Inspect]
}

// selectUnits returns the units to run, and those to lint.
func (g *gate) selectUnits(ctx context.Context, inv *inventory) (run, lint []string, err error) {
	c := newCheck("changes")
	if g.base == "" {
		c.Summary = "no base, so all " + count(len(inv.units), "unit")
		g.add(c)
		return inv.units, inv.units, nil
	}
	s := &selection{gate: g, inv: inv, why: map[string]string{}, before: map[string]string{}}
	if s.then, err = g.repository.snapshot(ctx, g.base); err != nil {
		return nil, nil, err
	}
	for _, step := range []func(context.Context) error{s.comparePolicy, s.compareSuites, s.compareDesigns, s.inspect, s.followRemovals} {
		if err := step(ctx); err != nil {
			return nil, nil, err
		}
	}
	s.explainChanges()

	run = slices.Sorted(maps.Keys(s.why))
	for _, unit := range inv.units {
		if why, runs := s.why[unit]; runs {
			c.Notes = append(c.Notes, unit+" runs: "+why)
		} else {
			c.Notes = append(c.Notes, unit+" is skipped: its inputs are as in the base")
		}
	}
	c.Summary = fmt.Sprintf("%s changed since %.12s; affected: %s", count(len(g.changes), "file"), g.base, inv.describe(run))
	g.add(c)
	g.explain(c.Notes...)
	return run, insert(s.toLint, run...), nil
}

func (s *selection) mustRun(why string, units ...string) {
	for _, unit := range units {
		if _, known := s.why[unit]; !known && why != "" {
			s.why[unit] = why
		}
	}
}

func (s *selection) runIfAny(differences []difference, units ...string) {
	if len(differences) > 0 {
		s.mustRun(relative(s.dir, differences[0].path)+" "+differences[0].how, units...)
	}
}

func (s *selection) runs(unit string) bool { return s.why[unit] != "" }

// from gives the path at which a process in dir finds a file.
func from(dir, name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return dir + "/" + name
}

func (s *selection) comparePolicy(context.Context) error {
	for _, name := range []string{s.Policy, baselineFile(s.Policy), cmp.Or(s.policy.Figures, s.Policy)} {
		s.runIfAny(s.then.compareFile(from(s.dir, name)), s.inv.units...)
	}
	return nil
}

// compareSuites compares the Go code, and the files that it opens.
func (s *selection) compareSuites(context.Context) error {
	for _, suite := range slices.Sorted(maps.Keys(s.inv.suites)) {
		units, dir := s.inv.suites[suite], s.inv.packages[suite].Dir
		if s.policy.Suites.Builtin {
			dir = s.dir
		}
		s.runIfAny(s.compareSuite(s.then, s.inv, suite), units...)
		opened := s.readsOf(s.inv, suite)
		for _, name := range opened.names {
			s.runIfAny(s.then.compareFolder(from(dir, name), everything), units...)
		}
		s.mustRun(opened.unknown, units...)
	}
	return nil
}

func (s *selection) compareLook(look source.Look) []difference {
	if look.Exts != nil {
		return s.then.compareFolder(look.Path, endingIn(look.Exts...))
	}
	return s.then.compareFile(look.Path)
}

// compareDesigns compares every path that decided a design's text. An edit to a file that the top
// module does not seem to reach is left to the simulators.
func (s *selection) compareDesigns(ctx context.Context) error {
	compared, texts := map[string][]difference{}, map[string]string{}
	for _, use := range s.inv.uses {
		unit, in := use.Spec.Unit, use.Inputs
		if in == nil {
			s.mustRun("its suite is built with an older release of Toroid", unit)
			continue
		}
		looks := in.Looks
		if in.InFS && !s.policy.Suites.Builtin { // the Go code embeds or opens them
			looks = nil
		}
		for _, look := range looks {
			key := fmt.Sprint(look.Path, look.Exts)
			if _, known := compared[key]; !known {
				compared[key] = s.compareLook(look)
			}
			for _, d := range compared[key] {
				if d.how != edited || look.Exts == nil && (s.policy.Suites.Builtin || slices.Contains(s.inv.users[d.path], unit)) {
					s.runIfAny([]difference{d}, unit)
				} else if look.Exts == nil { // a listed file has a look of its own
					if _, known := texts[d.path]; !known {
						var err error
						if texts[d.path], err = s.then.text(ctx, d.path); err != nil {
							return err
						}
					}
					s.before[look.Path], s.toLint, s.toInspect = texts[d.path], insert(s.toLint, unit), insert(s.toInspect, unit)
				}
			}
		}
		if s.mustRun(in.Unknown, unit); in.MayOpen {
			s.toInspect = insert(s.toInspect, unit)
		}
	}
	return nil
}

// inspect has the simulators elaborate the designs that are still in doubt.
func (s *selection) inspect(ctx context.Context) error {
	options := s.runner
	options.Surveyed = s.inv.uses
	options.Inspect, options.Filter.Units = &wire.Inspect{Before: s.before}, slices.DeleteFunc(slices.Clone(s.toInspect), s.runs)
	if len(options.Filter.Units) == 0 {
		return nil
	}
	uses, err := runner.Survey(ctx, options)
	if err != nil {
		return err
	}
	inspected := map[[2]string]bool{}
	for _, use := range uses {
		if use.Inspection == nil || use.Inputs == nil {
			continue
		}
		unit := use.Spec.Unit
		inspected[[2]string{use.Spec.Package, use.Spec.Name}] = true
		s.mustRun(use.Inspection.Doubt, unit)
		for _, look := range use.Inspection.Looks {
			// A file that only the earlier texts lead to was read as it is now.
			if _, replaced := s.before[look.Path]; !replaced && !use.Inputs.InFS {
				s.runIfAny(slices.DeleteFunc(s.compareLook(look), func(d difference) bool { return look.Exts != nil && d.how == edited }), unit)
			}
		}
		for _, name := range use.Inspection.Opens {
			s.runIfAny(s.then.compareFile(from(use.Inputs.Dir, name)), unit)
		}
	}
	for _, use := range s.inv.uses {
		if slices.Contains(options.Filter.Units, use.Spec.Unit) && !inspected[[2]string{use.Spec.Package, use.Spec.Name}] {
			s.mustRun(use.Spec.Name+" could not be inspected", use.Spec.Unit)
		}
	}
	return nil
}

var word = regexp.MustCompile(`\w+`)

// namesIn returns the names that a file of RTL uses, or every word of Go code or of a file list.
func namesIn(path, text string) (names []string) {
	if filepath.Ext(path) == ".go" || source.IsFileList(path) {
		return word.FindAllString(text, -1)
	}
	for t := range lexer.Code(text) {
		if name := t.Name(); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// followRemovals looks at what the edits took away. An instance or a spec that is gone
// may have given coverage, or a metric, to a unit whose own inputs are unchanged.
func (s *selection) followRemovals(ctx context.Context) error {
	if len(s.why) == len(s.inv.units) {
		return nil
	}
	var owners map[string][]string
	for _, path := range slices.Sorted(maps.Keys(s.then.visited)) {
		isGo := filepath.Ext(path) == ".go"
		if d := s.then.visited[path]; d == nil || s.then.objects[path].kind != regular || !isGo && s.inv.users[path] == nil {
			continue
		}
		then, err := s.then.text(ctx, path)
		if err != nil {
			return err
		}
		now, _ := os.ReadFile(path) // a deleted file has lost all its words
		name := relative(s.dir, path)
		if !isGo && s.policy.Suites.Builtin && !maps.Equal(source.Declared(then), source.Declared(string(now))) {
			s.mustRun(name+" declares other names now, and the suites find their files by those", s.inv.units...)
		}
		if !isGo && s.policy.Coverage.Line == 0 && s.policy.Coverage.Toggle == 0 {
			continue
		}
		if owners == nil {
			owners = s.inv.owners()
		}
		lost := map[string]int{}
		for _, w := range namesIn(path, then) {
			lost[w]++
		}
		for _, w := range namesIn(path, string(now)) {
			lost[w]--
		}
		for _, w := range slices.Sorted(maps.Keys(lost)) {
			if lost[w] > 0 {
				s.mustRun(fmt.Sprintf("%s has lost a use of %s", name, w), owners[w]...)
			}
		}
	}
	return nil
}

// explainChanges runs every unit for a changed file that is no unit's input, unless the policy ignores it.
// It may be a deleted suite, or a script that chooses the tools.
func (s *selection) explainChanges() {
	for _, c := range s.changes {
		if path := filepath.Join(s.repository.root, c.path); !s.then.compared(path) && !s.policy.ignores(relative(s.dir, path)) {
			s.mustRun(relative(s.dir, path)+" changed, and its effect is unknown", s.inv.units...)
		}
	}
}

// ignores reports whether the policy says that a file, named from the project's folder, matters only as a unit's input.
func (p *policy) ignores(name string) bool {
	return slices.ContainsFunc(p.Changes.Ignore, func(pattern string) bool { return doublestar.MatchUnvalidated(pattern, name) })
}

func (inv *inventory) describe(units []string) string {
	switch {
	case len(units) == 0:
		return "no unit"
	case len(units) == len(inv.units) && len(units) > 1:
		return "all units"
	}
	return strings.Join(units, ", ")
}

func relative(dir, path string) string {
	if name, err := filepath.Rel(dir, path); err == nil {
		return name
	}
	return path
}
