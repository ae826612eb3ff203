package mutation

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/toroid-hdl/toroid/internal/sys/textfile"
	"github.com/toroid-hdl/toroid/internal/sys/tomlfile"
)

// The list of equivalent mutants.
const (
	listName     = "equivalent-mutants.toml"
	listFormat   = 1
	maxListBytes = 8 << 20
)

// list holds the mutants that no test can kill.
type list struct {
	Format     int
	Equivalent []*entry

	name string // for messages
	dir  string // on disk, or ""
}

// entry names a mutant by its text, so that edits to other lines leave it valid.
type entry struct {
	File       string // the end of its path
	From, To   string
	Occurrence int
	Reason     string
}

// loadList reads the list that the options name, or the usual one if there is one.
func loadList(o *Options) (*list, error) {
	name, dir := o.Equivalents, o.Runner.Settings.RTL
	if name == "" && dir == "" && len(o.Runner.Packages) == 0 && o.BuiltinRTL != nil {
		data, err := fs.ReadFile(o.BuiltinRTL, listName)
		if err != nil {
			return nil, err
		}
		return parseList("rtl/"+listName, data)
	}
	if name == "" {
		if name = filepath.Join(dir, listName); !exists(name) {
			name = listName
		}
		if !exists(name) {
			return &list{}, nil
		}
	}
	if info, err := os.Stat(name); err == nil && (!info.Mode().IsRegular() || info.Size() > maxListBytes) {
		return nil, fmt.Errorf("%s: the list of equivalent mutants must be a file of at most %d MiB", name, maxListBytes>>20)
	}
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, fmt.Errorf("the list of equivalent mutants: %w", err)
	}
	l, err := parseList(name, data)
	if err == nil {
		l.dir = filepath.Dir(name)
	}
	return l, err
}

func exists(name string) bool {
	_, err := os.Lstat(name)
	return !errors.Is(err, fs.ErrNotExist)
}

func parseList(name string, data []byte) (*list, error) {
	if data = textfile.Decode(data); !utf8.Valid(data) || slices.Contains(data, 0) {
		return nil, fmt.Errorf("%s: save it as UTF-8, or as UTF-16 with a byte-order mark", name)
	}
	l := &list{name: name}
	meta, err := tomlfile.Decode(strings.NewReplacer("\u00a0", " ", "\x1a", "").Replace(string(data)), listFormat, l)
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	case len(meta.Undecoded()) > 0:
		return nil, fmt.Errorf("%s: unknown key %q", name, meta.Undecoded()[0])
	}
	for i, e := range l.Equivalent {
		for _, field := range [][2]string{{"file", e.File}, {"from", e.From}, {"reason", e.Reason}} {
			if strings.TrimSpace(field[1]) == "" {
				return nil, fmt.Errorf("%s: entry %d has no %s", name, i+1, field[0])
			}
		}
		e.File = path.Clean(strings.ReplaceAll(strings.TrimSpace(e.File), `\`, "/"))
	}
	return l, nil
}

func (l *list) describe(e *entry) string {
	return fmt.Sprintf("%s, entry %d (%s: %s  ->  %s)", l.name, slices.Index(l.Equivalent, e)+1, e.File, e.From, e.To)
}

// attach ties each entry to its mutant, and returns the entries whose mutant is gone.
func (l *list) attach(sources []*source) (stale []string, err error) {
	for _, e := range l.Equivalent {
		var found []*mutant
		known, change := false, changeOf(e.From, e.To)
		onDisk, _ := filepath.Abs(filepath.Join(l.dir, e.File)) // "" matches nothing
		for _, s := range sources {
			if endsWith(s.path, e.File) || s.path == e.File || l.dir != "" && s.path == onDisk {
				known = true
				for _, m := range s.mutants {
					if m.change == change && (e.Occurrence == 0 || e.Occurrence == max(m.Occurrence, 1)) {
						found = append(found, m)
					}
				}
			}
		}
		switch {
		case !known && l.dir != "" && exists(onDisk): // it belongs to suites outside this run
		case len(found) == 0:
			stale = append(stale, l.describe(e)+": there is no such mutant")
		case len(found) > 1:
			return nil, fmt.Errorf("%s fits %s:%d and %s:%d: give it an occurrence, or more of its path",
				l.describe(e), found[0].File, found[0].Line, found[1].File, found[1].Line)
		case found[0].listed != nil:
			return nil, fmt.Errorf("%s is listed twice", l.describe(e))
		default:
			found[0].listed = e
		}
	}
	return stale, nil
}
