package ci

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
)

// ignores reports whether the policy says that a file, named from the project's folder, affects nothing.
func (p *policy) ignores(name string) bool {
	return slices.ContainsFunc(p.Changes.Ignore, func(pattern string) bool { return doublestar.MatchUnvalidated(pattern, name) })
}

// isProse reports whether a file is of a kind that no design or Go package is made of.
func isProse(name string) bool {
	return slices.Contains([]string{".md", ".rst", ".adoc", ".pdf", ".png", ".jpg", ".svg"}, filepath.Ext(name))
}

func isHDL(name string) bool {
	return slices.Contains([]string{".v", ".sv", ".vh", ".svh", ".svi", ".inc", ".h", ".f", ".vlt"}, filepath.Ext(name))
}

// affectedBy returns the units that a change to a file affects, and why.
func (inv *inventory) affectedBy(path string, ignored bool) (units []string, why string) {
	if units := inv.users[realPath(path)]; len(units) > 0 {
		return units, "part of the design"
	}
	dir, testdata := filepath.Dir(path), strings.LastIndex(path, "/testdata/")
	inTestdata := testdata >= 0 && slices.ContainsFunc(inv.suites, func(s suite) bool { return s.dir == path[:testdata] })
	if inTestdata {
		dir = path[:testdata]
	}
	var isSuite, isLinked bool
	for _, s := range inv.suites {
		isSuite = isSuite || s.dir == dir
		if s.dir == dir || slices.Contains(s.imports, dir) {
			units, isLinked = insert(units, s.units...), true
		}
	}
	switch ext := filepath.Ext(path); {
	case ignored && (isProse(path) || !isLinked):
		return nil, "ignored by the policy"
	case isHDL(path) && (isSuite || !isLinked):
		return inv.units, "no spec simulates it now, so it may have mattered to any"
	case isSuite && (ext == ".go" || ext == ".toml" || inTestdata):
		return units, "part of a suite"
	case isLinked && !isSuite:
		return inv.units, "part of the model or the framework"
	}
	return inv.units, "its effect is unknown"
}

// selectUnits returns the units that the changes affect.
func (g *gate) selectUnits(inv *inventory) (affected []string, c check) {
	c = newCheck("changes")
	if g.base == "" {
		c.Summary = "no base, so all " + count(len(inv.units), "unit")
		return inv.units, c
	}
	for _, change := range g.changes {
		name := g.nameOf(change)
		units, why := inv.affectedBy(filepath.Join(g.repository.root, change.path), g.policy.ignores(name))
		affected = insert(affected, units...)
		c.Notes = append(c.Notes, fmt.Sprintf("%s: %s; affects %s", name, why, inv.describe(units)))
	}
	c.Summary = g.describeChanges(inv.describe(affected))
	return affected, c
}

func (g *gate) describeChanges(affected string) string {
	return fmt.Sprintf("%s changed since %.12s; affected: %s", count(len(g.changes), "file"), g.base, affected)
}

func (inv *inventory) describe(units []string) string {
	switch {
	case len(units) == 0:
		return "no unit"
	case len(units) == len(inv.units) && len(units) > 1:
		return "all units"
	}
	return strings.Join(units, ", ")
}

// nameOf is a changed file's path from the project's folder.
func (g *gate) nameOf(c change) string {
	return relative(g.dir, filepath.Join(g.repository.root, c.path))
}

func relative(dir, path string) string {
	if name, err := filepath.Rel(dir, path); err == nil {
		return name
	}
	return path
}
