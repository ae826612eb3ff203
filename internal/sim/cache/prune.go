package cache

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

// Entry is a build in the cache, with what killed attempts at it have left.
type Entry struct {
	Kind, Name string
	Bytes      int64
	Used       time.Time
	// Whole is false for a build that is running, has failed or was killed.
	Whole bool

	path     string
	partials []string
}

var keyed = regexp.MustCompile(`-[0-9a-f]{32}(-|$)`)

// List returns the entries, least recently used first. An entry has a name with
// a key, an empty lock file beside it, and only plain files in it. All else is
// not ours, and neither is what lies behind a symbolic link in the cache.
func List() ([]Entry, error) {
	root, err := Dir()
	if err != nil {
		return nil, err
	}
	root = filepath.Join(root, layout)
	if info, err := os.Lstat(root); errors.Is(err, fs.ErrNotExist) || err == nil && !info.IsDir() {
		return nil, nil
	}
	kinds, err := os.ReadDir(root)
	var entries []Entry
	for _, kind := range kinds {
		if kind.IsDir() {
			more, failure := listKind(filepath.Join(root, kind.Name()))
			entries, err = append(entries, more...), errors.Join(err, failure)
		}
	}
	slices.SortStableFunc(entries, func(a, b Entry) int { return a.Used.Compare(b.Used) })
	return entries, err
}

func listKind(dir string) (entries []Entry, _ error) {
	files, err := os.ReadDir(dir)
	partials := map[string][]string{}
	for _, file := range files {
		if name, _, found := strings.Cut(file.Name(), partial); found && file.IsDir() {
			partials[name] = append(partials[name], filepath.Join(dir, file.Name()))
		}
	}
	for _, file := range files {
		name, isLock := strings.CutSuffix(file.Name(), lockSuffix)
		if !isLock || !keyed.MatchString(name) || !file.Type().IsRegular() {
			continue
		}
		lock, err := file.Info()
		if err != nil || lock.Size() > 0 {
			continue
		}
		e := Entry{Kind: filepath.Base(dir), Name: name, Used: lock.ModTime(), path: filepath.Join(dir, name), partials: partials[name]}
		if info, err := os.Lstat(e.path); err == nil {
			if _, plain := plainFiles(e.path); !info.IsDir() || !plain {
				continue
			}
			e.Whole, e.Used = true, info.ModTime()
		}
		for _, folder := range append([]string{e.path}, e.partials...) {
			e.Bytes += size(folder)
		}
		entries = append(entries, e)
	}
	return entries, err
}

// plainFiles lists a folder, and reports whether it has only regular files.
func plainFiles(dir string) ([]fs.DirEntry, bool) {
	files, err := os.ReadDir(dir)
	return files, err == nil && !slices.ContainsFunc(files, func(f fs.DirEntry) bool { return !f.Type().IsRegular() })
}

// size adds up the files in a folder, which a build may be changing.
func size(dir string) (bytes int64) {
	_ = filepath.Walk(dir, func(_ string, info fs.FileInfo, _ error) error {
		if info != nil && info.Mode().IsRegular() {
			bytes += info.Size()
		}
		return nil
	})
	return bytes
}

// Limits say what [Prune] keeps.
type Limits struct {
	// UsedSince is the earliest last use of an entry that stays.
	UsedSince time.Time
	// Bytes is the most that stays.
	Bytes int64
}

// Pruned says what became of each entry.
type Pruned struct{ Removed, InUse, Kept []Entry }

// Prune removes the entries beyond the limits, oldest first, and the remains of
// builds that did not finish. It leaves what a running process builds or has used.
// In a dry run it only says what it would do.
func Prune(limits Limits, dryRun bool) (p Pruned, _ error) {
	entries, err := List()
	total := Total(entries)
	for _, e := range entries {
		if e.Whole && !e.Used.Before(limits.UsedSince) && total <= limits.Bytes {
			p.Kept = append(p.Kept, e)
			continue
		}
		switch free, failure := e.remove(dryRun); {
		case failure != nil:
			p.Kept, err = append(p.Kept, e), errors.Join(err, failure)
		case free:
			p.Removed, total = append(p.Removed, e), total-e.Bytes
		default:
			p.InUse = append(p.InUse, e)
		}
	}
	return p, err
}

// Total is the entries' size in bytes.
func Total(entries []Entry) (bytes int64) {
	for _, e := range entries {
		bytes += e.Bytes
	}
	return bytes
}

// remove reports whether the entry is free, and if so deletes it.
func (e Entry) remove(dryRun bool) (free bool, _ error) {
	lock, err := tryLock(e.path)
	if lock == nil {
		return false, err
	}
	defer func() { _ = lock.Close() }()
	files, whole := plainFiles(e.path)
	if whole && !e.Whole { // its build has just ended
		return false, nil
	}
	for _, file := range files {
		product := flock.New(filepath.Join(e.path, file.Name()), flock.SetFlag(os.O_RDONLY))
		defer func() { _ = product.Close() }()
		if got, err := product.TryLock(); errors.Is(err, fs.ErrNotExist) { // a simulation's passing copy
			return false, nil
		} else if !got {
			return false, err
		}
	}
	if dryRun {
		return true, nil
	}
	doomed := e.partials
	if whole { // it goes at once, so that a pruner which is killed leaves no half of it in use
		trash, err := os.MkdirTemp(filepath.Dir(e.path), e.Name+partial)
		if err != nil {
			return false, err
		}
		if err := os.Rename(e.path, filepath.Join(trash, "pruned")); err != nil {
			return false, errors.Join(err, os.Remove(trash))
		}
		doomed = append(slices.Clone(doomed), trash)
	}
	for _, dir := range doomed {
		if err := os.RemoveAll(dir); err != nil {
			return false, err
		}
	}
	return true, os.Remove(lock.Path())
}
