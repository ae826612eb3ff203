package ci

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/report"
)

// check is one of the gate's checks.
type check struct {
	report.Check
	broken bool // it could not judge the design
	// excused holds the flaws that the baseline let pass, and acceptable is set if it could hold some of the findings.
	excused    baseline
	acceptable bool
}

func newCheck(name string) check {
	return check{Check: report.Check{Name: name, State: results.Passed}}
}

// skipped is a check that the policy does not ask for, or that another's failure makes pointless.
func skipped(name, why string) check {
	return check{Check: report.Check{Name: name, State: results.Skipped, Summary: why}}
}

// broken is a check that could not be made.
func broken(name string, err error) check {
	c := newCheck(name)
	c.Summary = "could not be checked"
	c.breakOff("%v", err)
	return c
}

// fail records a finding, once.
func (c *check) fail(file string, line int, format string, args ...any) {
	c.State = results.Failed
	if f := (report.Finding{File: file, Line: line, Message: fmt.Sprintf(format, args...)}); !slices.Contains(c.Findings, f) {
		c.Findings = append(c.Findings, f)
	}
}

func (c check) failed() bool { return c.State == results.Failed }

func (c *check) breakOff(format string, args ...any) {
	c.fail("", 0, format, args...)
	c.broken = true
}

// asSpec gives the check its place in results.json and junit.xml.
func (c check) asSpec() results.Spec {
	lines := []string{c.Summary}
	for _, f := range c.Findings {
		lines = append(lines, f.String())
	}
	s := results.Spec{Name: c.Name, Package: "gate", State: c.State, Message: strings.Join(lines, "\n")}
	switch {
	case c.broken:
		s.Cause = results.Tool
	case c.State == results.Failed:
		s.Cause = results.Check
	}
	return s
}

// count writes a number with its noun.
func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
