package runner

import (
	"regexp"
	"slices"
	"strings"
)

// Under -test.v=test2json, package testing starts each line of its own with ^V, even where a test has left
// a line unfinished. From Go 1.27 it also puts ^O before an error's indentation and ^N at its end, and
// puts ESC before any of those four bytes that a test logs.
var testMarker = regexp.MustCompile(`(?m)\x1b[\x16\x0f\x0e\x1b]|\x16(?:=== | *--- |PASS$|FAIL$)|\x0f    |\x0e$`)

// logLine is a line of a test binary's output, with its newline and without markers.
type logLine struct {
	text   string
	framed bool // package testing wrote it, and not a test
}

// readTestLog undoes the markers in a test binary's output.
func readTestLog(output string) (lines []logLine) {
	for raw := range strings.Lines(output) {
		line, from := logLine{}, 0
		for _, at := range testMarker.FindAllStringIndex(raw, -1) {
			line.text += raw[from:at[0]]
			from = at[0] + 1 // the marker is a match's first byte
			if raw[at[0]] == '\x16' {
				if line.text != "" {
					lines = append(lines, logLine{line.text + "\n", line.framed})
				}
				line = logLine{framed: true}
			}
		}
		lines = append(lines, logLine{line.text + raw[from:], line.framed})
	}
	return lines
}

// changesTest reports whether the line says which test the next lines are from.
func (l logLine) changesTest() bool { return l.framed && strings.HasPrefix(l.text, "=== ") }

// hasVerdict reports whether a test binary's output gives a top-level test a verdict, such as "PASS".
func hasVerdict(output, name, verdict string) bool {
	return slices.ContainsFunc(readTestLog(output), func(l logLine) bool {
		return l.framed && strings.HasPrefix(l.text, "--- "+verdict+": "+name+" (")
	})
}

// subtestLog picks from a test binary's output the lines that one subtest logged.
func subtestLog(output, name string) string {
	var log strings.Builder
	ours := false
	for _, line := range readTestLog(output) {
		if line.framed {
			ours = line.changesTest() && strings.HasSuffix(line.text, " "+name+"\n")
		} else if ours {
			log.WriteString(strings.TrimPrefix(line.text, "    "))
		}
	}
	return strings.TrimRight(log.String(), "\n")
}

// indent sets a worker's output off from the message around it.
func indent(output string) string {
	var text strings.Builder
	for _, line := range readTestLog(output) {
		if !line.changesTest() {
			text.WriteString("  " + line.text)
		}
	}
	return text.String()
}
