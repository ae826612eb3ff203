package coverage

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
)

// Data is the merged coverage of any number of simulations, with the source text
// and the test plans that a [Report] needs. Its zero value is empty.
type Data struct{ stored stored }

// stored is the content of a coverage file. What its maps and slices point to is
// never changed once it is in a Data, so several may share it.
type stored struct {
	Format int                   `json:"format"`
	Files  map[string]*fileData  `json:"files"`
	Groups map[string]*groupData `json:"groups"`
	// Specs says, by unit and name, whether a spec passed every time it ran.
	Specs map[string]map[string]bool `json:"specs"`
	Plans map[string]planFile        `json:"plans"` // by unit
	// AllProofs says that the run left out no proof.
	AllProofs bool `json:"all_proofs,omitempty"`
}

type fileData struct {
	Text    string       `json:"text"`
	Blocks  []blockData  `json:"blocks,omitempty"`
	Signals []signalData `json:"signals,omitempty"`
	Covers  []blockData  `json:"covers,omitempty"` // cover statements, named as bins
}

type place struct {
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Name   string `json:"name"`
}

func (p place) where() place { return p }

func (p place) compare(q place) int {
	// Shorter first puts an array's elements in order.
	return cmp.Or(p.Line-q.Line, p.Column-q.Column, len(p.Name)-len(q.Name), strings.Compare(p.Name, q.Name))
}

type blockData struct {
	place
	Lines []int  `json:"lines,omitempty"`
	Hits  uint64 `json:"hits"`
}

type signalData struct {
	place
	Scalar  bool   `json:"scalar,omitempty"`
	Bits    bitSet `json:"bits"`
	Toggled bitSet `json:"toggled"`
}

type groupData struct {
	Definition string    `json:"definition"`
	Goal       float64   `json:"goal"`
	Bins       []binData `json:"bins"`
}

type binData struct {
	Name    string `json:"name"`
	AtLeast uint64 `json:"at_least"`
	Hits    uint64 `json:"hits"`
}

// validText makes text survive JSON unchanged, so that it equals its own copy from a file.
func validText(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }

// AddSpec notes how a spec ended, for the test plan of its unit.
func (d *Data) AddSpec(unit, name string, passed bool) {
	if d.stored.Specs == nil {
		d.stored.Specs = map[string]map[string]bool{}
	}
	if d.stored.Specs[unit] == nil {
		d.stored.Specs[unit] = map[string]bool{}
	}
	before, ran := d.stored.Specs[unit][name]
	d.stored.Specs[unit][name] = passed && (before || !ran)
}

// RequireProofs notes that the run has left out no proof. Without it, a requirement is not judged if one of its proofs did not run.
func (d *Data) RequireProofs() { d.stored.AllProofs = true }

// Units lists the units that have a spec in the data.
func (d *Data) Units() []string { return slices.Sorted(maps.Keys(d.stored.Specs)) }

// PlannedUnits lists the units that have a test plan in the data.
func (d *Data) PlannedUnits() []string { return slices.Sorted(maps.Keys(d.stored.Plans)) }

// Merge adds other to d. It fails, and leaves d as it was, if the two have
// different texts of a file, definitions of a group or plans of a unit.
func (d *Data) Merge(other *Data) error {
	if err := d.conflict(other); err != nil {
		return err
	}
	s, o := &d.stored, other.stored
	s.AllProofs = s.AllProofs || o.AllProofs
	s.Files = mergeMaps(s.Files, o.Files, (*fileData).merged)
	s.Groups = mergeMaps(s.Groups, o.Groups, (*groupData).merged)
	s.Plans = mergeMaps(s.Plans, o.Plans, func(p, _ planFile) planFile { return p })
	for unit, specs := range o.Specs {
		for name, passed := range specs {
			d.AddSpec(unit, name, passed)
		}
	}
	return nil
}

func (d *Data) conflict(other *Data) error {
	s, o := d.stored, other.stored
	for _, path := range slices.Sorted(maps.Keys(o.Files)) {
		if f := s.Files[path]; f != nil && f.Text != o.Files[path].Text {
			return fmt.Errorf("cannot merge coverage of two different texts of %s", path)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(o.Groups)) {
		g, h := s.Groups[name], o.Groups[name]
		if g != nil && (g.Definition != h.Definition || g.Goal != h.Goal || len(g.Bins) != len(h.Bins)) {
			return fmt.Errorf("cannot merge two different definitions of the group %q: "+
				"give them the same points, bins and goal, or different names", name)
		}
	}
	for _, unit := range other.PlannedUnits() {
		if p, ok := s.Plans[unit]; ok && p.Text != o.Plans[unit].Text {
			return fmt.Errorf("cannot merge coverage made with two different test plans of the unit %q", unit)
		}
	}
	return nil
}

func mergeMaps[V any](into, from map[string]V, merge func(a, b V) V) map[string]V {
	if into == nil {
		into = map[string]V{}
	}
	for key, value := range from {
		if old, ok := into[key]; ok {
			value = merge(old, value)
		}
		into[key] = value
	}
	return into
}

func (f *fileData) merged(g *fileData) *fileData {
	return &fileData{
		Text: f.Text,
		Blocks: mergePlaces(f.Blocks, g.Blocks, func(a *blockData, b blockData) {
			a.Hits, a.Lines = a.Hits+b.Hits, setOf(slices.Concat(a.Lines, b.Lines))
		}),
		Covers: mergePlaces(f.Covers, g.Covers, func(a *blockData, b blockData) { a.Hits += b.Hits }),
		Signals: mergePlaces(f.Signals, g.Signals, func(a *signalData, b signalData) {
			a.Scalar, a.Bits, a.Toggled = a.Scalar && b.Scalar, a.Bits.union(b.Bits), a.Toggled.union(b.Toggled)
		}),
	}
}

// mergePlaces returns the entries of a and b in order, with those of one place added up.
func mergePlaces[T interface{ where() place }](a, b []T, add func(*T, T)) []T {
	all := slices.Concat(a, b)
	slices.SortFunc(all, func(x, y T) int { return x.where().compare(y.where()) })
	merged := all[:0]
	for _, entry := range all {
		if n := len(merged); n > 0 && merged[n-1].where() == entry.where() {
			add(&merged[n-1], entry)
		} else {
			merged = append(merged, entry)
		}
	}
	return merged
}

func (g *groupData) merged(h *groupData) *groupData {
	sum := &groupData{g.Definition, g.Goal, slices.Clone(g.Bins)}
	for i, b := range h.Bins {
		sum.Bins[i].Hits += b.Hits
	}
	return sum
}

// Relative returns the data with the paths below dir made relative to it, so
// that it merges with that of a checkout in another place.
func (d *Data) Relative(dir string) (*Data, error) {
	rest, moved := d.stored, &Data{}
	rest.Files = nil
	err := moved.Merge(&Data{rest})
	for path, f := range d.stored.Files {
		if short, relErr := filepath.Rel(dir, path); relErr == nil && filepath.IsLocal(short) {
			path = short
		}
		err = cmp.Or(err, moved.Merge(&Data{stored{Files: map[string]*fileData{path: f}}}))
	}
	return moved, err
}
