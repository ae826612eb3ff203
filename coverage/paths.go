package coverage

import (
	"os"
	"path/filepath"
)

// checkout is the folder from which CI services expect files to be named.
type checkout struct{ root string }

// findCheckout returns the git work tree that holds the current folder, or else that folder.
func findCheckout() (checkout, error) {
	here, err := resolved(".")
	if err != nil {
		return checkout{}, err
	}
	for dir := here; ; dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, ".git")); err == nil {
			return checkout{dir}, nil
		} else if dir == filepath.Dir(dir) {
			return checkout{here}, nil
		}
	}
}

// name returns a file's path from the root. That of a file which is not in the
// checkout, as an embedded one may not be, stays as it is.
func (c checkout) name(path string) string {
	if file, err := resolved(path); err == nil {
		if short, err := filepath.Rel(c.root, file); err == nil && filepath.IsLocal(short) {
			return short
		}
	}
	return path
}

// resolved returns the absolute path of a file that exists, without symbolic links.
func resolved(path string) (string, error) {
	if !filepath.IsAbs(path) {
		here, err := os.Getwd()
		if err != nil {
			return "", err
		}
		path = here + string(filepath.Separator) + path // Join would undo ".." before a link is followed.
	}
	return filepath.EvalSymlinks(path)
}
