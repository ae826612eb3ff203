package source

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// macroIncludes is where files go that an `include of a macro may name. It is
// deep so that such a name may begin with "../".
const macroIncludes = "staged/inc/_/_/_/_"

// Stage is a self-contained copy of a design, with plain ASCII names that are
// relative to the folder it is written to.
type Stage struct {
	// Sources are the files to compile, in order. The first holds the defines.
	Sources []string
	// Foreign are the files of C and C++ to compile.
	Foreign []string
	// IncludeDirs, LibraryDirs and LibraryExts are for the simulator's search.
	IncludeDirs, LibraryDirs, LibraryExts []string

	in       inputs
	contents map[string]string // By staged name.
	texts    map[string]string // The same before their includes were redirected.
	origins  map[string]string // The user's name, by staged name.
	staged   map[string]string // The staged name, by path.
	indirect bool              // Some `include names a macro.

	foreign      map[string]string // The contents of C and C++, by staged name.
	foreignNames map[string]string // Their staged names, by path.
}

// Gather reads sources, which may be file lists, and all that they include.
// Entries in defines win over those of a file list.
func Gather(tree Tree, sources, includeDirs []string, defines map[string]string) (*Stage, error) {
	tree.looked, tree.supplied = map[string][]string{}, map[string]bool{}
	s := &Stage{
		in:       inputs{tree: tree, defines: map[string]string{}, parameters: map[string]string{}, listTexts: map[string]string{}},
		texts:    map[string]string{},
		contents: map[string]string{}, origins: map[string]string{}, staged: map[string]string{},
		foreign: map[string]string{}, foreignNames: map[string]string{},
	}
	for _, dir := range includeDirs {
		if err := s.in.addFolder(&s.in.includeDirs, dir, tree.root()); err != nil {
			return nil, fmt.Errorf("include folder: %w", err)
		}
	}
	for _, name := range sources {
		if err := s.in.addSource(name, tree.root()); err != nil {
			return nil, err
		}
	}
	if len(s.in.files) == 0 {
		return nil, errors.New("the design has no source files")
	}
	maps.Copy(s.in.defines, defines)
	for _, step := range []func() error{s.addDefines, s.addSources, s.addLibraries, s.addMacroIncludes} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return s, nil
}

var macroName = regexp.MustCompile(`^[A-Za-z_][A-Za-z0-9_$]*$`)

func (s *Stage) addDefines() error {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(s.in.defines)) {
		value := s.in.defines[name]
		if !macroName.MatchString(name) {
			return fmt.Errorf("define %q: not a macro name", name)
		}
		if strings.ContainsAny(value, "\n\r\x00") || strings.HasSuffix(value, `\`) {
			return fmt.Errorf("define %s: the value %q must be one line", name, value)
		}
		fmt.Fprintf(&text, "`define %s %s\n", name, value)
	}
	const name = "staged/defines.sv"
	s.contents[name], s.origins[name] = text.String(), "(the design's defines)"
	s.Sources = append(s.Sources, name)
	return nil
}

func (s *Stage) addSources() error {
	for _, path := range s.in.files {
		add, list := s.add, &s.Sources
		if isForeign(path) {
			add, list = s.addForeign, &s.Foreign
		}
		name, err := add(path, 0)
		if err != nil {
			return err
		}
		*list = append(*list, name)
	}
	return nil
}

func (s *Stage) addLibraries() error {
	s.LibraryExts = s.in.libraryExts
	if len(s.LibraryExts) == 0 {
		s.LibraryExts = []string{".v", ".sv"}
	}
	for i, dir := range s.in.libraryDirs {
		s.LibraryDirs = append(s.LibraryDirs, fmt.Sprintf("staged/lib%d", i))
		if err := s.addFolder(dir, s.LibraryDirs[i], s.LibraryExts); err != nil {
			return err
		}
	}
	return nil
}

// addMacroIncludes stages every file that an `include of a macro might name:
// the headers in the include folders, and any file that a string names.
func (s *Stage) addMacroIncludes() error {
	if !s.indirect {
		return nil
	}
	s.IncludeDirs = []string{macroIncludes}
	bases := slices.Clone(s.in.includeDirs)
	for _, dir := range bases {
		if err := s.addFolder(dir, macroIncludes, []string{".vh", ".svh", ".h", ".inc", ".svi"}); err != nil {
			return err
		}
	}
	for _, path := range s.in.files {
		bases = append(bases, filepath.Dir(path))
	}
	bases = append(slices.Compact(bases), s.in.tree.root())
	for scanned := map[string]bool{}; len(scanned) < len(s.contents); {
		for _, name := range slices.Sorted(maps.Keys(s.contents)) {
			if scanned[name] {
				continue
			}
			scanned[name] = true
			for _, literal := range stringLiterals(s.contents[name]) {
				path, found := s.in.tree.find(literal, false, bases...)
				if as := filepath.Join(macroIncludes, literal); found && strings.HasPrefix(as, "staged/inc/") {
					// A string may as well name a binary file, which no `include means.
					_ = s.addAs(path, as, 0)
				}
			}
		}
	}
	return nil
}

func (s *Stage) addFolder(dir, as string, exts []string) error {
	s.in.tree.looked[dir] = append(s.in.tree.looked[dir], exts...)
	entries, err := s.in.tree.readDir(dir)
	for _, e := range entries {
		if err == nil && !e.IsDir() && slices.Contains(exts, filepath.Ext(e.Name())) {
			err = s.addAs(filepath.Join(dir, e.Name()), as+"/"+e.Name(), 0)
		}
	}
	return err
}

// add stages a file once, under a name of its own, and returns that name.
func (s *Stage) add(path string, depth int) (string, error) {
	if name, ok := s.staged[path]; ok {
		return name, nil
	}
	name := fmt.Sprintf("staged/%d/%s", len(s.staged), strings.Map(plain, filepath.Base(path)))
	s.staged[path] = name
	return name, s.addAs(path, name, depth)
}

func plain(r rune) rune {
	if r == '.' || r <= unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r)) {
		return r
	}
	return '_'
}

// addAs stages a file and what it includes, pointing each `include at the copy.
// An `include that names no file stays as it is: it may be switched off.
func (s *Stage) addAs(path, name string, depth int) error {
	if _, ok := s.origins[name]; ok {
		return nil
	}
	tree := s.in.tree
	text, err := s.read(path, depth)
	if err != nil {
		return err
	}
	s.origins[name], s.texts[name] = tree.display(path), text
	bases := slices.Concat([]string{filepath.Dir(path)}, s.in.includeDirs, []string{tree.root()})
	var staged strings.Builder
	done := 0
	for _, at := range includeNames(text) {
		if at.start == at.end {
			s.indirect = true
		} else if included, ok := tree.find(text[at.start:at.end], false, bases...); ok {
			as, err := s.add(included, depth+1)
			if err != nil {
				return err
			}
			staged.WriteString(text[done:at.start] + as)
			done = at.end
		}
	}
	s.contents[name] = staged.String() + text[done:]
	return nil
}

// read returns a file that is about to be staged, within the limits.
func (s *Stage) read(path string, depth int) (string, error) {
	if depth > maxNesting {
		return "", fmt.Errorf("%s: includes are nested deeper than the limit of %d", s.in.tree.display(path), maxNesting)
	}
	if len(s.origins) >= maxFiles {
		return "", fmt.Errorf("the design has more than the limit of %d files", maxFiles)
	}
	return s.in.tree.read(path)
}

// With returns a copy of the stage whose last source is a text of Toroid's own.
func (s *Stage) With(text string) *Stage {
	const name = "staged/wrapper.sv"
	c := *s
	c.contents, c.origins, c.Sources = maps.Clone(s.contents), maps.Clone(s.origins), append(slices.Clip(s.Sources), name)
	c.contents[name], c.origins[name] = text, "(Toroid's wrapper)"
	return &c
}

// Parameters returns the texts that file lists gave to parameters, by "module.Name".
func (s *Stage) Parameters() map[string]string { return s.in.parameters }

// Timescale returns the one that a file list gave, if any.
func (s *Stage) Timescale() string { return s.in.timescale }

// Fingerprint lists all that the simulator will read. It leaves out where the
// files came from, so a moved or copied design has the same one.
func (s *Stage) Fingerprint() []string {
	parts := []string{fmt.Sprintf("%q", [][]string{s.Sources, s.IncludeDirs, s.LibraryDirs, s.LibraryExts})}
	for _, name := range slices.Sorted(maps.Keys(s.contents)) {
		parts = append(parts, name, s.contents[name])
	}
	return slices.Concat(parts, s.Foreign, s.ForeignTexts())
}

// Write puts the copy under dir.
func (s *Stage) Write(dir string) error {
	for _, folder := range slices.Concat(s.IncludeDirs, s.LibraryDirs) {
		if err := os.MkdirAll(filepath.Join(dir, folder), 0o755); err != nil {
			return err
		}
	}
	all := maps.Clone(s.contents)
	maps.Copy(all, s.foreign)
	for name, text := range all {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}

var stagedName = regexp.MustCompile(`(?:\./)?staged/[^\s:'",)]+`)

// Restore replaces staged names in a tool's text with the user's own.
func (s *Stage) Restore(text string) string {
	return stagedName.ReplaceAllStringFunc(text, func(name string) string {
		if origin, ok := s.origins[filepath.Clean(name)]; ok {
			return origin
		}
		return name
	})
}
