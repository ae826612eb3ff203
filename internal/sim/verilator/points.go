package verilator

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

// Point is a block, a branch, a cover statement, or the bits of a signal, in all its instances. vpi.CoverPoint describes the fields.
type Point struct {
	File, Name, Module string
	Line, Column       int
	Lines, Counters    []int
	Bits               []Bit
	Scalar             bool
}

// Bit says where a bit's changes are counted.
type Bit struct{ Index, Counter, Shared int }

// toggleName matches a signal's name, with the bit and, in releases that count them apart, the direction of a change.
var toggleName = regexp.MustCompile(`^(.*?)(?:\[(-?\d+)\])?(:[01]->[01])?$`)

// ReadPoints reads a model's description of its counters, as native/verilator_cover.h writes it. Each counter has
// a line of fields that end in NUL: the class that entered it, whether it counts, and Verilator's keys and values.
func ReadPoints(description string) (points []Point, err error) {
	type place struct{ file, line, column, name, page string }
	type entry struct {
		place
		class, lines, module string
		counts               bool
	}
	var entries []entry
	entered, counting := map[entry]int{}, map[entry]int{}
	for line := range strings.SplitSeq(description, "\x00\n") {
		fields, keys := strings.Split(line, "\x00"), map[string]string{}
		for i := 2; i+1 < len(fields); i += 2 {
			keys[fields[i]] = fields[i+1]
		}
		if line == "" {
			continue
		} else if keys["filename"] == "" || keys["lineno"] == "" || keys["page"] == "" {
			return nil, fmt.Errorf("this release of Verilator describes coverage in a way that Toroid cannot read: %q", line)
		}
		page, module, _ := strings.Cut(keys["page"], "/")
		e := entry{place{keys["filename"], keys["lineno"], keys["column"], keys["comment"], page}, fields[0], keys["linescov"], module, true}
		if entered[e]++; fields[1] == "1" {
			counting[e]++
		} else {
			e.counts = false
		}
		entries = append(entries, e)
	}

	index := map[place]int{}
	point := func(at place) *Point {
		if _, ok := index[at]; !ok {
			index[at], points = len(points), append(points, Point{File: at.file, Name: at.name, Line: atoi(at.line), Column: atoi(at.column)})
		}
		return &points[index[at]]
	}
	for counter, e := range entries {
		switch {
		case !e.counts:
		case e.page == "v_line" || e.page == "v_branch":
			p := point(e.place)
			p.Counters, p.Lines = append(p.Counters, counter), lineList(e.lines)
		case e.page == "v_user":
			p := point(e.place)
			p.Counters, p.Module = append(p.Counters, counter), e.module
		case e.page == "v_toggle": // A user's own flags may turn other kinds on.
			m := toggleName.FindStringSubmatch(e.name)
			bit := Bit{Index: atoi(m[2]), Counter: counter}
			if m[3] == "" { // The instances of a module that was not inlined share the first one's counters.
				bit.Shared = entered[e] / counting[e]
			}
			e.name = m[1]
			p := point(e.place)
			if m[3] == "" || !slices.Contains(p.Bits[max(0, len(p.Bits)-1):], Bit{bit.Index, counter - 1, 0}) {
				p.Bits, p.Scalar = append(p.Bits, bit), m[2] == ""
			}
		}
	}
	return points, nil
}

// SourceModule undoes the renaming of a module for its parameters, which adds "__" and more. text is the module's file.
func SourceModule(name, text string) string {
	for strings.Contains(name, "__") && !mentions(text, name) {
		name = name[:strings.LastIndex(name, "__")]
	}
	return name
}

func mentions(text, name string) bool {
	if strings.Contains(text, name) {
		for t := range lexer.Code(text) {
			if t.Name() == name {
				return true
			}
		}
	}
	return false
}

var ignoredCover = regexp.MustCompile(`(?m)^%Warning-COVERIGN: .*cover (?:sequence|property).*`)

// IgnoredCover picks out of a build's output the warning that a cover statement is not counted, if there is one.
func IgnoredCover(output string) string { return ignoredCover.FindString(output) }

func atoi(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

// lineList reads lines written like "3,7-9".
func lineList(text string) (lines []int) {
	for part := range strings.SplitSeq(text, ",") {
		first, last, _ := strings.Cut(part, "-")
		for line := atoi(first); line > 0 && line <= max(atoi(first), atoi(last)); line++ {
			lines = append(lines, line)
		}
	}
	return lines
}
