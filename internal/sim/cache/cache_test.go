package cache

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

var everything = Limits{UsedSince: time.Now().Add(time.Hour)}

func check(t *testing.T, errs ...error) {
	t.Helper()
	if err := errors.Join(errs...); err != nil {
		t.Fatal(err)
	}
}

// newCache returns the folder of designs in an empty cache.
func newCache(t *testing.T) string {
	root := t.TempDir()
	t.Setenv("TOROID_CACHE", root)
	return filepath.Join(root, layout, "designs")
}

func keyedName(name string) string { return name + "-" + Key(name) }

// get asks for an entry of 100 bytes, and calls during if it has to build it.
func get(t *testing.T, name string, during func()) (string, error) {
	return Get(t.Context(), "designs/"+keyedName(name), "product", func(dir string) error {
		during()
		return os.WriteFile(filepath.Join(dir, "product"), make([]byte, 100), 0o644)
	})
}

// exit lets go of a product, as the end of the process would.
func exit(product string) {
	held.Lock()
	defer held.Unlock()
	if lock := held.locks[product]; lock != nil {
		_ = lock.Close()
		delete(held.locks, product)
	}
}

// usedDaysAgo leaves an entry as an earlier process would have.
func usedDaysAgo(t *testing.T, name string, days int) {
	product, err := get(t, name, func() {})
	exit(product)
	check(t, err, os.Chtimes(filepath.Dir(product), time.Time{}, time.Now().AddDate(0, 0, -days)))
}

func prune(t *testing.T, limits Limits, dryRun bool, want string) {
	t.Helper()
	p, err := Prune(limits, dryRun)
	var groups []string
	for _, entries := range [][]Entry{p.Removed, p.InUse, p.Kept} {
		var names []string
		for _, e := range entries {
			names = append(names, keyed.ReplaceAllString(e.Name, ""))
		}
		groups = append(groups, strings.Join(names, " "))
	}
	if got := fmt.Sprintf("removed [%s], in use [%s], kept [%s]", groups[0], groups[1], groups[2]); got != want || err != nil {
		t.Fatalf("%s, %v; want %s", got, err, want)
	}
}

func TestPruningGoesByLastUseAndSize(t *testing.T) {
	designs := newCache(t)
	prune(t, everything, false, "removed [], in use [], kept []")
	for name, days := range map[string]int{"a": 50, "b": 40, "c": 20, "d": 10} {
		usedDaysAgo(t, name, days)
	}
	product, err := get(t, "a", func() { t.Error("a was built again") })
	check(t, err)
	exit(product)

	month := Limits{time.Now().AddDate(0, 0, -30), math.MaxInt64}
	prune(t, month, true, "removed [b], in use [], kept [c d a]")
	prune(t, month, false, "removed [b], in use [], kept [c d a]")
	prune(t, Limits{Bytes: 250}, false, "removed [c], in use [], kept [d a]")
	prune(t, everything, false, "removed [d a], in use [], kept []")
	if left, err := os.ReadDir(designs); len(left) > 0 || err != nil {
		t.Errorf("it left %v, %v", left, err)
	}
}

func TestPruningLeavesWhatIsBeingBuiltOrUsed(t *testing.T) {
	designs := newCache(t)
	product, err := get(t, "a", func() { prune(t, everything, false, "removed [], in use [a], kept []") })
	check(t, err)
	prune(t, everything, false, "removed [], in use [a], kept []")
	exit(product)

	killed := filepath.Join(designs, keyedName("killed"))
	check(t, os.WriteFile(killed+lockSuffix, nil, 0o644), os.MkdirAll(killed+partial+"1/obj", 0o755), os.Chtimes(killed+lockSuffix, time.Time{}, time.Now().Add(time.Minute)))
	prune(t, Limits{Bytes: math.MaxInt64}, false, "removed [killed], in use [], kept [a]")
	if left, _ := filepath.Glob(killed + "*"); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}

func TestPruningLeavesWhatIsNotOurs(t *testing.T) {
	elsewhere := newCache(t)
	usedDaysAgo(t, "linked", 1)
	designs := newCache(t)
	usedDaysAgo(t, "ours", 1)
	root, v1 := os.Getenv("TOROID_CACHE"), filepath.Dir(designs)
	for name, text := range map[string]string{
		"notes.txt": "", "v1/notes.txt": "", "v1/designs/notes.txt": "",
		"v1/designs/unkeyed/f": "", "v1/designs/unkeyed.lock": "",
		"v1/designs/" + keyedName("unlocked") + "/f": "", "v1/designs/" + keyedName("unlocked") + partial + "1/f": "",
		"v1/designs/" + keyedName("written") + "/f": "", "v1/designs/" + keyedName("written") + lockSuffix: "text",
		"v1/designs/" + keyedName("nested") + "/mine/f": "", "v1/designs/" + keyedName("nested") + lockSuffix: "",
		"v1/designs/" + keyedName("linked") + lockSuffix: "",
		"v2/designs/" + keyedName("later") + "/f":        "", "v2/designs/" + keyedName("later") + lockSuffix: "",
	} {
		path := filepath.Join(root, name)
		check(t, os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644))
	}
	check(t, os.Symlink(elsewhere, filepath.Join(v1, "runtime")),
		os.Symlink(filepath.Join(elsewhere, keyedName("linked")), filepath.Join(designs, keyedName("linked"))))
	foreign := func() (paths []string) {
		for _, dir := range []string{root, elsewhere} {
			check(t, filepath.WalkDir(dir, func(path string, _ os.DirEntry, err error) error {
				paths = append(paths, path)
				return err
			}))
		}
		return slices.DeleteFunc(paths, func(path string) bool { return strings.Contains(path, keyedName("ours")) })
	}
	before := foreign()
	prune(t, everything, false, "removed [ours], in use [], kept []")
	if after := foreign(); !slices.Equal(before, after) {
		t.Errorf("there was\n%s\nand there is\n%s", strings.Join(before, "\n"), strings.Join(after, "\n"))
	}
}

func TestBuildersAndPrunersAtOnce(t *testing.T) {
	newCache(t)
	var (
		pruners sync.WaitGroup
		done    atomic.Bool
	)
	defer pruners.Wait()
	defer done.Store(true)
	for range 2 {
		pruners.Go(func() {
			for !done.Load() {
				if _, err := Prune(everything, false); err != nil {
					t.Error(err)
				}
			}
		})
	}
	for range 40 {
		var (
			users  sync.WaitGroup
			builds atomic.Int32
		)
		products := make([]string, 3)
		for i := range products {
			users.Go(func() {
				var err error
				products[i], err = get(t, "a", func() { builds.Add(1) })
				if data, failure := os.ReadFile(products[i]); len(data) != 100 || err != nil {
					t.Errorf("got %d bytes: %v, %v", len(data), err, failure)
				}
			})
		}
		if users.Wait(); builds.Load() > 1 {
			t.Errorf("it was built %d times at once", builds.Load())
		}
		exit(products[0])
		time.Sleep(time.Millisecond) // for a pruner to start on it
	}
}

func TestADamagedEntryIsBuiltAgain(t *testing.T) {
	for name, damage := range map[string]func(product string) error{
		"truncated":    func(product string) error { return os.Truncate(product, 50) },
		"changed":      func(product string) error { return os.WriteFile(product, []byte(strings.Repeat("x", 100)), 0o644) },
		"removed":      os.Remove,
		"without sums": func(product string) error { return os.Remove(filepath.Join(filepath.Dir(product), sumsFile)) },
	} {
		t.Run(name, func(t *testing.T) {
			newCache(t)
			builds := 0
			for _, between := range []func(string) error{damage, func(string) error { return nil }, nil} {
				product, err := get(t, "a", func() { builds++ })
				data, _ := os.ReadFile(product)
				if exit(product); err != nil || !slices.Equal(data, make([]byte, 100)) {
					t.Fatalf("got %q, %v", data, err)
				}
				if between != nil {
					check(t, between(product))
				}
			}
			if builds != 2 {
				t.Errorf("%d builds, want 2", builds)
			}
		})
	}
}

func TestAScratchCacheReadsTheUsualOneAndAddsOnlyRuntimesToIt(t *testing.T) {
	t.Setenv("TOROID_CACHE", t.TempDir())
	builds := func(names ...string) (built []string) {
		for _, name := range names {
			_, err := Get(t.Context(), keyedName(name), "product", func(dir string) error {
				built = append(built, name)
				return os.WriteFile(filepath.Join(dir, "product"), nil, 0o644)
			})
			check(t, err)
		}
		return built
	}
	builds("objects/old", "runtime/old")
	scratch, err := Scratch()
	check(t, err)
	t.Run("in the scratch cache", func(t *testing.T) {
		t.Setenv("TOROID_CACHE", scratch)
		if got := builds("objects/old", "objects/new", "runtime/new"); !slices.Equal(got, []string{"objects/new", "runtime/new"}) {
			t.Errorf("it built %q", got)
		}
	})
	check(t, os.RemoveAll(scratch))
	if got := builds("objects/old", "runtime/old", "objects/new", "runtime/new"); !slices.Equal(got, []string{"objects/new"}) {
		t.Errorf("afterwards the usual cache built %q", got)
	}
}
