package coverage

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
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
		for code := outsideRoutines(f.Text); len(code) > 0; {
			first, n := code[0], 1
			for n < len(code) && code[n].Line == first.Line {
				n++
			}
			if slices.Contains([]string{"input", "output", "inout", "logic", "wire", "reg", "bit"}, first.Text) && !counted[first.Line] {
				lines = append(lines, fmt.Sprintf("%s:%d: %s", path, first.Line, spell(f.Text, code[:n])))
			}
			code = code[n:]
		}
	}
	return lines
}

// outsideRoutines returns the tokens of text without its strings, and without the stretches
// whose variables have no toggles: functions, tasks and the innermost braces, as of a struct.
func outsideRoutines(text string) (code []lexer.Token) {
	routine, brace := -1, -1 // where in code an open one starts
	for t := range lexer.Code(text) {
		switch {
		case t.Kind == lexer.String:
		case routine >= 0 && t.Text == "end"+code[routine].Text:
			code, routine, brace = code[:routine], -1, -1
		case brace >= 0 && t.Text == "}":
			code, brace = code[:brace], -1
		default:
			if t.Text == "{" {
				brace = len(code)
			} else if routine < 0 && (t.Text == "function" || t.Text == "task") {
				routine, brace = len(code), -1
			}
			code = append(code, t)
		}
	}
	return code
}

// spell writes some tokens of text, with a space between two of them if the text has white space there.
func spell(text string, tokens []lexer.Token) string {
	var line strings.Builder
	for i, t := range tokens {
		if i > 0 && (text[tokens[i-1].End()] <= ' ' || text[t.Start-1] <= ' ') {
			line.WriteByte(' ')
		}
		line.WriteString(t.Text)
	}
	return strings.Join(strings.Fields(line.String()), " ")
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
