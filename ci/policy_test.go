package ci

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func load(t *testing.T, text string) (*policy, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "gate.toml")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return loadPolicy(path)
}

func TestOurPolicyAsEditorsSaveIt(t *testing.T) {
	want, err := loadPolicy("gate.toml")
	if err != nil || want.Coverage.Line != 100 || want.Figures == "" {
		t.Fatalf("got %+v, %v", want, err)
	}
	text, _ := os.ReadFile("gate.toml")
	windows := strings.ReplaceAll(string(text), "\n", "\r\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	for _, variant := range []string{windows, "\ufeff" + windows, utf16} {
		if got, err := load(t, variant); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%.20q... gave %+v, %v", variant, got, err)
		}
	}
}

func TestMistakesInAPolicyAreNamed(t *testing.T) {
	for _, c := range [][3]string{
		{"format = 1", "format = 2\nnew = 1", "has format 2"},
		{"format = 1", "", "must start with format = 1"},
		{"[lint]", "[lnt]", "unknown key lnt"},
		{"line = 100", "line = 100\nLine = 0", "unknown key coverage.Line"},
		{"line = 100", "", "coverage.line is missing"},
		{"line = 100", "line = 101", "101 is not a percentage"},
		{"line = 100", "line = nan", "NaN is not a percentage"},
		{"line = 100", `line = "100%"`, "coverage.line"},
		{"sample = 10", "sample = -1", "negative"},
		{`["./..."]`, "[]", "either packages"},
		{`"docs/**"`, `"docs/["`, "not a valid pattern"},
		{`"docs/**"`, "'caf\xe9'", "save it as UTF-8"},
		{"# [[budget]]", "[[budget]]\nunit = 'a'\nmetric = 'b'", "budget 1 needs"},
		{"# [[budget]]", "[[budget]]\nunit = 'a'\nmetric = 'b'\nmax = 1\nspec = '('", "budget 1: spec"},
		{"# [[budget]]", "[[budget]]\nmin = 1", "unknown key budget.min"},
		{"# [[synthesis.budget]]", "[[synthesis.budget]]\nunit = 'a'", "synthesis.budget 1: it needs a unit, and dsps"},
		{"# [[synthesis.budget]]", "[[synthesis.budget]]\nunit = 'a'\nmhz = 0", "mhz is 0, want a rate above 0"},
		{"# [[synthesis.budget]]", "[[synthesis.budget]]\nunit = 'a'\nmhz = nan", "mhz is NaN"},
		{"# [[synthesis.budget]]", "[[synthesis.budget]]\nunit = 'a'\nmhz = inf", "mhz is +Inf"},
		{"# [[synthesis.budget]]", "[[synthesis.budget]]\nunit = 'a'\ndsps = -1", "synthesis.budget 1: it needs"},
		{"# [[synthesis.budget]]", "[[synthesis.budget]]\nunit = 'a'\ndsps = 1\nset = ['N']", `set: "N" is not NAME=VALUE`},
		{"# [[synthesis.budget]]", "[[synthesis.budget]]\nunit = 'a'\ndsps = 1\nset = ['N=1', 'N = 2']", `"N" is given twice`},
		{"# [[synthesis.budget]]", "[[synthesis.budget]]\nunit = 'a'\ndsp = 1", "unknown key synthesis.budget.dsp"},
		{"# [[budget]]", strings.Repeat("#", maxPolicyBytes), "limit of 1 MiB"},
	} {
		if _, err := load(t, strings.Replace(string(firstPolicy), c[0], c[1], 1)); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%.40q gave %v, want %q", c[1], err, c[2])
		}
	}
}
