// Package savedcase reads and writes the files that hold a property's failing
// input. A file has the value itself, so it outlives the generator that made it.
package savedcase

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
)

// Format is the version of the files.
const Format = 1

// Dir is where a package keeps the cases that its regressions replay.
const Dir = "testdata/cases"

// Marker stands between a property's name and a file's, in the name of the spec that replays the file.
const Marker = " on the saved case "

// The limits of a file.
const (
	maxBytes    = 16 << 20
	maxDepth    = 100
	maxElements = 1 << 22 // in all of its sparse lists
)

// Case is the content of a file.
type Case struct {
	Path    string   // where it was read from
	Spec    string   // the name of its property
	Failure []string // what it showed when it was found; for the reader alone
	Seed    uint64   // of the simulation's own randomness
	value   node
}

// New returns the case of a value of type t, or says why such a value cannot be saved.
func New(spec string, seed uint64, t reflect.Type, value any) (Case, error) {
	v := reflect.New(t).Elem()
	if value != nil {
		v.Set(reflect.ValueOf(value))
	}
	n, err := encode(v, 1)
	return Case{Spec: spec, Seed: seed, value: n}, err
}

// Value returns the case's value as a t. Samples show which types may stand in t's interfaces.
func (c Case) Value(t reflect.Type, samples ...any) (any, error) {
	d := decoder{types: map[string]reflect.Type{}}
	for _, sample := range append(samples, basics...) {
		d.learn(reflect.ValueOf(&sample).Elem(), 0)
	}
	v := reflect.New(t).Elem()
	if err := d.decode(c.value, v); err != nil {
		return nil, fmt.Errorf("%s: value%w", c.Path, err)
	}
	return v.Interface(), nil
}

// Text returns the file's content.
func (c Case) Text() ([]byte, error) {
	failure := list{}
	for _, line := range c.Failure {
		failure = append(failure, line)
	}
	text := render(object{
		{"format", word(strconv.Itoa(Format))}, {"spec", c.Spec}, {"failure", failure},
		{"seed", unsigned(c.Seed, 1<<53)}, {"value", c.value},
	}, "") + "\n"
	if len(text) > maxBytes {
		return nil, errTooLarge
	}
	return []byte(text), nil
}

var errTooLarge = fmt.Errorf("it is larger than the limit of %d MiB", maxBytes>>20)

// Read reads the case in a file on the disk.
func Read(file string) (Case, error) {
	return read(os.DirFS(filepath.Dir(file)), filepath.Base(file), file)
}

// ReadAll reads the cases in the folders of fsys that match a pattern. Their
// paths start with root. Hidden files and Markdown aside, every file must be a case.
func ReadAll(fsys fs.FS, root, pattern string) ([]Case, error) {
	dirs, err := fs.Glob(fsys, pattern)
	var cases []Case
	for _, dir := range dirs {
		entries, listErr := fs.ReadDir(fsys, dir)
		if listErr != nil {
			err = errors.Join(err, fmt.Errorf("saved cases in %s: %w", root, listErr))
		}
		for _, entry := range entries {
			name := path.Join(dir, entry.Name())
			if strings.HasPrefix(entry.Name(), ".") || path.Ext(name) == ".md" {
				continue
			}
			c, readErr := read(fsys, name, filepath.Join(root, name))
			if err = errors.Join(err, readErr); readErr == nil {
				cases = append(cases, c)
			}
		}
	}
	return cases, err
}

func read(fsys fs.FS, name, shown string) (Case, error) {
	c := Case{Path: shown}
	data, err := content(fsys, name)
	if err == nil {
		err = c.parse(data)
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return Case{}, fmt.Errorf("saved case %s: %w", shown, err)
	}
	return c, nil
}

func content(fsys fs.FS, name string) ([]byte, error) {
	if info, err := fs.Stat(fsys, name); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, errors.New("it is not a file")
	}
	file, err := fsys.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	if len(data) > maxBytes {
		return nil, errTooLarge
	}
	return data, err
}

func (c *Case) parse(data []byte) error {
	root, err := parse(data)
	if err != nil {
		return err
	}
	fields, _ := root.(object)
	if format, ok := fields.get("format"); !ok {
		return errors.New(`it has no "format", so it is not a saved case`)
	} else if format != word(strconv.Itoa(Format)) {
		return fmt.Errorf("it has format %s, and this toroid reads format %d", brief(format), Format)
	}
	for _, required := range []string{"spec", "seed", "value"} {
		if _, ok := fields.get(required); !ok {
			return fmt.Errorf("it has no %q", required)
		}
	}
	targets := map[string]any{"format": new(int), "spec": &c.Spec, "failure": &c.Failure, "seed": &c.Seed}
	for _, m := range fields {
		if m.name == "value" {
			c.value = m.value
		} else if target, ok := targets[m.name]; !ok {
			return fmt.Errorf("unknown field %q", m.name)
		} else if err := new(decoder).decode(m.value, reflect.ValueOf(target).Elem()); err != nil {
			return fmt.Errorf("%s%w", m.name, err)
		}
	}
	return nil
}

// Unclaimed is the error of a case whose property does not exist.
func (c Case) Unclaimed() error {
	return fmt.Errorf("saved case %s: no property or proof is named %q: correct its \"spec\", or delete it", c.Path, c.Spec)
}
