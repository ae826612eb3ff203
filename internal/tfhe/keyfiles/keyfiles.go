// Package keyfiles keeps keys and ciphertexts on disk: it names the files of a
// key folder, checks that files belong together, and writes them atomically.
package keyfiles

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/toroid-hdl/toroid/refmodel"
)

const secretName = "secret.key"

var stems = map[refmodel.FileKind]string{
	refmodel.SecretKeyFile: "secret", refmodel.BootstrapKeyFile: "bootstrap", refmodel.SwitchKeyFile: "switch",
}

// Path returns the place of a key in a folder. Key 0 has no number in its name.
func Path(dir string, kind refmodel.FileKind, number int) string {
	if number == 0 {
		return filepath.Join(dir, stems[kind]+".key")
	}
	return filepath.Join(dir, fmt.Sprintf("%s.%d.key", stems[kind], number))
}

// RefuseSecret fails if path leads to a file named secret.key. It opens nothing.
func RefuseSecret(path string) error {
	if filepath.Base(path) == secretName || filepath.Base(followLinks(path)) == secretName {
		return fmt.Errorf("%s is a secret key, which has no place here", path)
	}
	return nil
}

func followLinks(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// A File is an open file whose header has been read.
type File struct {
	*refmodel.FileReader
	path string
	file *os.File
}

func open(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	f := &File{path: path, file: file}
	if f.FileReader, err = refmodel.NewFileReader(file); err != nil {
		f.close()
		return nil, f.blame(err)
	}
	return f, nil
}

func (f *File) close() { _ = f.file.Close() } // it was only read

func (f *File) blame(err error) error {
	if _, named := errors.AsType[*os.PathError](err); err == nil || named {
		return err
	}
	return fmt.Errorf("%s: %w", f.path, err)
}

// Load reads f with a method of its reader, and names the file in an error.
func Load[T any](f *File, method func(*refmodel.FileReader) (T, error)) (T, error) {
	content, err := method(f.FileReader)
	return content, f.blame(err)
}

// A Group is open files of one parameter set and, as far as their headers tell,
// of one secret key. The zero Group is empty.
type Group struct {
	files      []*File
	identified *File // the first with a key_id
}

// Open adds a file of the given kind. It reads only the header.
func (g *Group) Open(path string, kind refmodel.FileKind) (*File, error) {
	if kind != refmodel.SecretKeyFile {
		if err := RefuseSecret(path); err != nil {
			return nil, err
		}
	}
	for _, f := range g.files {
		if f.path == path && f.Header().Kind == kind {
			return f, nil
		}
	}
	f, err := open(path)
	if err != nil {
		return nil, err
	}
	if err := g.admit(f, kind); err != nil {
		f.close()
		return nil, err
	}
	g.files = append(g.files, f)
	return f, nil
}

func (g *Group) admit(f *File, kind refmodel.FileKind) error {
	switch h := f.Header(); {
	case h.Kind != kind:
		return f.blame(f.Verify(kind))
	case len(g.files) > 0 && h.Params != g.Params():
		return fmt.Errorf("mismatched parameter sets: %s is for %v, but %s is for %v", f.path, h.Params, g.files[0].path, g.Params())
	case h.KeyID == "":
	case g.identified == nil:
		g.identified = f
	case h.KeyID != g.KeyID():
		return fmt.Errorf("mismatched keys: %s and %s belong to different secret keys (key_id %.40q and %.40q)", f.path, g.identified.path, h.KeyID, g.KeyID())
	}
	return nil
}

// Params returns the files' parameter set, which is zero for an empty group.
func (g *Group) Params() refmodel.Params {
	if len(g.files) == 0 {
		return refmodel.Params{}
	}
	return g.files[0].Header().Params
}

// KeyID returns the files' key_id, or "" if none has one.
func (g *Group) KeyID() string {
	if g.identified == nil {
		return ""
	}
	return g.identified.Header().KeyID
}

// Verify checks the words of every file, in constant memory.
func (g *Group) Verify() error {
	for _, f := range g.files {
		if err := f.Verify(f.Header().Kind); err != nil {
			return f.blame(err)
		}
	}
	return nil
}

// Close closes every file.
func (g *Group) Close() {
	for _, f := range g.files {
		f.close()
	}
}
