package matrix

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestWhichVersionsAreCoveredAndAdmitted(t *testing.T) {
	for _, c := range []struct {
		simulator, version string
		covered            bool
		refusal            string
	}{
		{"verilator", "5.006 2023-01-22 rev (Debian 5.006-3)", true, ""},
		{"verilator", "5.054 2026-11-01", false, ""},
		{"verilator", "6.000", false, ""},
		{"verilator", "5.004 2022-12-14", false, "too old"},
		{"verilator", "4.228", false, "too old"},
		{"verilator", "rev UNKNOWN", false, "does not say which release it is"},
		{"icarus", "13.0 (stable) (v13_0)", true, ""},
		{"icarus", "13.0 (devel) (s20250103)", false, ""},
		{"icarus", "10.3 (stable)", false, "too old"},
	} {
		err := Admit(c.simulator, c.version)
		if Covers(c.simulator, c.version) != c.covered || (err != nil) != (c.refusal != "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%+v: covered %v, and %v", c, Covers(c.simulator, c.version), err)
		}
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile("../../../" + path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestTheScriptInstallsEveryTestedReleaseAndNoOther(t *testing.T) {
	script := strings.NewReplacer("==5.48.0", "=5.048", "_0", ".0").Replace(read(t, "scripts/with-tools.sh"))
	for simulator, program := range map[string]string{"verilator": "verilator", "icarus": "iverilog"} {
		var installed []string
		for _, m := range regexp.MustCompile(program+`=([\d.]+)`).FindAllStringSubmatch(script, -1) {
			installed = append(installed, m[1])
		}
		if slices.Sort(installed); !slices.Equal(slices.Compact(installed), Tested(simulator)) {
			t.Errorf("it installs %s %q, want %q", simulator, installed, Tested(simulator))
		}
	}
}

// A template installs its simulators with apt, so its system must be one that the script has a set for.
func TestTheTemplatesRunOnSystemsThatTheMatrixCovers(t *testing.T) {
	script := read(t, "scripts/with-tools.sh")
	for _, name := range []string{"github.yml", "github-shards.yml", "gitlab.yml"} {
		text := strings.ReplaceAll(read(t, "ci/templates/"+name), "golang:1.26-bookworm", "debian-12")
		systems := regexp.MustCompile(`(?:runs-on|image|container): (\S+)`).FindAllStringSubmatch(text, -1)
		if len(systems) == 0 {
			t.Errorf("%s names no system", name)
		}
		for _, m := range systems {
			if !strings.Contains(script, m[1]+" verilator=") {
				t.Errorf("%s runs on %s", name, m[1])
			}
		}
	}
}
