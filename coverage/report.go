package coverage

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
)

// Kind is a kind of coverage.
type Kind string

// The kinds.
const (
	Line     Kind = "line"
	Toggle   Kind = "toggle"
	Function Kind = "functional"
)

// Item is a block or branch, a signal, or a bin, over all its instances.
type Item struct {
	Kind Kind
	// Path and Line are where it is. For a bin of a group, Path is the group's name and Line is 0.
	// A cover statement is a bin too, named "module/cover/label".
	Path string
	Line int
	// Name is the kind of block ("if", "else", "case"...), the signal, or "group/point/bin".
	Name string
	// Total is a signal's bits, and otherwise 1. Nothing is both covered and waived.
	Total, Covered, Waived int
	// Hits is 0 for a signal.
	Hits uint64
	// Missing lists the bits of a signal with a range that are neither covered nor waived, like "63:32,5".
	Missing string
	// Reason is that of its waiver.
	Reason string

	bits, covered, waived bitSet
	ranged                bool
	lines                 []int
}

func (i Item) isHole() bool { return i.Covered+i.Waived < i.Total }

func (i Item) describe(bits bitSet) string {
	switch {
	case i.Kind == Function && i.Line > 0:
		return fmt.Sprintf("%s:%d: the bin %s", i.Path, i.Line, i.Name)
	case i.Kind == Function:
		return "the bin " + i.Name
	case i.Kind == Line:
		return fmt.Sprintf("%s:%d: %s", i.Path, i.Line, i.Name)
	case i.ranged:
		return fmt.Sprintf("%s:%d: %s[%v]", i.Path, i.Line, i.Name, bits)
	}
	return fmt.Sprintf("%s:%d: %s", i.Path, i.Line, i.Name)
}

// String says what is missing, if anything is.
func (i Item) String() string {
	switch {
	case i.Covered == i.Total:
		return i.describe(i.bits) + " is covered"
	case !i.isHole():
		return i.describe(i.waived) + " is waived: " + i.Reason
	case i.Kind == Toggle:
		return i.describe(i.bits.without(i.covered).without(i.waived)) + " did not both rise and fall"
	case i.Kind == Line:
		return i.describe(nil) + " never ran"
	case i.Hits > 0:
		return fmt.Sprintf("%s has too few hits: %d", i.describe(nil), i.Hits)
	}
	return i.describe(nil) + " was not hit"
}

// Report is coverage after waivers, and what the test plans make of it.
type Report struct {
	// Items are in order of file and line. The bins come last.
	Items []Item
	// Requirements and Problems are those of the plans that were judged.
	Requirements []Requirement
	Problems     []Problem

	data *Data
}

// Report applies every plan's waivers, and judges the plans of the given units.
func (d *Data) Report(units ...string) *Report {
	r := &Report{data: d}
	var covers []Item
	for _, path := range r.Paths() {
		f, start := d.stored.Files[path].merged(&fileData{}), len(r.Items)
		for _, b := range f.Blocks {
			r.Items = append(r.Items, single(Item{Kind: Line, Path: path, Line: b.Line, Name: b.Name, Hits: b.Hits, lines: b.Lines}, 1))
		}
		for _, s := range f.Signals {
			r.Items = append(r.Items, Item{Kind: Toggle, Path: path, Line: s.Line, Name: s.Name, bits: s.Bits, covered: s.Toggled, ranged: !s.Scalar})
		}
		slices.SortStableFunc(r.Items[start:], func(a, b Item) int { return a.Line - b.Line })
		for _, c := range f.Covers {
			covers = append(covers, single(Item{Kind: Function, Path: path, Line: c.Line, Name: c.Name, Hits: c.Hits}, 1))
		}
	}
	r.Items = append(r.Items, covers...)
	for _, name := range slices.Sorted(maps.Keys(d.stored.Groups)) {
		for _, b := range d.stored.Groups[name].Bins {
			r.Items = append(r.Items, single(Item{Kind: Function, Path: name, Name: b.Name, Hits: b.Hits}, b.AtLeast))
		}
	}
	r.judge(units)
	return r
}

// single treats a block or a bin as a signal of one bit.
func single(item Item, atLeast uint64) Item {
	if item.bits = (bitSet{0}); item.Hits >= atLeast {
		item.covered = item.bits
	}
	return item
}

// count fills in the items' figures, once the waivers have been applied.
func (r *Report) count() {
	for i := range r.Items {
		item := &r.Items[i]
		item.Total, item.Covered, item.Waived = len(item.bits), len(item.covered), len(item.waived)
		if item.ranged {
			item.Missing = item.bits.without(item.covered).without(item.waived).String()
		}
	}
}

// Paths lists the files in which something was measured.
func (r *Report) Paths() []string { return slices.Sorted(maps.Keys(r.data.stored.Files)) }

func (r *Report) lines(path string) []string {
	f := r.data.stored.Files[path]
	if f == nil || f.Text == "" {
		return nil
	}
	return strings.Split(strings.TrimSuffix(f.Text, "\n"), "\n")
}

func within(item Item, paths []string) bool {
	return len(paths) == 0 || slices.Contains(paths, item.Path)
}

// Holes lists what is neither covered nor waived, in the given files and groups or in all.
func (r *Report) Holes(paths ...string) []Item {
	return slices.DeleteFunc(slices.Clone(r.Items), func(i Item) bool { return !i.isHole() || !within(i, paths) })
}

// Tally counts blocks, bits or bins.
type Tally struct{ Total, Covered, Waived int }

// Tally sums one kind, in the given files and groups or in all.
func (r *Report) Tally(kind Kind, paths ...string) Tally {
	var t Tally
	for _, item := range r.Items {
		if item.Kind == kind && within(item, paths) {
			t = Tally{t.Total + item.Total, t.Covered + item.Covered, t.Waived + item.Waived}
		}
	}
	return t
}

// Percent is the covered share of what is not waived. It is 100 if there is none of that.
func (t Tally) Percent() float64 {
	if t.Total == t.Waived {
		return 100
	}
	return 100 * float64(t.Covered) / float64(t.Total-t.Waived)
}

// String rounds down, so that 100% means all.
func (t Tally) String() string {
	if t.Total == 0 {
		return "not measured"
	}
	text := fmt.Sprintf("%.1f%% (%d of %d", math.Floor(t.Percent()*10+1e-9)/10, t.Covered, t.Total-t.Waived)
	if t.Waived > 0 {
		text += fmt.Sprintf(", %d more waived", t.Waived)
	}
	return text + ")"
}

// SourceLine is a line of a file, with what was measured on it.
type SourceLine struct {
	Text string
	// Points is how many blocks that are not waived have a statement on the line,
	// and Hits is the least of their counts.
	Points int
	Hits   uint64
	// Holes and Waived are of the blocks and cover statements that start here, and the signals that are declared here.
	Holes, Waived []Item
}

// Source returns the lines of one of [Report.Paths].
func (r *Report) Source(path string) []SourceLine {
	var source []SourceLine
	for _, text := range r.lines(path) {
		source = append(source, SourceLine{Text: text})
	}
	at := func(line int) *SourceLine {
		if line < 1 || line > len(source) { // A `line directive can point anywhere.
			return &SourceLine{}
		}
		return &source[line-1]
	}
	for _, item := range r.Items {
		if item.Path != path {
			continue
		}
		if l := at(item.Line); item.isHole() {
			l.Holes = append(l.Holes, item)
		}
		if l := at(item.Line); item.Waived > 0 {
			l.Waived = append(l.Waived, item)
			continue
		}
		for _, line := range item.lines {
			l := at(line)
			if l.Points++; l.Points == 1 || item.Hits < l.Hits {
				l.Hits = item.Hits
			}
		}
	}
	return source
}
