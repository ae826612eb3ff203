package source

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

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
		var task, bracket string // the two tokens before this one
		s.contents[name] = lexer.Replace(s.contents[name], func(t lexer.Token) string {
			isData := t.Kind == lexer.String && bracket == "(" && (task == "$readmemh" || task == "$readmemb")
			if t.Kind != lexer.Comment {
				task, bracket = bracket, t.Text
			}
			if !isData {
				return t.Text
			}
			path, found := tree.find(t.Unquoted(), false, bases...)
			if info, err := tree.stat(path); !found || err != nil || !info.Mode().IsRegular() {
				return t.Text
			}
			link := fmt.Sprintf("staged/data%d", len(s.origins))
			s.origins[link] = path
			err = errors.Join(err, os.MkdirAll(filepath.Join(dir, "staged"), 0o755), os.Symlink(tree.Identity(path), filepath.Join(dir, link)))
			return `"` + link + `"`
		})
	}
	return err
}
