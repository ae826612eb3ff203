package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// userSuite returns a module that holds the suite in testdata/fuzz, and a faulty copy of its design in "faulty".
func userSuite(t *testing.T) string {
	link := read(t, "testdata/fuzz/link.sv")
	return userModule(t, map[string]string{
		"fuzz_test.go": read(t, "testdata/fuzz/fuzz_test.go"),
		"link.sv":      link, "faulty/link.sv": strings.Replace(link, "b = a", "b = a == 201 ? 0 : a", 1),
	})
}

// userModule returns a Go module outside the checkout that holds the files.
func userModule(t *testing.T, files map[string]string) string {
	root, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	const module = "github.com/toroid-hdl/toroid"
	files["go.mod"] = strings.Replace(read(t, root, "go.mod"), module, "example.com/link", 1) +
		"\nrequire " + module + " v0.0.0\nreplace " + module + ` => "` + root + "\"\n"
	files["go.sum"] = read(t, root, "go.sum")
	return folder(t, files)
}

func TestAUsersFailureIsSavedAndReplayedFromThenOn(t *testing.T) {
	dir := userSuite(t)
	sh(t, dir, toroid+" fuzz ginkgo . --for 300ms --jobs 2", 0, "PASSED: 1 passed")
	if s := report(t, dir, "out").Specs[0]; s.Trials < 2 || s.Checks < 2 {
		t.Errorf("%d trials and %d checks", s.Trials, s.Checks)
	}
	sh(t, dir, toroid+" fuzz directed .", 2, "unit directed has nothing to fuzz")

	cases := filepath.Join(dir, "testdata", "cases")
	if err := os.MkdirAll(cases, 0o777); err != nil {
		t.Fatal(err)
	}
	for _, unit := range []string{"ginkgo", "plain"} {
		printed := sh(t, dir, toroid+" fuzz "+unit+" . --seed 1 --jobs 1 --rtl faulty", 1, "want 201", `waves: +\S+\.vcd`, "testdata/cases/")
		sh(t, dir, replays(t, printed)[0], 1, "want 201", "0 passed, 1 failed")
		if text := read(t, dir, savedPath(t, printed)); !strings.Contains(text, `"value": {"bytes": [201]}`) {
			t.Errorf("the case is not minimal:\n%s", text)
		}
		if err := os.Rename(filepath.Join(dir, savedPath(t, printed)), filepath.Join(cases, unit+" case.json")); err != nil {
			t.Fatal(err)
		}
	}

	edit(t, filepath.Join(dir, "fuzz_test.go"), "gen.UInt8()", "gen.UInt8Range(0, 9)") // the cases outlive their generator
	printed := sh(t, dir, toroid+" regress . --rtl faulty", 1, "3 passed, 2 failed",
		`FAILED link carries <bytes> on the saved case ginkgo case\.json`, `FAILED TestPlain/carries_bytes/on_the_saved_case_plain_case\.json`)
	sh(t, dir, replays(t, printed)[1], 1, "0 passed, 1 failed")
	sh(t, dir, `TOROID_RTL="$PWD/faulty" go test .`, 1, `(?s)saved case ginkgo case\.json.*want 201`, `(?s)want 201.*saved_case_plain_case\.json`)

	plain := filepath.Join(cases, "plain case.json")
	for _, fault := range []struct{ old, replacement, command, says string }{
		{"carries_bytes", "renamed", toroid + " regress . --unit directed", `no property or proof is named "TestPlain/renamed"`},
		{"TestPlain/renamed", "TestGone", "go test .", `no property or proof is named "TestGone"`},
		{`"format": 1`, `"format": 2`, "go test . -run Plain", "plain case.json: it has format 2"},
	} {
		edit(t, plain, fault.old, fault.replacement)
		sh(t, dir, fault.command, map[bool]int{true: 1, false: 2}[strings.HasPrefix(fault.command, "go ")], fault.says)
	}
}

func TestBadFuzzingIsStatus2(t *testing.T) {
	dir := folder(t, map[string]string{
		"cut.json":    `{"format": 1, "spec": "mod`,
		"stray.json":  `{"format": 1, "spec": "modadd flies", "seed": 1, "value": []}`,
		"misfit.json": `{"format": 1, "spec": "modadd matches the model", "seed": 1, "value": [{"Input": {"X": "0xffffffffffffffff"}}]}`,
	})
	for arguments, says := range map[string]string{
		"":                            "name the unit",
		"nnt":                         `unknown unit "nnt"`,
		"modadd --for 0s":             "--for",
		"modadd --for 1ns":            "no trial ran",
		"modadd --focus corner":       "nothing to fuzz",
		"modadd --replay absent.json": "absent.json: no such file",
		"modadd --replay cut.json":    "cut.json: it ends too early",
		"modadd --replay stray.json":  `no property or proof is named "modadd flies"`,
		"modadd --replay misfit.json": `misfit.json: value\[0\]\.Input\.X: .* is not below q`,
	} {
		sh(t, dir, toroid+" fuzz --sim icarus "+arguments, 2, says)
	}
}
