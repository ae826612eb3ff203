package vpi

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// CoverPoint is a place in the source that a model counts: a block, a branch, or
// the bits of a signal. All its instances are one point.
type CoverPoint struct {
	// File is the index in [CoverTable.Files].
	File, Line, Column int
	// Name is the signal's, or a kind of block: "if", "else", "case", "block"...
	Name string
	// Lines are those of a block's statements.
	Lines []int `json:",omitempty"`
	// Counters of a block, one for each instance.
	Counters []int `json:",omitempty"`
	// Bits of a signal, once for each instance. A signal without a range has bit 0.
	Bits []CoverBit `json:",omitempty"`
	// Scalar says that the signal has no range.
	Scalar bool `json:",omitempty"`
}

// CoverBit says where a bit's changes are counted.
type CoverBit struct {
	Index   int `json:"i"`
	Counter int `json:"c"`
	// Shared is how many instances add their changes, either way, to Counter.
	// If it is 0, Counter has the falls and the next one the rises.
	Shared int `json:"s,omitempty"`
}

// Toggled reports whether the bit has certainly both risen and fallen.
func (b CoverBit) Toggled(c Counters) bool {
	if b.Shared == 0 {
		return c.sinceStart(b.Counter) > 0 && c.sinceStart(b.Counter+1) > 0
	}
	return c.sinceStart(b.Counter) > uint32(b.Shared)
}

// pointList is what a build keeps beside its model. Files are staged names.
type pointList struct {
	Counters int
	Files    []string
	Points   []CoverPoint

	index map[pointKey]int
}

type pointKey struct {
	file, name   string
	line, column int
	signal       bool
}

const cString = `"((?:[^"\\]|\\.)*)"`

var (
	// coverInsert matches the call that describes a counter or, after release
	// 5.006, a range of bits with two counters each.
	coverInsert = regexp.MustCompile(`^\s*\w+(?:->|\.)__vlCover(?:Toggle)?Insert\((?:(-?\d+), (-?\d+), (\d), )?` +
		`&\(vlSymsp->__Vcoverage\[(\d+)\]\), \w+, ` + cString + `, (\d+), (\d+), ` + cString + `, ` + cString + `, ` +
		cString + `(?:, ` + cString + `)?`)
	bitName   = regexp.MustCompile(`^(.*)\[(-?\d+)\]$`)
	symsEntry = regexp.MustCompile(`(?m)^\s+(Vtop_\w+)\s+TOP\w*;`)
)

// takePoints enters the points that a generated file describes, and returns the
// file without their calls, which would take longer to compile than the design.
func (l *pointList) takePoints(text string, instances int) (string, error) {
	if !strings.Contains(text, "Insert(") {
		return text, nil
	}
	var rest strings.Builder
	for line := range strings.Lines(text) {
		if !strings.Contains(line, "__vlCover") || strings.HasPrefix(line, "void ") {
			rest.WriteString(line)
		} else if m := coverInsert.FindStringSubmatch(line); m != nil {
			l.add(m, instances)
		} else {
			return "", fmt.Errorf("this release of Verilator describes coverage in a way that Toroid cannot read: %s", line)
		}
	}
	return rest.String(), nil
}

func (l *pointList) add(m []string, instances int) {
	number := func(i int) int { n, _ := strconv.Atoi(m[i]); return n }
	page, _, _ := strings.Cut(m[9], "/")
	key := pointKey{file: unquote(m[5]), name: unquote(m[10]), line: number(6), column: number(7), signal: page == "v_toggle"}
	counter := number(4)
	switch {
	case page == "v_line" || page == "v_branch":
		p := l.point(key)
		p.Counters, p.Lines = append(p.Counters, counter), lineList(m[11])
	case !key.signal: // Kinds that a user's own flags turned on.
	case m[1] != "":
		p, from, to := l.point(key), number(1), number(2)
		p.Scalar = m[3] == "0"
		for n := range max(to-from, from-to) + 1 {
			index := from + n
			if to < from {
				index = from - n
			}
			p.Bits = append(p.Bits, CoverBit{Index: index, Counter: counter + 2*n})
		}
	default:
		bit, parts := CoverBit{Counter: counter, Shared: instances}, bitName.FindStringSubmatch(key.name)
		if parts != nil {
			key.name = parts[1]
			bit.Index, _ = strconv.Atoi(parts[2])
		}
		p := l.point(key)
		p.Bits, p.Scalar = append(p.Bits, bit), parts == nil
	}
}

func (l *pointList) point(key pointKey) *CoverPoint {
	at, ok := l.index[key]
	if !ok {
		if !slices.Contains(l.Files, key.file) {
			l.Files = append(l.Files, key.file)
		}
		at, l.index[key] = len(l.Points), len(l.Points)
		l.Points = append(l.Points, CoverPoint{File: slices.Index(l.Files, key.file), Line: key.line, Column: key.column, Name: key.name})
	}
	return &l.Points[at]
}

func unquote(text string) string {
	if plain, err := strconv.Unquote(`"` + text + `"`); err == nil {
		return plain
	}
	return text
}

// lineList reads lines written like "3,7-9".
func lineList(text string) []int {
	var lines []int
	for part := range strings.SplitSeq(text, ",") {
		first, last, _ := strings.Cut(part, "-")
		from, _ := strconv.Atoi(first)
		to, _ := strconv.Atoi(last)
		for line := from; line > 0 && line <= max(from, to); line++ {
			lines = append(lines, line)
		}
	}
	return lines
}

// readPoints takes the points out of all the generated files, by name.
func readPoints(files map[string]string) (*pointList, error) {
	instances := map[string]int{}
	for _, m := range symsEntry.FindAllStringSubmatch(files[symsHeader], -1) {
		instances[m[1]]++
	}
	l := &pointList{index: map[pointKey]int{}}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !strings.HasSuffix(name, ".cpp") {
			continue
		}
		shared := 1 // The instances of a module that was not inlined share their counters.
		for class, n := range instances {
			if strings.HasPrefix(name, class+"__") {
				shared = max(shared, n)
			}
		}
		var err error
		if files[name], err = l.takePoints(files[name], shared); err != nil {
			return nil, err
		}
	}
	return l, nil
}
