package results

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sys/printable"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Time   string        `xml:"time,attr"`
	Suites []*junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string       `xml:"name,attr"`
	Class   string       `xml:"classname,attr"`
	Time    string       `xml:"time,attr"`
	Failure *junitDetail `xml:"failure"`
	Error   *junitDetail `xml:"error"`
	Skipped *junitDetail `xml:"skipped"`
	Log     string       `xml:"system-out,omitempty"`
}

type junitDetail struct {
	Message string `xml:"message,attr"`
	Type    Cause  `xml:"type,attr,omitempty"`
	Text    string `xml:",chardata"`
}

// junit renders the run with one suite for each unit. A fault of the run itself
// is a test case too, because CI servers read nothing else.
func (r *Run) junit() ([]byte, error) {
	specs := append([]Spec{}, r.Specs...)
	for _, s := range r.NotRun {
		s.State, s.Message = Skipped, "not run: the run stopped "+r.Stopped
		specs = append(specs, s)
	}
	for i, message := range r.Errors {
		specs = append(specs, Spec{Name: fmt.Sprintf("error %d", i+1), Unit: "toroid", State: Failed, Cause: Tool, Message: message})
	}
	report := junitReport{Time: fmt.Sprintf("%.3f", r.Seconds)}
	suites := map[string]*junitSuite{}
	for _, s := range specs {
		name := cmp.Or(strings.TrimSpace(s.Package+" "+s.Unit), "toroid")
		suite := suites[name]
		if suite == nil {
			suite = &junitSuite{Name: name}
			suites[name] = suite
			report.Suites = append(report.Suites, suite)
		}
		c := newJUnitCase(name, s)
		suite.Cases = append(suite.Cases, c)
		suite.count(c)
		report.count(c)
	}
	data, err := xml.MarshalIndent(report, "", "  ")
	return []byte(xml.Header + printable.Text(string(data)) + "\n"), err
}

func newJUnitCase(class string, s Spec) junitCase {
	c := junitCase{Name: s.Title(), Class: class, Time: fmt.Sprintf("%.3f", s.Seconds), Log: s.Log}
	if s.Proof != nil {
		c.Log = strings.TrimSpace(s.Proof.Text() + "\n\n" + s.Log)
	}
	headline, _, _ := strings.Cut(s.Message, "\n")
	detail := &junitDetail{Message: headline, Type: s.Cause, Text: s.Text()}
	switch {
	case s.State == Passed:
	case s.State == Skipped:
		c.Skipped = detail
	case s.Cause == Check:
		c.Failure = detail
	default:
		c.Error = detail
	}
	return c
}

func (n *junitCounts) count(c junitCase) {
	n.Tests++
	switch {
	case c.Failure != nil:
		n.Failures++
	case c.Error != nil:
		n.Errors++
	case c.Skipped != nil:
		n.Skipped++
	}
}
