package main

import (
	"fmt"
	"strings"
)

// facts are lines of the form "SUBJECT: DESCRIPTION", in the order that a reader wants.
type facts struct {
	subjects []string
	of       map[string]string
}

func parseFacts(text string) (facts, error) {
	f := facts{of: map[string]string{}}
	for line := range strings.Lines(text) {
		subject, description, _ := strings.Cut(strings.TrimSpace(line), ": ")
		if description == "" || f.has(subject) {
			return facts{}, fmt.Errorf("the line %q is not SUBJECT: DESCRIPTION, or repeats a subject", line)
		}
		f.subjects, f.of[subject] = append(f.subjects, subject), description
	}
	return f, nil
}

func (f facts) has(subject string) bool { return f.of[subject] != "" }

// lostIn returns the facts that no longer hold.
func (f facts) lostIn(now facts) (breaks []string) {
	for _, subject := range f.subjects {
		switch was, is := f.of[subject], now.of[subject]; {
		case is == "":
			breaks = append(breaks, fmt.Sprintf("%s: was %s; now gone", subject, was))
		case is != was:
			breaks = append(breaks, fmt.Sprintf("%s: was %s; now %s", subject, was, is))
		}
	}
	return breaks
}
