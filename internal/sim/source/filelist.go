package source

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// inputs is a design's sources with every file list expanded.
type inputs struct {
	tree        Tree
	files       []string
	includeDirs []string
	libraryDirs []string
	libraryExts []string
	timescale   string
	defines     map[string]string
	parameters  map[string]string // By "module.Name".
	lists       []string          // The lists being read, outermost first.
	listsRead   int
	listTexts   map[string]string // By the user's name.
}

// word is one argument in a file list.
type word struct {
	text string
	line int
}

// IsFileList reports whether a source is a list of files.
func IsFileList(path string) bool {
	return slices.Contains([]string{".f", ".flist", ".vc", ".scr"}, strings.ToLower(filepath.Ext(path)))
}

// addSource adds a source file or a file list, looking for it in bases.
func (in *inputs) addSource(name string, bases ...string) error {
	if IsFileList(name) {
		return in.addList(name, false, bases)
	}
	path, err := in.locate(name, false, bases)
	if _, given := in.tree.Overlay[name]; given && (err != nil || in.tree.Identity(in.tree.display(path)) != name) {
		path, err, in.tree.supplied[name] = name, nil, true
	}
	if err == nil {
		err = refuseForeign(name)
	}
	if err == nil && !slices.Contains(in.files, path) {
		in.files = append(in.files, path)
	}
	return err
}

// refuseForeign names the files that other tools take for sources, and at which a simulator would give only a syntax error.
func refuseForeign(name string) error {
	switch base := strings.ToLower(filepath.Base(name)); {
	case strings.HasSuffix(base, ".vhd") || strings.HasSuffix(base, ".vhdl"):
		return fmt.Errorf("%s is VHDL, which Toroid's simulators do not read: convert it to Verilog, as \"ghdl --synth --out=verilog\" does", name)
	case strings.HasSuffix(base, ".core"):
		return fmt.Errorf("%s describes a core for FuseSoC: run \"fusesoc --cores-root . run --setup --no-export --tool icarus CORE\", "+
			"and give the .scr file that it writes under build/", name)
	case base == "bender.yml" || base == "bender.yaml" || base == "bender.lock":
		return fmt.Errorf("%s describes a package for Bender: run \"bender script flist-plus > sources.f\", and give sources.f", name)
	}
	return nil
}

func (in *inputs) addFolder(to *[]string, name string, bases ...string) error {
	path, err := in.locate(name, true, bases)
	*to = append(*to, path)
	return err
}

func (in *inputs) locate(name string, folder bool, bases []string) (string, error) {
	if path, ok := in.tree.find(name, folder, bases...); ok {
		return path, nil
	}
	if _, err := in.tree.stat(in.tree.join(bases[0], name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	kinds := map[bool]string{false: "file", true: "folder"}
	if _, ok := in.tree.find(name, !folder, bases...); ok {
		return "", fmt.Errorf("%q is a %s, not a %s", name, kinds[!folder], kinds[folder])
	}
	if filepath.IsAbs(name) {
		return "", fmt.Errorf("no %s %q", kinds[folder], name)
	}
	var tried []string
	for _, base := range slices.Compact(slices.Clone(bases)) {
		dir := in.tree.display(base)
		if abs, err := filepath.Abs(dir); err == nil && in.tree.FS == nil {
			dir = abs
		}
		tried = append(tried, dir)
	}
	return "", fmt.Errorf("no %s %q in %s", kinds[folder], name, strings.Join(tried, " or "))
}

// addList reads a file list. Its paths start from the design's folder and then
// from the list's own, or the other way round if ownFirst is set, as for -F.
func (in *inputs) addList(name string, ownFirst bool, bases []string) error {
	path, err := in.locate(name, false, bases)
	in.listsRead++
	switch {
	case err != nil:
		return err
	case slices.Contains(in.lists, path):
		return fmt.Errorf("file list %s includes itself", in.tree.display(path))
	case len(in.lists) >= maxNesting:
		return fmt.Errorf("file lists are nested deeper than the limit of %d", maxNesting)
	case in.listsRead > maxFiles:
		return fmt.Errorf("more than the limit of %d file lists", maxFiles)
	}
	text, err := in.tree.read(path)
	if err != nil {
		return err
	}
	in.lists, in.listTexts[in.tree.display(path)] = append(in.lists, path), text
	defer func() { in.lists = in.lists[:len(in.lists)-1] }()

	bases = []string{in.tree.root(), filepath.Dir(path)}
	if ownFirst {
		slices.Reverse(bases)
	}
	words, line, err := splitWords(text)
	for err == nil && len(words) > 0 {
		line = words[0].line
		words, err = in.addWords(words, bases)
	}
	if err != nil {
		return fmt.Errorf("%s:%d: %w", in.tree.display(path), line, err)
	}
	return nil
}

// addWords takes one entry from the front of words, and returns the rest.
func (in *inputs) addWords(words []word, bases []string) ([]word, error) {
	option := words[0].text
	switch option {
	case "-sv", "-sverilog", "+v2k", "-full64", "-64", "-64bit":
		return words[1:], nil
	case "-top", "--top", "--top-module", "-timescale", "--timescale":
		if len(words) < 2 {
			return nil, fmt.Errorf("%s needs a value after it", option)
		}
		if strings.HasSuffix(option, "timescale") {
			in.timescale = unquote(words[1].text)
		}
		return words[2:], nil
	case "-f", "-F", "-v", "-y", "-incdir", "-I":
		if len(words) < 2 {
			return nil, fmt.Errorf("%s needs a path after it", option)
		}
		name, rest := in.takePath(words[1:], bases)
		switch option {
		case "-v":
			return rest, in.addSource(name, bases...)
		case "-y":
			return rest, in.addFolder(&in.libraryDirs, name, bases...)
		case "-incdir", "-I":
			return rest, in.addFolder(&in.includeDirs, name, bases...)
		}
		return rest, in.addList(name, option == "-F", bases)
	}
	for _, prefix := range []string{"+incdir+", "-I"} {
		if dirs, ok := strings.CutPrefix(option, prefix); ok {
			words[0].text = dirs
			dirs, rest := in.takePath(words, bases)
			return rest, in.addIncludeDirs(dirs, bases)
		}
	}
	if list, ok := strings.CutPrefix(option, "+define+"); ok {
		for _, define := range splitPlus(list) {
			in.define(define)
		}
	} else if define, ok := strings.CutPrefix(option, "-D"); ok {
		in.define(define)
	} else if strings.HasPrefix(option, "-timescale=") || strings.HasPrefix(option, "+timescale+") {
		in.timescale = unquote(option[len("-timescale="):])
	} else if list, ok := strings.CutPrefix(option, "+libext+"); ok {
		in.libraryExts = append(in.libraryExts, splitPlus(list)...)
	} else if setting, ok := strings.CutPrefix(option, "+parameter+"); ok {
		name, value, _ := strings.Cut(setting, "=")
		in.parameters[name] = value
	} else if strings.HasPrefix(option, "-") || strings.HasPrefix(option, "+") {
		return nil, fmt.Errorf("unknown option %q: a file list may hold files, +incdir+, +define+, +parameter+, +libext+, "+
			"-timescale, -f, -F, -v and -y; take it out, and if it is for Verilator or Icarus put it in Design.VerilatorFlags or IcarusFlags", option)
	} else {
		name, rest := in.takePath(words, bases)
		return rest, in.addSource(name, bases...)
	}
	return words[1:], nil
}

func (in *inputs) addIncludeDirs(list string, bases []string) error {
	dirs := splitPlus(list)
	if _, ok := in.tree.find(unquote(list), true, bases...); ok {
		dirs = []string{list}
	}
	for _, dir := range dirs {
		if err := in.addFolder(&in.includeDirs, unquote(dir), bases...); err != nil {
			return err
		}
	}
	return nil
}

// takePath takes the longest run of words on one line that names something on
// disk, so that a path with spaces needs no quotes, or else one word.
func (in *inputs) takePath(words []word, bases []string) (string, []word) {
	const maxSpaces = 16
	name, rest := unquote(words[0].text), words[1:]
	joined := name
	for i := 1; i < min(len(words), maxSpaces) && words[i].line == words[0].line; i++ {
		joined += " " + unquote(words[i].text)
		_, file := in.tree.find(joined, false, bases...)
		if _, folder := in.tree.find(joined, true, bases...); file || folder {
			name, rest = joined, words[i+1:]
		}
	}
	return name, rest
}

func (in *inputs) define(text string) {
	name, value, _ := strings.Cut(text, "=")
	in.defines[name] = strings.ReplaceAll(value, `\"`, `"`)
}

func unquote(text string) string { return strings.ReplaceAll(text, `"`, "") }

// splitPlus splits text at each + outside quotes.
func splitPlus(text string) []string {
	quoted := false
	return strings.FieldsFunc(text, func(r rune) bool {
		quoted = quoted != (r == '"')
		return r == '+' && !quoted
	})
}

// splitWords drops comments and expands variables. Quotes stay in the words,
// since they are part of a define's value. With an error it returns its line.
func splitWords(text string) ([]word, int, error) {
	var words []word
	for line := 1; text != ""; {
		r, n := utf8.DecodeRuneInString(text)
		switch {
		case unicode.IsSpace(r), strings.HasPrefix(text, "\\\n"):
		case r == '#', strings.HasPrefix(text, "//"):
			n = strings.IndexByte(text, '\n')
		case strings.HasPrefix(text, "/*"):
			if n = strings.Index(text[2:], "*/") + 4; n < 4 {
				return nil, line, fmt.Errorf("the comment is never closed")
			}
		default:
			if n = wordLength(text); n < 0 {
				return nil, line, fmt.Errorf("the quote is never closed")
			}
			expanded, err := expandVariables(text[:n])
			if err != nil {
				return nil, line, err
			}
			if expanded != "" {
				words = append(words, word{expanded, line})
			}
		}
		line += strings.Count(text[:n], "\n")
		text = text[n:]
	}
	return words, 0, nil
}

// wordLength returns -1 if a quote is open at the end of the line.
func wordLength(text string) int {
	quoted := false
	for i, r := range text {
		quoted = quoted != (r == '"')
		if quoted && r == '\n' {
			break
		}
		if !quoted && unicode.IsSpace(r) {
			return i
		}
	}
	return -1
}

var variable = regexp.MustCompile(`\$(?:\{\w+\}|\(\w+\)|\w+)`)

func expandVariables(text string) (expanded string, err error) {
	expanded = variable.ReplaceAllStringFunc(text, func(use string) string {
		name := strings.Trim(use, "${}()")
		value, ok := os.LookupEnv(name)
		if !ok {
			err = fmt.Errorf("the environment variable %s is not set", name)
		}
		return value
	})
	return expanded, err
}
