package coverage

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const planHead = "format = 1\nunit = 'u'\n[[requirement]]\nname = 'adds'\nspecs = ['* adds']\n"

// planned is the example with a plan, whose one requirement or waivers go on with more.
func planned(t *testing.T, shift int, more string) *Data {
	t.Helper()
	d := example(t, shift)
	d.stored.Plans = map[string]planFile{"u": {"plan.toml", planHead + more}}
	return d
}

func wantProblem(t *testing.T, r *Report, about, want string) {
	t.Helper()
	if got := fmt.Sprint(r.Problems); (len(r.Problems) == 0) != (want == "") || !strings.Contains(got, want) {
		t.Errorf("%s\ngot  %s\nwant %q", about, got, want)
	}
}

func TestARequirementNeedsItsSpecsAndBins(t *testing.T) {
	const second, waiver = "[[requirement]]\nname = 'more'\n", "\n[[waiver]]\nreason = 'why'\nbin = "
	for more, want := range map[string]string{
		"":                         "",
		"[code]\nspecs = ['v *']":  `[code]: no spec that ran`,
		"[code]\nexcept = ['v *']": `[code]: no spec that ran`,
		second + "specs = ['u']":   `no spec that ran is called "u"`,
		second + "specs = ['u *']": `the spec "u resets" did not pass`,
		"bins = ['g/q/*']":         `no bin is called "g/q/*"`,
		"bins = ['g/p/never']":     "g/p/never was not hit",
		"bins = ['g/p/rare']":      "g/p/rare has too few hits: 1",
		"bins = ['g/p/hit']":       `the group "g" has 33.3% (1 of 3), and its goal is 100%`,
		"bins = ['g/*']" + waiver + "'g/p/never'" + waiver + "'g/p/rare'": "",
	} {
		r := planned(t, 0, more).Report("u")
		wantProblem(t, r, more, want)
		if met := r.Requirements[len(r.Requirements)-1].Met; met != (want == "" || strings.Contains(want, "goal") || strings.Contains(want, "code")) {
			t.Errorf("%s: met is %v", more, met)
		}
		wantProblem(t, planned(t, 0, more).Report(), "not judged", "")
	}
	d := planned(t, 0, "bins = ['g/p/hit']")
	d.stored.Groups["g"].Goal = 33
	wantProblem(t, d.Report("u"), "a lower goal", "")
	clear(d.stored.Specs)
	wantProblem(t, d.Report("u"), "a misspelt unit", "no spec of this unit ran")
}

func TestARequirementIsNotJudgedWithoutItsProofsUnlessAllRan(t *testing.T) {
	for _, c := range []struct {
		proofs  string
		all     bool
		problem string
		judged  int
	}{
		{"u adds", false, "", 2},
		{"u resets", false, `"u resets" did not pass`, 2},
		{"u is right", false, "", 1},
		{"u is right", true, `no spec that ran is called "u is right"`, 2},
	} {
		d, merged := planned(t, 0, "[[requirement]]\nname = 'proved'\nproofs = ['"+c.proofs+"']"), &Data{}
		if c.all {
			d.RequireProofs()
		}
		if err := merged.Merge(d); err != nil {
			t.Fatal(err)
		}
		r := merged.Report("u")
		if wantProblem(t, r, fmt.Sprint(c), c.problem); len(r.Requirements) != c.judged {
			t.Errorf("%v: the requirements are %v", c, r.Requirements)
		}
	}
}

func TestWaiversFollowTheirTextAndGoStale(t *testing.T) {
	for _, c := range []struct {
		waiver, problem string
		waived          int
	}{
		{"line = 'r<=2'; branch = 'if'", "", 1},
		{"line = 'if (a)'; occurrence = 2; branch = 'if'", "", 1},
		{"line = 'module m'; through = 'endmodule'; branch = 'if'", "", 1},
		{"signal = 'r'; bits = '3:2'", "", 2},
		{"signal = 'r'; bits = '3'; line = 'logic'", "", 1},
		{"line = 'r <= 2'", "else is covered", 1},
		{"signal = 'r'; bits = '2:1'", "r[1] is covered", 1},
		{"signal = 'r'", "r[1:0] is covered", 2},
		{"signal = 'r'; bits = '4:3'", "target is gone", 1},
		{"signal = 's'", "target is gone", 0},
		{"line = 'endmodule'", "target is gone", 0},
		{"line = 'r <= 3'", "line is gone", 0},
		{"line = 'if (a)'", "both hold its text", 0},
		{"line = 'r <= 2'; through = 'logic'", "no later line", 0},
	} {
		for _, shift := range []int{0, 7} {
			r := planned(t, shift, "[[waiver]]\nfile = 'm.sv'\nreason = 'why'\n"+strings.ReplaceAll(c.waiver, "; ", "\n")).Report("u")
			wantProblem(t, r, c.waiver, c.problem)
			if got := r.Tally(Line).Waived + r.Tally(Toggle).Waived; got != c.waived {
				t.Errorf("%s: %d waived, want %d", c.waiver, got, c.waived)
			}
		}
	}
	for waiver, want := range map[string]string{
		"file = 'l/m.sv'\nsignal = 'r'": "nothing was measured in its file", "bin = 'g/p/hit'": "is covered", "bin = 'g/p/old'": "is gone",
		"file = 'p.sv'\nline = 'package p'\nthrough = 'endpackage'": "", "file = 'p.sv'\nline = 'module p'": "nothing was measured in its file",
	} {
		wantProblem(t, planned(t, 0, "[[waiver]]\nreason = 'why'\n"+waiver).Report("u"), waiver, want)
	}
}

func TestMistakesInAPlanAreNamed(t *testing.T) {
	const waiver = planHead + "[[waiver]]\n"
	for text, want := range map[string]string{
		"":                                          "format = 1",
		"format = 2\nunit = 3":                      "has format 2",
		"format = 1":                                "no unit",
		"format = 1\nunit = 'u'":                    "no [[requirement]]",
		planHead + "bin = ['x']":                    "unknown key requirement.bin",
		planHead + "bins = 'x'":                     "line 6",
		planHead + "bins = [' ']":                   "blank",
		planHead + planHead[22:]:                    "two requirements",
		planHead + "[[requirement]]\nname = 'x'":    "needs specs",
		planHead + "[code]\nleave_out = ['a/b.sv']": "without their folders",
		waiver + "bin = 'x'\nreason = ' '":          "waiver 1: it needs a reason",
		waiver + "file = 'x'\nreason = 'y'":         "a file with a line or a signal",
		waiver + "file = 'x'\nsignal = 's'\nbits = ''\nreason = 'y'":    "bits",
		waiver + "file = 'x'\nsignal = 's'\nbits = '3-0'\nreason = 'y'": "not a list",
	} {
		if _, err := parsePlan(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %q", text, err, want)
		}
	}
}

func TestAPlanSavedOnWindowsNarrowsCodeCoverage(t *testing.T) {
	t.Cleanup(func() { clear(registry.files); clear(registry.plans); registry.faults = nil })
	text := strings.ReplaceAll(planHead+"[code]\nspecs = ['* größt']\nexcept = ['u slow *']\nleave_out = ['ip.sv']\n", "\n", "\r\n")
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	AddPlan("plan.toml", wide)
	if level, files, err := Planned(Toggles, "u", "u größt"); level != Toggles || !slices.Equal(files, []string{"ip.sv"}) || err != nil {
		t.Errorf("got %v, %q, %v", level, files, err)
	}
	for _, spec := range []string{"u small", "u slow größt"} {
		if level, files, _ := Planned(Toggles, "u", spec); level != Functional || files != nil {
			t.Errorf("%s: got %v, %q", spec, level, files)
		}
	}
	AddPlan("again.toml", text)
	if _, _, err := Planned(Functional, "v", ""); err == nil || !strings.Contains(err.Error(), "again.toml: the unit \"u\" has a plan already") {
		t.Errorf("got %v", err)
	}
}
