// Package cache keeps build products in folders named by a hash of their
// inputs. A folder appears whole, by a rename, or not at all, and one that has
// been damaged since is built again.
package cache

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

const (
	// layout changes when folders of an older release must not be read.
	layout  = "v1"
	partial = ".partial-"
	// beneath is a scratch cache's link to the entries of the usual one.
	beneath = "beneath"
)

// Dir returns the cache's folder, without creating it.
func Dir() (string, error) {
	if dir := os.Getenv("TOROID_CACHE"); dir != "" {
		return filepath.Abs(dir)
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("no folder for the build cache (%w): set TOROID_CACHE", err)
	}
	return filepath.Join(dir, "toroid"), nil
}

// Scratch makes a cache in a temporary folder, for builds that are used once. The caller removes it.
// It has all the entries of the usual cache too, but adds only compiled runtimes to that.
func Scratch() (string, error) {
	root, err := Dir()
	if err != nil {
		return "", err
	}
	dir, err := os.MkdirTemp("", "toroid-scratch-")
	if err != nil {
		return "", err
	}
	usual := filepath.Join(root, layout)
	err = errors.Join(os.Symlink(usual, filepath.Join(dir, beneath)), os.Mkdir(filepath.Join(dir, layout), 0o755))
	if _, missing := os.Stat(filepath.Join(usual, "runtime")); err == nil && missing == nil {
		err = os.Symlink(filepath.Join(usual, "runtime"), filepath.Join(dir, layout, "runtime"))
	}
	if err != nil {
		return "", errors.Join(err, os.RemoveAll(dir))
	}
	return dir, nil
}

// Key hashes a list of strings. Different lists give different keys.
func Key(parts ...string) string {
	h := sha256.New()
	for _, part := range parts {
		h.Write(binary.LittleEndian.AppendUint64(nil, uint64(len(part))))
		h.Write([]byte(part))
	}
	return hex.EncodeToString(h.Sum(nil)[:16])
}

// Get returns the path of the file product in the entry called name. If the
// entry is missing or damaged, one caller among all processes runs build in an empty
// folder, while the others wait. Only product and the files in keep are kept.
// A user of the entry may put files of its own there, if their names start with a dot.
//
// The name is a kind and a slash, then a name with a [Key] in it, set off by
// hyphens. [Prune] leaves the entry alone until this process ends.
func Get(ctx context.Context, name, product string, build func(dir string) error, keep ...string) (string, error) {
	root, err := Dir()
	if err != nil {
		return "", err
	}
	entry := filepath.Join(root, layout, name)
	path := filepath.Join(entry, product)
	for _, found := range []string{path, filepath.Join(root, beneath, name, product)} {
		if hold(found) {
			return found, nil
		}
	}
	if err := os.MkdirAll(filepath.Dir(entry), 0o755); err != nil {
		return "", fmt.Errorf("creating the build cache (set TOROID_CACHE to move it): %w", err)
	}
	lock, err := awaitLock(ctx, entry)
	if err != nil {
		return "", fmt.Errorf("locking the build cache: %w", err)
	}
	defer func() { _ = lock.Close() }()
	if hold(path) {
		return path, nil
	}
	if err := create(entry, build, append([]string{product}, keep...)); err != nil {
		return "", err
	}
	hold(path)
	return path, nil
}

// create runs with the entry's lock held.
func create(entry string, build func(dir string) error, keep []string) error {
	removeLeftovers(entry)
	work, err := os.MkdirTemp(filepath.Dir(entry), filepath.Base(entry)+partial)
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(work) }()
	if err := build(work); err != nil {
		return err
	}
	whole := filepath.Join(work, ".whole")
	if err := os.Mkdir(whole, 0o755); err != nil {
		return err
	}
	for _, name := range keep {
		from := filepath.Join(work, name)
		if err := errors.Join(flush(from), os.Rename(from, filepath.Join(whole, name))); err != nil {
			return err
		}
	}
	text, err := sums(whole)
	if err == nil {
		err = os.WriteFile(filepath.Join(whole, sumsFile), []byte(text), 0o644)
	}
	if err != nil {
		return err
	}
	return os.Rename(whole, entry)
}

// removeLeftovers deletes what killed builds of entry left, and a damaged entry.
func removeLeftovers(entry string) {
	_ = os.RemoveAll(entry)
	siblings, _ := os.ReadDir(filepath.Dir(entry))
	for _, s := range siblings {
		if strings.HasPrefix(s.Name(), filepath.Base(entry)+partial) {
			_ = os.RemoveAll(filepath.Join(filepath.Dir(entry), s.Name()))
		}
	}
}

func flush(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	return errors.Join(f.Sync(), f.Close())
}
