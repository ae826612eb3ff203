package ci

import (
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/vpi"
)

// firstBaseline has format 1, which every later release must read.
const firstBaseline = `format = 1
[[known]]
check = "lint"
file = "a.v"
name = "BLKSEQ"
text = "x = \"é\";"
count = 2
[[known]]
check = "functional"
name = "fifo/level/full"
count = 1
`

func TestABaselineIsReadAndWritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "gate-baseline.toml")
	load := func(text string) (baseline, error) {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return loadBaseline(path)
	}
	want := baseline{{"lint", "a.v", "BLKSEQ", `x = "é";`}: 2, {"functional", "", "fifo/level/full", ""}: 1}
	if got, err := load("\ufeff" + strings.ReplaceAll(firstBaseline, "\n", "\r\n")); err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	want[newFlaw("line", "caf\xe9.v", "if", "\t'''\"\"\" \\ \x01 \xff")] = 1
	if err := want.write(path); err != nil {
		t.Fatal(err)
	}
	if got, err := loadBaseline(path); err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	for _, c := range [][3]string{
		{"format = 1", "format = 2", "has format 2"}, {"format = 1", "", "must start with format = 1"},
		{"count = 2", "count = 0", "entry 1 needs"}, {`"functional"`, `"bins"`, "entry 2 needs"}, {"text", "line", "unknown key known.line"},
	} {
		if _, err := load(strings.Replace(firstBaseline, c[0], c[1], 1)); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%q gave %v, want %q", c[1], err, c[2])
		}
	}
}

func TestABaselineExcusesOnlyTheWarningsThatItCounts(t *testing.T) {
	const known = "%Warning-BLKSEQ: a.v:1:3: Blocking\n"
	for output, want := range map[string]string{
		known + known:                                                         "", // at two sets of parameters
		"%Warning-BLKSEQ: a.v:3:5: Moved\n":                                   "",
		known + "%Warning-BLKSEQ: a.v:3:5: Again":                             "Again",
		known + "%Warning-BLKSEQ: a.v:1:9: Again":                             "Again",
		"%Warning-BLKSEQ: a.v:2:3: Other line":                                "Other line",
		"%Warning-WIDTH: a.v:1:3: Other rule":                                 "Other rule",
		"%Error-BLKSEQ: a.v:1:3: An error\n%Error: Exiting due to 1 error(s)": "An error",
		known + "%Error: Verilator threw signal 9":                            "signal 9",
		"Segmentation fault":                                                  "Segmentation",
	} {
		g := &gate{baseline: baseline{{"lint", "a.v", "BLKSEQ", "x = 1;"}: 1}}
		l := linter{gate: g, inv: &inventory{}, places: map[string]bool{}, used: baseline{}}
		l.add(wire.Use{Lint: &wire.Lint{Findings: output}, Files: []vpi.File{{Path: "a.v", Text: "x = 1;\ny = 1;\n  x  =  1;\n"}}})
		if found := l.result.Findings; len(found) != min(len(want), 1) || want != "" && !strings.Contains(found[0].Message, want) {
			t.Errorf("%q gave %v, want %q", output, found, want)
		}
	}
}
