package ci

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/report"
)

func TestNoReportOfTheGateSaysPassedUnlessAllAreWritten(t *testing.T) {
	saysPassed := regexp.MustCompile(`gate PASSED|gate: passed|"verdict": "passed"|<testsuites [^>]*errors="0"`)
	names := []string{report.File, summaryFile, results.JUnitFile, results.JSONFile, "step"}
	for _, obstacle := range append([]string{"none"}, names...) {
		var log strings.Builder
		g := &gate{Options: Options{Out: t.TempDir(), Log: &log}, run: &results.Run{Specs: []results.Spec{
			{Name: "a", Sim: "icarus", State: results.Passed, Waivers: []results.Waiver{{Rule: "exokay on m", Reason: "an old core"}}},
		}}}
		g.run.Conclude()
		t.Setenv("GITHUB_STEP_SUMMARY", filepath.Join(g.Out, "step"))
		if err := os.Mkdir(filepath.Join(g.Out, obstacle), 0o777); err != nil {
			t.Fatal(err)
		}
		verdict, err := g.publish(t.Context())
		passes := obstacle == "none"
		if (err == nil) != passes || (verdict == results.RunPassed) != passes {
			t.Errorf("%s: got %s and %v", obstacle, verdict, err)
		}
		texts := map[string]string{"the terminal": log.String()}
		for _, name := range names {
			if text, _ := os.ReadFile(filepath.Join(g.Out, name)); name != obstacle {
				texts[name] = string(text)
			}
		}
		for name, text := range texts {
			if saysPassed.MatchString(text) != passes || strings.Contains(text, "writing the reports") == passes {
				t.Errorf("with a folder at %s, %s says\n%s", obstacle, name, text)
			}
			if name != results.JUnitFile && !strings.Contains(text, "an old core") {
				t.Errorf("%s lacks the waiver", name)
			}
		}
	}
}
