package source

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// Look is a path that decided what a stage holds. It need not exist: a search
// goes another way once a file appears there.
type Look struct {
	// Path is absolute, but is not cleaned, since ".." after a symbolic link does not undo it.
	// In an FS it is the Identity.
	Path     string
	Identity string
	// Exts is set for a folder that was listed, for the files that end in one of them.
	Exts []string `json:",omitempty"`
}

// Looks returns every path that [Gather] read, listed or tried.
func (s *Stage) Looks() ([]Look, error) {
	here, err := os.Getwd()
	tree := s.in.tree
	var looks []Look
	for _, path := range slices.Sorted(maps.Keys(tree.looked)) {
		look := Look{Path: path, Identity: tree.Identity(tree.display(path)), Exts: tree.looked[path]}
		if tree.FS != nil {
			look.Path = look.Identity
		} else if !filepath.IsAbs(path) {
			look.Path = here + "/" + path
		}
		looks = append(looks, look)
	}
	return looks, err
}

var (
	systemName = regexp.MustCompile(`\$\w*[]:]?`)
	// fileless matches the commonest system tasks that open no file, and the $ of a range.
	fileless = regexp.MustCompile(`^\$([]:]|(clog2|bits|size|left|right|low|high|(un)?signed|countones|onehot0?|isunknown|` +
		`past|rose|fell|stable|changed|info|warning|error|fatal|finish|stop|display|write|sformatf|time|realtime|u?random)[]:]?$)`)
	foreignCode  = regexp.MustCompile("\"DPI|`systemc_") //nolint:misspell // Verilator's directives
	absoluteName = regexp.MustCompile("(\"|`define\\s+\\w+\\s+)/\\w")
)

// MayOpenFiles is false only if no expansion of the macros can call a system task that opens a file.
func (s *Stage) MayOpenFiles() bool {
	for _, text := range s.contents {
		if slices.ContainsFunc(systemName.FindAllString(text, -1), func(name string) bool { return !fileless.MatchString(name) }) {
			return true
		}
	}
	return false
}

// Escape says how the design may read a file that neither [Stage.Looks] nor its system tasks show, or is empty.
func (s *Stage) Escape() string {
	for _, name := range slices.Sorted(maps.Keys(s.contents)) {
		switch text := s.contents[name]; {
		case foreignCode.MatchString(text):
			return s.origins[name] + " calls C code"
		case s.indirect && absoluteName.MatchString(text):
			return s.origins[name] + " may give an absolute path to an `include of a macro"
		}
	}
	return ""
}
