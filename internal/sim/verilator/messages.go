package verilator

import (
	"fmt"
	"io/fs"
	"regexp"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

var (
	report       = regexp.MustCompile(`\[\d+\] %(?:Error|Fatal): (?:.*?: Assertion failed in \S*?:? (?:'assert' failed\.|(.*))|.*)`)
	number       = regexp.MustCompile(`^\d+\.\d+`)
	headerNumber = regexp.MustCompile(`#define VERILATOR_VERSION "(\d+)\.(\d+)`)
)

// Explain picks the design's own words for an error out of the last text that a model printed before it
// stopped. The report comes last there, since Verilator joins it to the prints just before it.
func Explain(output string) (message string, found bool) {
	if all := report.FindAllStringSubmatch(output, -1); all != nil {
		return all[len(all)-1][1], true
	}
	return "", false
}

var violation = regexp.MustCompile(`none matched|match(?:es)? found|statement violated`)

// OwnStops lists the lines on which a stop is the design's own, whatever it prints, and not
// a violated unique or priority. Each is "NAME:LINE" between newlines. A line that may have
// either kind counts as the design's if the sources have the words of a violation anywhere.
func OwnStops(sources fs.FS) (string, error) {
	var certain, possible strings.Builder
	imitates := false
	err := fs.WalkDir(sources, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := fs.ReadFile(sources, path)
		imitates = imitates || violation.Match(text)
		for i, line := range stopsByLine(string(text)) {
			if line.stops && !line.checked {
				fmt.Fprintf(&certain, "%s:%d\n", entry.Name(), i)
			} else if line.stops || line.expands {
				fmt.Fprintf(&possible, "%s:%d\n", entry.Name(), i)
			}
		}
		return err
	})
	if imitates {
		certain.WriteString(possible.String())
	}
	return "\n" + certain.String(), err
}

// stopLine says whether a line calls a task that stops, has a statement that Verilator may check, or uses the preprocessor.
type stopLine struct{ stops, checked, expands bool }

// stopsByLine is indexed by the lines' numbers.
func stopsByLine(text string) []stopLine {
	lines := make([]stopLine, strings.Count(text, "\n")+2)
	for t := range lexer.Code(text) {
		switch line := &lines[t.Line]; t.Text {
		case "$error", "$fatal", "$stop":
			line.stops = true
		case "unique", "unique0", "priority", "case", "casex", "casez":
			line.checked = true
		default:
			line.expands = line.expands || t.Kind == lexer.Macro || t.Kind == lexer.Directive
		}
	}
	return lines
}

// DidNotSettle reports whether a model's fatal error is that of a combinational loop.
func DidNotSettle(message string) bool { return strings.Contains(message, "converge") }

// Version returns a version that begins with the release, from the answer to --version. The builds on PyPI
// answer with only a commit, and then header is called for the text of verilated_config.h.
func Version(answer string, header func() string) string {
	version := strings.TrimSpace(strings.TrimPrefix(answer, "Verilator "))
	if number.MatchString(version) {
		return version
	}
	if strings.HasSuffix(version, "-4e853d8") { // Its header has the number of the snapshots that followed it.
		return "5.048 " + version
	}
	if m := headerNumber.FindStringSubmatch(header()); m != nil {
		return m[1] + "." + strings.Repeat("0", max(0, 3-len(m[2]))) + m[2] + " " + version
	}
	return version
}
