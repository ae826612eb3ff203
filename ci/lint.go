package ci

import (
	"context"
	"regexp"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/runner"
	"github.com/toroid-hdl/toroid/internal/wire"
)

// checkLint lints each design that the selected specs simulate, at its parameters.
func (g *gate) checkLint(ctx context.Context, inv *inventory) check {
	c := newCheck("lint")
	if len(g.policy.Lint.Flags) == 0 {
		return skipped(c.Name, "off in the policy")
	}
	options := g.runner
	options.Lint = g.policy.Lint.Flags
	uses, err := runner.Survey(ctx, options)
	if err != nil {
		return broken(c.Name, err)
	}
	designs, places := map[string]bool{}, map[string]bool{}
	for _, use := range uses {
		designs[use.Spec.Package+" "+use.Top+use.Parameters] = true
		switch {
		case use.Lint == nil:
			c.breakOff("%s was not linted: build the suites and toroid from one release", use.Top)
		case use.Lint.Fault != "":
			c.breakOff("%s", use.Lint.Fault)
		case use.Lint.Findings != "":
			g.addLintFindings(&c, use, inv.dirs[use.Spec.Package], places)
		}
	}
	if len(designs) == 0 {
		c.breakOff("no design was linted")
	}
	c.Summary = count(len(c.Findings), "finding") + " in " + count(len(designs), "design")
	return c
}

var lintLine = regexp.MustCompile(`(?m)^%((?:Warning|Error)[\w-]*): (.+?):(\d+):(?:\d+:)? (.*)$`)

// addLintFindings reports each kind of finding once for a line, at whatever parameters it shows.
func (g *gate) addLintFindings(c *check, use wire.Use, suiteDir string, places map[string]bool) {
	matches := lintLine.FindAllStringSubmatch(use.Lint.Findings, -1)
	if len(matches) == 0 {
		c.fail("", 0, "%s", use.Lint.Findings)
	}
	for _, m := range matches {
		file := g.display(g.locate(m[2], suiteDir))
		line, _ := strconv.Atoi(m[3])
		if place := strings.Join([]string{m[1], file, m[3]}, ":"); !places[place] {
			places[place] = true
			c.fail(file, line, "%s: %s", m[1], m[4])
		}
	}
}
