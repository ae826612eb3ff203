package source

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

var dataFile = regexp.MustCompile(`(\$readmem[bh]\s*\(\s*)"([^"\n]+)"`)

// LinkData is for a tool that reads the files of $readmemh and $readmemb as it elaborates. It links each
// into dir, and points the copy at the link, so it comes before [Stage.Write]. The search is that for
// an `include. A name that leads to no file stays, for the tool to report.
func (s *Stage) LinkData(dir string) (err error) {
	tree := s.in.tree
	if tree.FS != nil {
		return nil
	}
	for _, name := range slices.Sorted(maps.Keys(s.contents)) {
		bases := slices.Concat([]string{filepath.Dir(s.origins[name])}, s.in.includeDirs, []string{tree.root()})
		s.contents[name] = dataFile.ReplaceAllStringFunc(s.contents[name], func(call string) string {
			parts := dataFile.FindStringSubmatch(call)
			path, found := tree.find(parts[2], false, bases...)
			if info, err := tree.stat(path); !found || err != nil || !info.Mode().IsRegular() {
				return call
			}
			link := fmt.Sprintf("staged/data%d", len(s.origins))
			s.origins[link] = path
			err = errors.Join(err, os.MkdirAll(filepath.Join(dir, "staged"), 0o755), os.Symlink(tree.Identity(path), filepath.Join(dir, link)))
			return parts[1] + `"` + link + `"`
		})
	}
	return err
}
