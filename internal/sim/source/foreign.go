package source

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// isForeign reports whether a source is C or C++.
func isForeign(path string) bool {
	return slices.Contains([]string{".c", ".cc", ".cpp", ".cxx"}, filepath.Ext(path))
}

// foreignInclude matches a use of a header, up to its closing quote or bracket, or else the first letter of a macro.
var foreignInclude = regexp.MustCompile(`(?m)(?:^[ \t]*#[ \t]*include\b|__has_include[ \t]*\()[ \t]*(?:/\*.*?\*/[ \t]*)*("[^"\n]+"|<[^>\n]+>|[A-Za-z_])`)

// addForeign stages a file of C or C++ and the headers that it includes, pointing each #include at the copy.
// A header that is not found stays as it is: it is the system's or the simulator's, or is switched off.
func (s *Stage) addForeign(path string, depth int) (string, error) {
	tree := s.in.tree
	if name, ok := s.foreignNames[path]; ok {
		return name, nil
	}
	text, err := s.read(path, depth)
	if err != nil {
		return "", err
	}
	name := fmt.Sprintf("staged/c%d/%s", len(s.foreignNames), strings.Map(plain, filepath.Base(path)))
	s.foreignNames[path], s.origins[name], s.texts[name] = name, tree.display(path), text
	var staged strings.Builder
	done := 0
	for _, at := range foreignInclude.FindAllStringSubmatchIndex(text, -1) {
		header, bases := text[at[2]:at[3]], s.in.includeDirs
		switch {
		case len(header) == 1:
			return "", fmt.Errorf("%s:%d: a macro names the header, which the build cache could not follow: write its name",
				tree.display(path), strings.Count(text[:at[2]], "\n")+1)
		case header[0] == '"':
			bases = slices.Concat([]string{filepath.Dir(path)}, bases, []string{tree.root()})
		case filepath.IsAbs(header[1:]):
			bases = []string{tree.root()}
		}
		if included, ok := tree.find(header[1:len(header)-1], false, bases...); ok {
			as, err := s.addForeign(included, depth+1)
			if err != nil {
				return "", err
			}
			staged.WriteString(text[done:at[2]] + `"` + as + `"`)
			done = at[3]
		}
	}
	s.foreign[name] = staged.String() + text[done:]
	return name, nil
}

// ForeignTexts lists the name and the text of each staged file of C or C++, headers too.
func (s *Stage) ForeignTexts() (parts []string) {
	for _, name := range slices.Sorted(maps.Keys(s.foreign)) {
		parts = append(parts, name, s.foreign[name])
	}
	return parts
}

// ForeignFiles returns, by [Tree.Identity], the files that only the compiler of C reads.
func (s *Stage) ForeignFiles() (paths []string) {
	for _, path := range slices.Sorted(maps.Keys(s.foreignNames)) {
		if s.staged[path] == "" {
			paths = append(paths, s.in.tree.Identity(s.in.tree.display(path)))
		}
	}
	return paths
}
