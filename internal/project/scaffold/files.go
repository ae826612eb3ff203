package scaffold

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

type file struct {
	path string
	data []byte
}

func refuseExisting(paths ...string) error {
	for _, path := range paths {
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s exists, and init overwrites nothing: run it in another folder, or use toroid bind in this one", path)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// createAll creates every file, and the folder sub for them unless it is ".", or else nothing.
func createAll(sub string, files []file) (err error) {
	staging, err := os.MkdirTemp(".", ".toroid-init-")
	if err != nil {
		return err
	}
	var created []string
	defer func() {
		_ = os.RemoveAll(staging)
		for _, path := range slices.Backward(created) {
			if err != nil {
				_ = os.Remove(path)
			}
		}
	}()
	if sub != "." {
		if err := os.Mkdir(sub, 0o777); err != nil {
			return err
		}
		created = append(created, sub)
	}
	for _, f := range files {
		staged := filepath.Join(staging, filepath.Base(f.path))
		if err := os.WriteFile(staged, f.data, 0o666); err != nil {
			return err
		}
		if err := place(staged, f.path); err != nil {
			return err
		}
		created = append(created, f.path)
	}
	return nil
}

// place gives a finished file its name, unless the name is taken.
func place(staged, path string) error {
	if os.Link(staged, path) == nil {
		return nil
	}
	if err := refuseExisting(path); err != nil {
		return err
	}
	return os.Rename(staged, path) // for file systems without links
}
