package ci

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sys/process"
)

// repository is a git work tree.
type repository struct{ root string }

// change is a file that differs from the merge base, in a commit, the index or the work tree.
type change struct {
	path string // from the repository's root
	from string // its path in the merge base; empty if it has none
}

// span is a range of lines, with both ends.
type span struct{ first, last int }

var wholeFile = []span{{1, math.MaxInt}}

func within(spans []span, line int) bool {
	return slices.ContainsFunc(spans, func(s span) bool { return s.first <= line && line <= s.last })
}

// output runs a command in dir and returns what it printed.
func output(ctx context.Context, dir string, command ...string) (string, error) {
	var stdout bytes.Buffer
	var stderr process.Output
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	if err := process.Run(ctx, cmd); err != nil {
		return "", fmt.Errorf("%s: %w", strings.TrimSpace(command[0]+" "+stderr.String()), err)
	}
	return stdout.String(), nil
}

func (r repository) git(ctx context.Context, args ...string) (string, error) {
	return output(ctx, r.root, append([]string{"git", "--literal-pathspecs", "--no-optional-locks"}, args...)...)
}

func openRepository(ctx context.Context, dir string) (repository, error) {
	root, err := repository{dir}.git(ctx, "rev-parse", "--show-toplevel")
	if errors.Is(err, exec.ErrNotFound) {
		err = fmt.Errorf("%w: install it, on Debian or Ubuntu with: sudo apt-get install git", err)
	}
	return repository{realPath(strings.TrimSuffix(root, "\n"))}, err
}

// mergeBase returns the commit at which HEAD left ref.
func (r repository) mergeBase(ctx context.Context, ref string) (string, error) {
	advice := ""
	if shallow, _ := r.git(ctx, "rev-parse", "--is-shallow-repository"); shallow == "true\n" {
		advice = "; this clone is shallow: fetch the base's branch with git fetch --unshallow, or clone with the full history"
	}
	commit, err := r.git(ctx, "rev-parse", "--verify", "--quiet", "--end-of-options", ref+"^{commit}")
	if commit = strings.TrimSpace(commit); err != nil || strings.HasPrefix(commit, "^") {
		return "", fmt.Errorf("--base: %q names no commit in this repository%s", ref, advice)
	}
	base, err := r.git(ctx, "merge-base", commit, "HEAD")
	if err != nil {
		return "", fmt.Errorf("--base: %q and HEAD have no commit in common%s", ref, advice)
	}
	return strings.TrimSpace(base), nil
}

// diff runs git diff, whatever the user has configured for it.
func (r repository) diff(ctx context.Context, args ...string) (string, error) {
	return r.git(ctx, append([]string{
		"diff", "--no-ext-diff", "--no-textconv", "--no-color", "--no-relative", "--ignore-submodules=none", "--find-renames",
	}, args...)...)
}

// changes lists the changed files by path. A renamed file is there under both its names.
// It leaves out the files for whose absolute paths generated is true.
func (r repository) changes(ctx context.Context, base string, generated func(string) bool) ([]change, error) {
	var all []change
	add := func(c change) {
		if !generated(filepath.Join(r.root, c.path)) {
			all = append(all, c)
		}
	}
	for _, against := range [][]string{{base}, {"--cached", base}, {base, "HEAD"}} {
		listing, err := r.diff(ctx, slices.Concat([]string{"--name-status", "-z"}, against, []string{"--"})...)
		if err != nil {
			return nil, err
		}
		for fields := strings.Split(listing, "\x00"); len(fields) > 2; fields = fields[2:] {
			switch status, path := fields[0][0], fields[1]; status {
			case 'A':
				add(change{path, ""})
			case 'R':
				add(change{path, path})
				add(change{fields[2], path})
				fields = fields[1:]
			default:
				add(change{path, path})
			}
		}
	}
	untracked, err := r.git(ctx, "ls-files", "--others", "--exclude-standard", "-z")
	for path := range strings.SplitSeq(untracked, "\x00") {
		if path != "" {
			add(change{path, ""})
		}
	}
	hidden, hiddenErr := r.hidden(ctx)
	all = append(all, hidden...)
	slices.SortStableFunc(all, func(a, b change) int { return strings.Compare(a.path, b.path) })
	return slices.CompactFunc(all, func(a, b change) bool { return a.path == b.path }), errors.Join(err, hiddenErr)
}

// hidden lists the files that git has been told not to look at, by
// --assume-unchanged or --skip-worktree. They count as new.
func (r repository) hidden(ctx context.Context) (files []change, err error) {
	listing, err := r.git(ctx, "ls-files", "-v", "-z")
	for entry := range strings.SplitSeq(listing, "\x00") {
		if tag, path, _ := strings.Cut(entry, " "); tag == "h" || tag == "s" || tag == "S" {
			if _, err := os.Lstat(filepath.Join(r.root, path)); err == nil { // a sparse checkout lacks the rest
				files = append(files, change{path, ""})
			}
		}
	}
	return files, err
}

var hunkHeader = regexp.MustCompile(`(?m)^@@ -\S+ \+(\d+)(?:,(\d+))? @@`)

// changedLines returns the lines of the work tree's file that are new, and those on both sides of a removal.
func (r repository) changedLines(ctx context.Context, base string, c change) ([]span, error) {
	if c.from == "" {
		return wholeFile, nil
	}
	patch, err := r.diff(ctx, "--text", "--unified=0", "--inter-hunk-context=0", base, "--", c.from, c.path)
	var spans []span
	for _, m := range hunkHeader.FindAllStringSubmatch(patch, -1) {
		first, _ := strconv.Atoi(m[1])
		count, _ := strconv.Atoi(m[2])
		switch m[2] {
		case "":
			count = 1
		case "0":
			count = 2
		}
		spans = append(spans, span{first, first + count - 1})
	}
	return spans, err
}

// realPath follows the symbolic links in as much of an absolute path as exists.
func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if dir := filepath.Dir(path); dir != path {
		return filepath.Join(realPath(dir), filepath.Base(path))
	}
	return path
}
