package source

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// File is one of a design's files, under the user's name for it.
type File struct{ Path, Text string }

var (
	nameOrDirective = regexp.MustCompile("`?[A-Za-z_][A-Za-z0-9_$]*")
	declaration     = regexp.MustCompile(`(?s)\b(module|macromodule|interface|package|program|primitive|checker)\s+` +
		`(?:(?:automatic|static)\s+)?([A-Za-z_][A-Za-z0-9_$]*)`)
	ending = regexp.MustCompile(`\bend(module|interface|package|program|primitive|checker)\b(\s*:\s*\w+)?`)
)

// element is a module, package or the like, or the text between such.
type element struct {
	file  string // Staged name.
	names []string
}

// Reached returns the file lists, and the files that can bear on top: those of
// the modules, interfaces and packages that it names, and that those name in turn;
// what they include; and any file with text outside such elements, as macros are.
//
// Both sides of an `ifdef or of a generate condition count, so the answer may
// hold a file too many but never lacks one.
func (s *Stage) Reached(top string) []File {
	files := maps.Clone(s.in.listTexts)
	for name := range s.reach(top, blank) {
		if text, ok := s.texts[name]; ok {
			files[s.origins[name]] = text
		}
	}
	var sorted []File
	for _, path := range slices.Sorted(maps.Keys(files)) {
		sorted = append(sorted, File{path, files[path]})
	}
	return sorted
}

// Needed returns those of Sources that [Stage.Reached] has, in their order.
func (s *Stage) Needed(top string) []string {
	reached := s.reach(top, blank)
	return slices.DeleteFunc(slices.Clone(s.Sources), func(name string) bool { return !reached[name] })
}

var setting = regexp.MustCompile("`(timescale[\\d \\t]+[munpf]?s[ \\t]*/[\\d \\t]+[munpf]?s|default_nettype[ \\t]+\\w+|resetall)")

// Bystanders returns, by [Tree.Identity], the files that [Stage.Reached] has only for a `timescale,
// `default_nettype or `resetall, which many projects put in every file. They give top no logic.
func (s *Stage) Bystanders(top string) (paths []string) {
	contained := map[string]bool{}
	for name := range s.reach(top, func(text string) string { return setting.ReplaceAllString(blank(text), " ") }) {
		contained[s.origins[name]] = true
	}
	for name := range s.reach(top, blank) {
		if !contained[s.origins[name]] {
			paths = append(paths, s.in.tree.Identity(s.origins[name]))
		}
	}
	return paths
}

// reach returns the staged names of the files that can bear on top, by what code leaves of their texts.
func (s *Stage) reach(top string, code func(string) string) map[string]bool {
	declared := map[string][]element{}
	var todo []element
	for file, text := range s.contents {
		outside := splitElements(code(text), func(name, body string) {
			declared[name] = append(declared[name], element{file, nameOrDirective.FindAllString(body, -1)})
		})
		if names := nameOrDirective.FindAllString(outside, -1); len(names) > 0 && (!s.isHeader(file) || s.indirect) {
			todo = append(todo, element{file, names})
		} else if len(names) > 0 {
			declared[file] = []element{{file, names}}
		}
	}
	reached := map[string]bool{}
	todo = append(todo, element{names: []string{top}})
	for len(todo) > 0 {
		e := todo[0]
		todo = todo[1:]
		if !reached[e.file] {
			reached[e.file] = true
			for _, at := range includeNames(s.contents[e.file]) {
				todo = append(todo, element{file: s.contents[e.file][at.start:at.end]})
			}
		}
		for _, name := range append(e.names, e.file) {
			todo = append(todo, declared[name]...)
			delete(declared, name)
		}
	}
	return reached
}

// isHeader reports whether a file is read only where it is included.
func (s *Stage) isHeader(name string) bool {
	return !slices.Contains(s.Sources, name) && !strings.HasPrefix(name, "staged/lib")
}

// splitElements calls found for each design element, and returns the rest of text.
func splitElements(text string, found func(name, body string)) (outside string) {
	for {
		m := declaration.FindStringSubmatchIndex(text)
		if m == nil {
			return outside + text
		}
		end := ending.FindStringIndex(text[m[1]:])
		if end == nil {
			return outside + text
		}
		// One keyword may close several headers, each under its own `ifdef.
		body := text[m[0] : m[1]+end[1]]
		for _, header := range declaration.FindAllStringSubmatch(body, -1) {
			found(header[2], body)
		}
		outside, text = outside+text[:m[0]], text[m[1]+end[1]:]
	}
}

var commentOrString = regexp.MustCompile(`(?s)\\\S+|//[^\n]*|/\*.*?\*/|"(?:[^"\\\n]|\\.)*"`)

// blank removes comments and strings. An escaped identifier loses its backslash.
func blank(text string) string {
	return commentOrString.ReplaceAllStringFunc(text, func(match string) string {
		if match[0] == '\\' && !strings.ContainsAny(match, `/"`) {
			return match[1:]
		}
		return " "
	})
}

// Declared returns the kind, such as "module", of each design element in text, by its name.
func Declared(text string) map[string]string {
	kinds := map[string]string{}
	for _, m := range declaration.FindAllStringSubmatch(blank(text), -1) {
		kinds[m[2]] = m[1]
	}
	return kinds
}

var coverWord = regexp.MustCompile(`\bcover\b`)

// MayCover is false only if no source has a cover statement.
func (s *Stage) MayCover() bool {
	for _, text := range s.contents {
		if strings.Contains(text, "cover") && coverWord.MatchString(blank(text)) {
			return true
		}
	}
	return false
}
