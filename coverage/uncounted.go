package coverage

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	// noSignals matches the stretches of a file whose variables have no toggles.
	noSignals   = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/|"(?:[^"\\\n]|\\.)*"|\bfunction\b.*?\bendfunction\b|\btask\b.*?\bendtask\b|\{[^{}]*\}`)
	declaration = regexp.MustCompile(`^\s*(?:input|output|inout|logic|wire|reg|bit)\b`)
)

// Uncounted lists, as "path:line: text", the lines that declare signals of which
// no build counted the toggles. Without a word, Verilator leaves out those of
// over 1024 bits and, in release 5.006, all that are declared in generate blocks.
func (r *Report) Uncounted() (lines []string) {
	if r.Tally(Toggle).Total == 0 {
		return nil
	}
	for _, path := range r.Paths() {
		f, counted := r.data.stored.Files[path], map[int]bool{}
		for _, s := range f.Signals {
			counted[s.Line] = true
		}
		code := noSignals.ReplaceAllStringFunc(f.Text, func(text string) string { return strings.Repeat("\n", strings.Count(text, "\n")) })
		for i, line := range strings.Split(code, "\n") {
			if declaration.MatchString(line) && !counted[i+1] {
				lines = append(lines, fmt.Sprintf("%s:%d: %s", path, i+1, strings.Join(strings.Fields(line), " ")))
			}
		}
	}
	return lines
}

// leftOut lists the files that a unit's plan kept out of its builds, and no other unit measured.
func (r *Report) leftOut() (files []string) {
	if r.Tally(Toggle).Total == 0 {
		return nil
	}
	for _, unit := range r.data.Units() {
		p, err := parsePlan(r.data.stored.Plans[unit].Text)
		if err != nil {
			continue // It has none, or judge has reported it.
		}
		for _, pattern := range p.Code.LeaveOut {
			matches := glob(pattern)
			if !slices.ContainsFunc(r.Paths(), func(path string) bool { return matches(filepath.Base(path)) }) {
				files = append(files, pattern)
			}
		}
	}
	slices.Sort(files)
	return slices.Compact(files)
}
