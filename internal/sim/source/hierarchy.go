package source

import (
	"maps"
	"slices"
	"strings"
)

// File is one of a design's files, under the user's name for it.
type File struct{ Path, Text string }

// A use is the names that some part of a file mentions.
type use struct {
	file  string // Staged name.
	names []string
}

// Reached returns the file lists, and the files that can bear on top: those of
// the modules, interfaces and packages that it names, and that those name in turn;
// what they include; and any file with text outside such elements, as macros are. All C and C++ counts.
//
// Both sides of an `ifdef or of a generate condition count, so the answer may
// hold a file too many but never lacks one.
func (s *Stage) Reached(top string) []File {
	files := maps.Clone(s.in.listTexts)
	for name := range s.reach(top, true) {
		if text, ok := s.texts[name]; ok {
			files[s.origins[name]] = text
		}
	}
	for name := range s.foreign {
		files[s.origins[name]] = s.texts[name]
	}
	return byPath(files)
}

// Verilog returns what [Stage.Reached] has of Verilog, under the names that an overlay takes.
func (s *Stage) Verilog(top string) []File {
	files := map[string]string{}
	for name := range s.reach(top, true) {
		if text, ok := s.texts[name]; ok {
			files[s.in.tree.Identity(s.origins[name])] = text
		}
	}
	return byPath(files)
}

func byPath(files map[string]string) (sorted []File) {
	for _, path := range slices.Sorted(maps.Keys(files)) {
		sorted = append(sorted, File{path, files[path]})
	}
	return sorted
}

// Needed returns those of Sources that [Stage.Reached] has, in their order.
func (s *Stage) Needed(top string) []string {
	reached := s.reach(top, true)
	return slices.DeleteFunc(slices.Clone(s.Sources), func(name string) bool { return !reached[name] })
}

// Bystanders returns, by [Tree.Identity], the files that [Stage.Reached] has only for a `timescale,
// `default_nettype or `resetall, which many projects put in every file. They give top no logic.
func (s *Stage) Bystanders(top string) (paths []string) {
	contained := map[string]bool{}
	for name := range s.reach(top, false) {
		contained[s.origins[name]] = true
	}
	for name := range s.reach(top, true) {
		if !contained[s.origins[name]] {
			paths = append(paths, s.in.tree.Identity(s.origins[name]))
		}
	}
	return paths
}

// reach returns the staged names of the files that can bear on top. With settings false, a `timescale or the like does not.
func (s *Stage) reach(top string, settings bool) map[string]bool {
	declared := map[string][]use{}
	var todo []use
	for file, text := range s.contents {
		o := outlineOf(text)
		for _, e := range o.elements {
			for _, h := range e.headers {
				declared[h.name] = append(declared[h.name], use{file, e.names})
			}
		}
		if names, found := o.loose(settings); found && (!s.isHeader(file) || s.indirect) {
			todo = append(todo, use{file, names})
		} else if found {
			declared[file] = []use{{file, names}}
		}
	}
	reached := map[string]bool{}
	todo = append(todo, use{names: []string{top}})
	for len(todo) > 0 {
		e := todo[0]
		todo = todo[1:]
		if !reached[e.file] {
			reached[e.file] = true
			for _, at := range includeNames(s.contents[e.file]) {
				todo = append(todo, use{file: s.contents[e.file][at.start:at.end]})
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
