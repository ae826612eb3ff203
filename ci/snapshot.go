package ci

import (
	"context"
	"crypto/sha1"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
)

// kind is what stands at a path.
type kind uint8

const (
	absent kind = iota
	folder
	regular
	link
	unreadable // on the disk anything else; in a commit, a submodule whose own commit is missing
)

// maxLinks is how many symbolic links Linux follows in one path.
const maxLinks = 40

// object is what a commit has at a path.
type object struct {
	kind  kind
	id    string
	store repository // the one that holds it, which may be a submodule
	names []string   // in a folder
}

// snapshot compares the disk with a commit and its submodules, byte for byte. It
// trusts neither git's index nor its lists of changed and ignored files.
type snapshot struct {
	root    string
	objects map[string]object // by absolute path
	// visited holds each real path that a comparison has passed through, and how it differs.
	visited map[string]*difference
}

// difference is a reason to think that a path does not give what it gave in the commit.
type difference struct {
	path, how string
}

// edited is the difference of a file that both sides have.
const edited = "changed"

func (r repository) snapshot(ctx context.Context, commit string) (*snapshot, error) {
	s := &snapshot{root: r.root, objects: map[string]object{}, visited: map[string]*difference{}}
	return s, s.add(ctx, r, commit)
}

func (s *snapshot) add(ctx context.Context, r repository, commit string) error {
	listing, err := r.git(ctx, "ls-tree", "-r", "-t", "-z", "--full-tree", commit)
	if err != nil {
		return err
	}
	s.objects[r.root] = object{kind: folder}
	for entry := range strings.SplitSeq(listing, "\x00") {
		head, name, found := strings.Cut(entry, "\t")
		fields := strings.Fields(head)
		if !found || len(fields) != 3 {
			continue
		}
		path := filepath.Join(r.root, name)
		parent := s.objects[filepath.Dir(path)]
		parent.names = append(parent.names, filepath.Base(path))
		s.objects[filepath.Dir(path)] = parent
		switch mode, id := fields[0], fields[2]; mode {
		case "040000":
			s.objects[path] = object{kind: folder}
		case "120000":
			s.objects[path] = object{kind: link, id: id}
		case "160000":
			if s.add(ctx, repository{path}, id) != nil {
				s.objects[path] = object{kind: unreadable}
			}
		default:
			s.objects[path] = object{kind: regular, id: id, store: r}
		}
	}
	return nil
}

// text returns what the commit has in the regular file at a real path.
func (s *snapshot) text(ctx context.Context, path string) (string, error) {
	return s.objects[path].store.git(ctx, "cat-file", "blob", s.objects[path].id)
}

// compared reports whether a comparison has met a file, or stopped at a new folder on the way to it.
func (s *snapshot) compared(path string) bool {
	if _, met := s.visited[path]; met {
		return kindOnDisk(path) != folder // of a submodule, only some files
	}
	for dir := filepath.Dir(path); below(s.root, dir) && s.objects[dir].kind == absent; dir = filepath.Dir(dir) {
		if s.visited[dir] != nil {
			return true
		}
	}
	return false
}

func (s *snapshot) holds(path string) bool { return path == s.root || below(s.root, path) }

func below(dir, path string) bool { return strings.HasPrefix(path, strings.TrimSuffix(dir, "/")+"/") }

// compare follows an absolute path as the kernel does, on the disk and in the commit at once. It
// returns where it leads, and the first difference on the way. Of a folder it compares no content.
func (s *snapshot) compare(path string) (target string, d *difference) {
	target = "/"
	now := folder
	for todo, links := strings.Split(path, "/"), 0; len(todo) > 0 && now == folder; {
		target, todo = filepath.Join(target, todo[0]), todo[1:]
		now = kindOnDisk(target)
		if d := s.visit(target, now); d != nil {
			return target, d
		}
		if now == link {
			to, err := os.Readlink(target)
			if links++; err != nil || links > maxLinks {
				return target, &difference{target, "is a link that cannot be followed"}
			}
			target, now, todo = filepath.Dir(target), folder, append(strings.Split(to, "/"), todo...)
			if filepath.IsAbs(to) {
				target = "/"
			}
		}
	}
	if !s.holds(target) && now != absent && now != folder {
		return target, &difference{target, "is outside the repository"}
	}
	return target, nil
}

func kindOnDisk(path string) kind {
	switch info, err := os.Lstat(path); {
	case errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENAMETOOLONG):
		return absent
	case err != nil:
		return unreadable
	case info.IsDir():
		return folder
	case info.Mode().IsRegular():
		return regular
	case info.Mode()&fs.ModeSymlink != 0:
		return link
	}
	return unreadable
}

// visit compares one path whose folder is real.
func (s *snapshot) visit(path string, now kind) *difference {
	if d, known := s.visited[path]; known || !s.holds(path) {
		return d
	}
	how := ""
	switch then := s.objects[path]; {
	case then.kind == unreadable:
		how = "is a submodule that lacks the base's commit"
	case then.kind == absent && now != absent:
		how = "is not in the base"
	case now == absent && then.kind != absent:
		how = "was deleted"
	case now != then.kind:
		how = "is another kind of file now"
	case now == link && !hasID(path, now, then.id):
		how = "leads elsewhere now"
	case now == regular && !hasID(path, now, then.id):
		how = edited
	}
	if s.visited[path] = nil; how != "" {
		s.visited[path] = &difference{path, how}
	}
	return s.visited[path]
}

// hasID reports whether git would store a file or a link under id, with no filter.
func hasID(path string, k kind, id string) bool {
	info, err := os.Lstat(path)
	if err != nil {
		return false
	}
	hash := sha1.New()
	if len(id) == 2*sha256.Size {
		hash = sha256.New()
	}
	fmt.Fprintf(hash, "blob %d\x00", info.Size())
	if k == link {
		to, _ := os.Readlink(path) // after an error the hash is another
		fmt.Fprint(hash, to)
	} else if file, err := os.Open(path); err == nil {
		_, _ = io.Copy(hash, file) // likewise
		_ = file.Close()
	}
	return fmt.Sprintf("%x", hash.Sum(nil)) == id
}

// compareFolder compares a path and, if it is a folder, the entries of either side that keep accepts, to any depth.
// keep gets their names from that folder.
func (s *snapshot) compareFolder(path string, keep func(name string) bool) (all []difference) {
	listed := map[string]bool{}
	var walk func(path, name string)
	walk = func(path, name string) {
		target, d := s.compare(path)
		if d != nil {
			all = append(all, *d)
		}
		if d != nil || kindOnDisk(target) != folder || listed[target] {
			return
		}
		listed[target] = true
		entries, err := os.ReadDir(target)
		if err != nil || !s.holds(target) {
			all = append(all, difference{target, "is outside the repository, or cannot be read"})
			return
		}
		names := slices.Clone(s.objects[target].names)
		for _, entry := range entries {
			names = append(names, entry.Name())
		}
		slices.Sort(names)
		for _, child := range slices.Compact(names) {
			if name := filepath.Join(name, child); keep(name) {
				walk(target+"/"+child, name)
			}
		}
	}
	walk(path, "")
	return all
}

// compareFile is compare, for a caller that collects differences.
func (s *snapshot) compareFile(path string) []difference {
	if _, d := s.compare(path); d != nil {
		return []difference{*d}
	}
	return nil
}

func everything(string) bool { return true }

// endingIn accepts a folder's own entries that have one of the endings.
func endingIn(exts ...string) func(string) bool {
	return func(name string) bool {
		return !strings.Contains(name, "/") && slices.Contains(exts, filepath.Ext(name))
	}
}
