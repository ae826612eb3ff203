// Package docs holds the manual, and tests of its links, of the map of the packages and of their examples.
package docs

import (
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/text"
)

// page is what a Markdown file offers to links, and what it asks of other files.
type page struct {
	anchors, links []string
	undescribed    []string // pictures without alt text
}

var notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)

// words returns the text of a node without its markup.
func words(n ast.Node, source []byte) (all string) {
	if t, ok := n.(*ast.Text); ok {
		return string(t.Value(source))
	}
	for child := n.FirstChild(); child != nil; child = child.NextSibling() {
		all += words(child, source)
	}
	return all
}

// parse names a page's anchors as GitHub does.
func parse(source []byte) (p page) {
	seen := map[string]int{}
	document := goldmark.New(goldmark.WithExtensions(extension.GFM)).Parser().Parse(text.NewReader(source))
	_ = ast.Walk(document, func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch n := n.(type) {
		case *ast.Heading:
			anchor := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(words(n, source)), ""), " ", "-")
			if seen[anchor]++; seen[anchor] > 1 {
				anchor += fmt.Sprint("-", seen[anchor]-1)
			}
			p.anchors = append(p.anchors, anchor)
		case *ast.Link:
			p.links = append(p.links, string(n.Destination))
		case *ast.Image:
			p.links = append(p.links, string(n.Destination))
			if words(n, source) == "" {
				p.undescribed = append(p.undescribed, string(n.Destination))
			}
		}
		return ast.WalkContinue, nil
	})
	return p
}

// faults lists the relative links and pictures of some pages that lead nowhere.
func faults(t *testing.T, files fs.FS, names []string) (found []string) {
	t.Helper()
	for _, name := range names {
		source, err := fs.ReadFile(files, name)
		if err != nil {
			t.Fatal(err)
		}
		p := parse(source)
		for _, picture := range p.undescribed {
			found = append(found, fmt.Sprintf("%s: %s has no alt text", name, picture))
		}
		for _, link := range p.links {
			if !resolves(files, name, link) {
				found = append(found, fmt.Sprintf("%s: %s leads nowhere", name, link))
			}
		}
	}
	return found
}

func resolves(files fs.FS, from, link string) bool {
	u, err := url.Parse(link)
	if err != nil || u.IsAbs() {
		return err == nil
	}
	target := from
	if u.Path != "" {
		target = path.Join(path.Dir(from), u.Path)
	}
	if u.Fragment == "" {
		_, err := fs.Stat(files, target)
		return err == nil
	}
	source, err := fs.ReadFile(files, target)
	return err == nil && slices.Contains(parse(source).anchors, u.Fragment)
}

func TestEveryLinkResolves(t *testing.T) {
	checkout := os.DirFS("..")
	var names []string
	err := fs.WalkDir(checkout, ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() && slices.Contains([]string{".git", "bin", "dist", "out", "target"}, entry.Name()) {
			return fs.SkipDir
		}
		if path.Ext(name) == ".md" {
			names = append(names, name)
		}
		return err
	})
	if err != nil || !slices.Contains(names, "docs/timing.md") {
		t.Fatalf("found the pages %q: %v", names, err)
	}
	for _, fault := range faults(t, checkout, names) {
		t.Error(fault)
	}
}

func TestBrokenLinksShow(t *testing.T) {
	files := fstest.MapFS{
		"docs/a.svg": {},
		"docs/b.md":  {Data: []byte("# The `pbs` unit's ports\n# Twice\n# Twice\n```\n# Code\n```\n")},
		"a.md": {Data: []byte("# Top\n[1](#top) [2](docs) [3](docs/b.md#the-pbs-units-ports) [4](docs/b.md#twice-1) ![5](docs/a.svg)\n" +
			"`[6](code)` [7](https://example.com/#x) ![](docs/a.svg) ![8](a.svg) [9](docs/b.md#code)\n\n| A |\n|---|\n| [10](#twice) |\n")},
	}
	want := []string{"a.md: docs/a.svg has no alt text", "a.md: a.svg leads nowhere", "a.md: docs/b.md#code leads nowhere", "a.md: #twice leads nowhere"}
	if got := faults(t, files, []string{"a.md"}); !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}
