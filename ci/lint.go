package ci

import (
	"context"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/run/runner"
)

// checkLint lints each design that the units' specs simulate, at its parameters.
func (g *gate) checkLint(ctx context.Context, inv *inventory, units []string) check {
	l := linter{gate: g, inv: inv, result: newCheck("lint"), places: map[string]bool{}, used: baseline{}}
	c := &l.result
	switch {
	case len(g.policy.Lint.Flags) == 0:
		return skipped(c.Name, "off in the policy")
	case len(units) == 0:
		return skipped(c.Name, "no design changed")
	}
	options := g.runner
	options.Lint = g.policy.Lint.Flags
	if g.baseline.total(c.Name) == 0 { // a baseline's counts are over all designs
		options.Filter.Units = units
	}
	uses, err := runner.Survey(ctx, options)
	if err != nil {
		return broken(c.Name, err)
	}
	designs := map[string]bool{}
	proved := slices.ContainsFunc(uses, func(use wire.Use) bool { return use.Proof })
	uses = slices.DeleteFunc(uses, func(use wire.Use) bool { return use.Proof })
	if len(uses) == 0 && proved {
		return skipped(c.Name, "these units have only proofs")
	}
	for _, use := range uses {
		designs[use.Spec.Package+" "+use.Top+use.Parameters] = true
		switch {
		case use.Lint == nil:
			c.breakOff("%s was not linted: build the suites and toroid from one release", use.Top)
		case use.Lint.Fault != "":
			c.breakOff("%s", use.Lint.Fault)
		case use.Lint.Findings != "":
			l.add(use)
		}
	}
	if len(designs) == 0 {
		c.breakOff("no design was linted")
	}
	c.Summary = count(len(c.Findings), "finding") + " in " + count(len(designs), "design")
	g.noteBaseline(c, l.used, c.Name)
	return *c
}

// linter gathers the findings of all designs.
type linter struct {
	*gate
	inv    *inventory
	result check
	places map[string]bool
	used   baseline
}

var (
	lintMessage = regexp.MustCompile(`(?m)^%(?:Warning|Error).*$`)
	lintPlace   = regexp.MustCompile(`^%((?:Warning|Error)[\w-]*): (.+?):(\d+):(\d+:)? (.*)$`)
)

// add reports each kind of finding once for a place, at whatever parameters it shows. The baseline excuses no error.
func (l *linter) add(use wire.Use) {
	messages, dir := lintMessage.FindAllString(use.Lint.Findings, -1), l.inv.packages[use.Spec.Package].Dir
	if len(messages) == 0 {
		l.result.fail("", 0, "%s", use.Lint.Findings)
	}
	for i, message := range messages {
		m := lintPlace.FindStringSubmatch(message)
		if m == nil {
			if i == 0 || !strings.Contains(messages[0], "Error") || !strings.HasPrefix(message, "%Error: Exiting due to") {
				l.result.fail("", 0, "%s", message[1:])
			}
			continue
		}
		path := l.locate(m[2], dir)
		line, _ := strconv.Atoi(m[3])
		place := strings.Join([]string{m[1], path, m[3], m[4]}, ":")
		if l.places[place] {
			continue
		}
		l.places[place] = true
		rule, isWarning := strings.CutPrefix(m[1], "Warning-")
		if !isWarning || l.excuse(l.used, newFlaw("lint", l.storedName(m[2], dir), rule, lineOf(use, m[2], path, line)), 1) == 0 {
			l.result.fail(l.display(path), line, "%s: %s", m[1], m[5])
			l.result.acceptable = l.result.acceptable || isWarning
		}
	}
}

// lineOf returns a line of a design's file, given the spec's name for the file and its real path.
func lineOf(use wire.Use, name, path string, line int) string {
	data, _ := os.ReadFile(path) // for a file that the top module does not reach
	text := string(data)
	for _, file := range use.Files {
		if file.Path == name || realPath(file.Path) == path {
			text = file.Text
		}
	}
	if lines := strings.Split(text, "\n"); 1 <= line && line <= len(lines) {
		return lines[line-1]
	}
	return ""
}
