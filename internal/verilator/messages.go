package verilator

import (
	"regexp"
	"strings"
)

var (
	report       = regexp.MustCompile(`%(?:Error|Fatal): .*?: Assertion failed in \S*?:? (?:'assert' failed\.|(.*))|%(?:Error|Fatal): .*`)
	unreadMemory = regexp.MustCompile(`(?m)^%Warning: (.*\$readmem file not found)`)
	number       = regexp.MustCompile(`^\d+\.\d+`)
	headerNumber = regexp.MustCompile(`#define VERILATOR_VERSION "(\d+)\.(\d+)`)
)

// Explain picks the design's own words for an error out of what a model printed.
func Explain(output string) (message string, found bool) { return firstGroup(report, output) }

// UnreadMemory picks out the warning after which a model carries on, though a $readmemh found no file.
func UnreadMemory(output string) (message string, found bool) {
	return firstGroup(unreadMemory, output)
}

func firstGroup(pattern *regexp.Regexp, text string) (string, bool) {
	if m := pattern.FindStringSubmatch(text); m != nil {
		return m[1], true
	}
	return "", false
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
