package traits_test

import (
	"go/scanner"
	"go/token"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sim/matrix"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/vpi"
)

func TestEverySimulatorHasTraitsAndReleases(t *testing.T) {
	for _, simulator := range vpi.Simulators() {
		if has := traits.Of(simulator); has.Title == "" || has.Program == "" || len(matrix.Tested(string(simulator))) == 0 {
			t.Errorf("%s has %+v, and the releases %q", simulator, has, matrix.Tested(string(simulator)))
		}
	}
}

var repository = os.DirFS("../../..")

// places returns the paths in the first column of the tables of "Add a simulator".
func places(t *testing.T) []string {
	text, err := fs.ReadFile(repository, "CONTRIBUTING.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(text), "\n## Add a simulator\n")
	section, _, _ = strings.Cut(section, "\n## ")
	var all []string
	for _, cell := range regexp.MustCompile(`(?m)^\|[^|]*`).FindAllString(section, -1) {
		for _, quoted := range regexp.MustCompile("`([^`]+)`").FindAllStringSubmatch(cell, -1) {
			all = append(all, strings.TrimSuffix(quoted[1], "/"))
		}
	}
	return all
}

// within reports whether a file, or a folder above it, matches a place.
func within(place, file string) bool {
	matched, _ := path.Match(place, file)
	return matched || file != "." && within(place, path.Dir(file))
}

// code returns a file without its comments, or nothing if it is a test or no code.
func code(t *testing.T, file string) string {
	if strings.HasSuffix(file, "_test.go") || !slices.Contains([]string{".go", ".sh", ".yml", ".tmpl"}, path.Ext(file)) && file != "Makefile" {
		return ""
	}
	text, err := fs.ReadFile(repository, file)
	if err != nil {
		t.Fatal(err)
	}
	if path.Ext(file) != ".go" {
		return regexp.MustCompile(`(?m)^\s*#.*`).ReplaceAllString(string(text), "")
	}
	var s scanner.Scanner
	var words strings.Builder
	s.Init(token.NewFileSet().AddFile(file, -1, len(text)), text, nil, 0)
	for _, kind, word := s.Scan(); kind != token.EOF; _, kind, word = s.Scan() {
		words.WriteString(word + " ")
	}
	return words.String()
}

func TestOnlyTheDocumentedPlacesNameASimulator(t *testing.T) {
	places := places(t)
	for _, place := range places {
		if found, _ := fs.Glob(repository, place); len(found) == 0 {
			t.Errorf(`"Add a simulator" in CONTRIBUTING.md lists %s, which does not exist`, place)
		}
	}
	err := fs.WalkDir(repository, ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || file == ".":
			return err
		case entry.IsDir():
			if name := entry.Name(); name[0] == '.' || slices.Contains([]string{"bin", "out", "target", "testdata", "fixture"}, name) {
				return fs.SkipDir
			}
		case !slices.ContainsFunc(places, func(place string) bool { return within(place, file) }):
			text := strings.ToLower(code(t, file))
			for _, simulator := range vpi.Simulators() {
				if has := traits.Of(simulator); strings.Contains(text, has.Name) || strings.Contains(text, has.Program) {
					t.Errorf(`%s names %s: ask for a trait, or list the file under "Add a simulator" in CONTRIBUTING.md`, file, has.Title)
				}
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
