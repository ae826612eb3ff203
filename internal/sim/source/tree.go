// Package source gathers a design's files into a self-contained copy. The
// simulators see only that copy, so its hash covers all that they read, and
// neither a file's encoding nor its path can change the result.
package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sys/textfile"
)

// Limits on what a design may hold.
const (
	maxFileBytes = 64 << 20
	maxNesting   = 32
	maxFiles     = 20000
)

// Tree is where a design's files are read from.
type Tree struct {
	// Dir is the base of relative paths. With FS it only prefixes the names in
	// messages.
	Dir string
	// FS stands in for the disk, if not nil.
	FS fs.FS
	// Overlay holds texts that stand in for files, by [Tree.Identity]. A source whose name is
	// itself a key need not exist, and keeps that name.
	Overlay map[string]string

	looked   map[string][]string // For [Stage.Looks]: each path, and for a listed folder the endings that count.
	supplied map[string]bool     // The sources that only the overlay has.
}

// Identity names a file whatever the current folder: by its absolute path or,
// in an FS, by the name that messages give it.
func (t Tree) Identity(display string) string {
	if abs, err := filepath.Abs(display); err == nil && t.FS == nil && !t.supplied[display] {
		return abs
	}
	return display
}

// root is the folder that relative paths start from.
func (t Tree) root() string {
	if t.FS != nil || t.Dir == "" {
		return "."
	}
	return t.Dir
}

// display is the name under which the user knows a file.
func (t Tree) display(path string) string {
	if t.FS != nil && !t.supplied[path] {
		return filepath.Join(t.Dir, path)
	}
	return path
}

func (t Tree) stat(path string) (fs.FileInfo, error) {
	if _, known := t.looked[path]; !known {
		t.looked[path] = nil
	}
	if t.FS != nil {
		return fs.Stat(t.FS, path)
	}
	return os.Stat(path)
}

func (t Tree) readDir(path string) ([]fs.DirEntry, error) {
	if t.FS != nil {
		return fs.ReadDir(t.FS, path)
	}
	return os.ReadDir(path)
}

func (t Tree) open(path string) (fs.File, error) {
	if t.FS != nil {
		return t.FS.Open(path)
	}
	return os.Open(path)
}

func (Tree) join(base, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(base, name)
}

// find returns the first file or folder called name in one of bases. A name
// from another system may be in Latin-1, or have backslashes for slashes.
func (t Tree) find(name string, folder bool, bases ...string) (string, bool) {
	for _, spelling := range []string{name, strings.ReplaceAll(asUTF8(name), `\`, "/")} {
		for _, base := range bases {
			path := t.join(base, spelling)
			if info, err := t.stat(path); err == nil && info.IsDir() == folder {
				return path, true
			}
		}
	}
	return "", false
}

// read returns a file without its byte-order mark, with LF after every line.
func (t Tree) read(path string) (string, error) {
	var data []byte
	var err error
	if !t.supplied[path] {
		data, err = t.readBytes(path)
	}
	if len(t.Overlay) > 0 {
		if text, ok := t.Overlay[t.Identity(t.display(path))]; ok {
			data = []byte(text)
		}
	}
	if err == nil {
		data, err = normalise(data)
	}
	if err != nil {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		return "", fmt.Errorf("%s: %w", t.display(path), err)
	}
	return string(data), nil
}

func (t Tree) readBytes(path string) ([]byte, error) {
	info, err := t.stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("not a regular file")
	case info.Size() > maxFileBytes:
		return nil, fmt.Errorf("larger than the limit of %d MiB", maxFileBytes>>20)
	}
	f, err := t.open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	return io.ReadAll(io.LimitReader(f, maxFileBytes))
}

func normalise(data []byte) ([]byte, error) {
	data = textfile.Decode(data)
	if bytes.IndexByte(data, 0) >= 0 {
		return nil, errors.New("holds NUL bytes: save it as UTF-8, or as UTF-16 with a byte-order mark")
	}
	if !bytes.HasSuffix(data, []byte("\n")) {
		data = append(data, '\n')
	}
	return data, nil
}

// asUTF8 reads text as Latin-1 unless it is valid UTF-8.
func asUTF8(text string) string {
	if strings.ToValidUTF8(text, "") == text {
		return text
	}
	runes := make([]rune, len(text))
	for i := range runes {
		runes[i] = rune(text[i])
	}
	return string(runes)
}
