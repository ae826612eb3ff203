package source

import (
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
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

// fileless holds the commonest system tasks that open no file.
var fileless = strings.Fields(`$clog2 $bits $size $left $right $low $high $signed $unsigned $countones $onehot $onehot0 $isunknown
	$past $rose $fell $stable $changed $info $warning $error $fatal $finish $stop $display $write $sformatf $time $realtime $random $urandom`)

// MayOpenFiles is false only if no expansion of the macros can call a system task that opens a file.
func (s *Stage) MayOpenFiles() bool {
	for _, text := range s.contents {
		for t := range lexer.Code(text) {
			rest := text[t.Start:]
			inRange := strings.HasPrefix(rest, "$]") || strings.HasPrefix(rest, "$:")
			if t.Kind == lexer.System && !inRange && !slices.Contains(fileless, t.Text) || t.Kind == lexer.Macro && strings.Contains(t.Text, "$") {
				return true
			}
		}
	}
	return false
}

var absolutePath = regexp.MustCompile(`^/\w`)

// Escape says how the design may read a file that neither [Stage.Looks] nor its system tasks show, or is empty.
func (s *Stage) Escape() string {
	if len(s.Foreign) > 0 {
		return s.origins[s.Foreign[0]] + " is C code"
	}
	for _, name := range slices.Sorted(maps.Keys(s.contents)) {
		text := s.contents[name]
		var directive, macro string // the two tokens before this one
		for t := range lexer.Code(text) {
			switch {
			case strings.HasPrefix(t.Unquoted(), "DPI"), strings.HasPrefix(t.Text, "`systemc_"): //nolint:misspell // Verilator's directives
				return s.origins[name] + " calls C code"
			case s.indirect && (absolutePath.MatchString(t.Unquoted()) || directive == "`define" && absolutePath.MatchString(text[t.Start:])):
				return s.origins[name] + " may give an absolute path to an `include of a macro"
			}
			directive, macro = macro, t.Text
		}
	}
	return ""
}
