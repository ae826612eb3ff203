package mutation

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/coverage/mutate"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	hdl "github.com/toroid-hdl/toroid/internal/sim/source"
)

// source is a file of some design.
type source struct {
	path, text string
	units      []string // the smallest that contain it, or the largest if it holds no module
	preferred  []string // whose specs to try first: the same, or none if it holds no module
	mutants    []*mutant
}

// mutant is a fault that can be planted, with its result so far.
type mutant struct {
	Result
	edit   mutate.Mutant
	source *source
	change string // From and To, whatever their layout
	listed *entry // in the list of equivalents
}

// findSources returns the simulated designs' files by path, and the names of all units.
func findSources(uses []wire.Use) (sources []*source, units []string) {
	files := map[string]map[string]bool{} // by unit
	texts := map[string]string{}
	for _, u := range uses {
		if u.Proof {
			continue
		}
		if files[u.Spec.Unit] == nil {
			files[u.Spec.Unit] = map[string]bool{}
		}
		for _, f := range u.Files {
			isC := u.Inputs != nil && slices.Contains(u.Inputs.Foreign, f.Path)
			if !isC && !hdl.IsFileList(f.Path) && !strings.EqualFold(filepath.Ext(f.Path), ".vlt") {
				files[u.Spec.Unit][f.Path], texts[f.Path] = true, f.Text
			}
		}
	}
	units = slices.Sorted(maps.Keys(files))
	paths := slices.Sorted(maps.Keys(texts))
	for _, path := range paths {
		s := &source{path: path, text: texts[path]}
		sign := -1 // A small unit uses little of a package or a header.
		if slices.Contains(strings.Fields(mutate.Canonical(s.text)), "endmodule") {
			sign = 1
		}
		for _, unit := range units {
			switch {
			case !files[unit][path]:
			case s.units == nil || sign*len(files[unit]) < sign*len(files[s.units[0]]):
				s.units = []string{unit}
			case len(files[unit]) == len(files[s.units[0]]):
				s.units = append(s.units, unit)
			}
		}
		if sign > 0 {
			s.preferred = s.units
		}
		s.listMutants(shortName(path, paths))
		sources = append(sources, s)
	}
	return sources, units
}

// shortName is the least of a path's end that no other has, so that IDs do not depend on where the tree is.
func shortName(path string, all []string) string {
	parts := strings.Split(path, "/")
	for i := len(parts) - 1; i > 0; i-- {
		name := strings.Join(parts[i:], "/")
		if !slices.ContainsFunc(all, func(other string) bool { return other != path && endsWith(other, name) }) {
			return name
		}
	}
	return path
}

func endsWith(path, name string) bool { return strings.HasSuffix("/"+path, "/"+name) }

func changeOf(from, to string) string { return mutate.Canonical(from) + "\n" + mutate.Canonical(to) }

func digest(parts ...any) string {
	return fmt.Sprintf("%.6x", sha256.Sum256(fmt.Appendf(nil, "%#v", parts)))
}

func (s *source) listMutants(name string) {
	count, sum := map[string]int{}, digest(s.text)
	for _, edit := range mutate.Mutants(s.text) {
		m := &mutant{edit: edit, source: s, Result: Result{File: s.path, Operator: edit.Operator, Outcome: Undecided, Sources: sum}}
		m.Line, m.From, m.To = edit.Lines(s.text)
		m.change = changeOf(m.From, m.To)
		count[m.change]++
		m.Occurrence = count[m.change]
		m.ID = digest(name, m.change, m.Occurrence)
		s.mutants = append(s.mutants, m)
	}
	for _, m := range s.mutants {
		if count[m.change] == 1 {
			m.Occurrence = 0
		}
	}
}

// Operators are the kinds of fault that a run can be limited to.
var Operators = []mutate.Operator{
	mutate.Arithmetic, mutate.Logic, mutate.Comparison, mutate.Constant, mutate.Reset, mutate.Enable, mutate.Pipeline, mutate.Narrowing,
}

// admits reports whether a filter, which is empty for all, lets a name through.
func admits(filter []string, name string) bool {
	return len(filter) == 0 || slices.Contains(filter, name)
}

// choose returns the mutants that the options ask for, by file and line, and how many there were before sampling.
func choose(sources []*source, units []string, o *Options) (chosen []*mutant, candidates int, err error) {
	for _, unit := range o.Units {
		if !slices.Contains(units, unit) {
			return nil, 0, runner.UnknownUnit(unit, units)
		}
	}
	for _, s := range sources {
		owners := slices.DeleteFunc(slices.Clone(s.units), func(unit string) bool { return !admits(o.Units, unit) })
		for i, m := range s.mutants {
			if len(owners) > 0 && (!o.Listed || m.listed != nil) && (o.Lines == nil || o.Lines(s.path, m.Line)) && admits(o.Only, m.ID) && admits(o.Operators, string(m.Operator)) {
				m.Unit = owners[i%len(owners)]
				chosen = append(chosen, m)
			}
		}
	}
	for _, id := range o.Only {
		if !slices.ContainsFunc(chosen, func(m *mutant) bool { return m.ID == id }) {
			return nil, 0, fmt.Errorf("--only: these units and operators have no mutant %q; its line may have changed", id)
		}
	}
	return sample(chosen, o.Sample, o.Runner.Settings.Seed), len(chosen), nil
}

// sample draws one mutant of each unit, and the rest with equal chances. A
// mutant's lot depends on its ID alone, so an edit elsewhere hardly changes the draw.
func sample(all []*mutant, size int, seed uint64) []*mutant {
	if size <= 0 || size >= len(all) {
		return all
	}
	lots, first := map[*mutant]string{}, map[string]*mutant{}
	for _, m := range all {
		lots[m] = digest(seed, m.ID)
		if rival := first[m.Unit]; rival == nil || lots[m] < lots[rival] {
			first[m.Unit] = m
		}
	}
	for _, m := range first {
		lots[m] = " " + lots[m]
	}
	last := slices.SortedFunc(maps.Values(lots), cmp.Compare)[size-1]
	return slices.DeleteFunc(slices.Clone(all), func(m *mutant) bool { return lots[m] > last })
}
