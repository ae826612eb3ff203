package ci

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

// A route is one way for a file to reach a unit. Its statement drives the wire @ with 1, until an edit breaks it.
type route struct {
	list, statement string // for the unit's file list and its module
	files           map[string]string
}

func constantModule(name string) string {
	return "module " + name + "(output y);\nassign y = 1'b1;\nendmodule\n"
}

func memory(name string) string {
	return "reg @_m[0:0];\ninitial $readmemb(" + name + ", @_m);\nassign @ = @_m[0];"
}

// routes keep most of their files under docs/, which the policy ignores. A text that starts with "-> " is a link.
var routes = map[string]route{
	"leaf":   {"leaf.sv", "leaf @_i(@);", map[string]string{"rtl/leaf.sv": constantModule("leaf")}},
	"listed": {"leaf.sv", "assign @ = 1;", nil},
	"leaked macro": {"bystander.sv", "assign @ = `LEAKED;", map[string]string{
		"rtl/bystander.sv": "module bystander;\n`include \"leak.svh\"\nendmodule\n", "rtl/leak.svh": "`define LEAKED 1'b1\n",
	}},
	"leaked condition": {"../docs/mode.sv", "`ifdef MODE_1\nassign @ = 1;\n`else\nassign @ = 0;\n`endif", map[string]string{
		"docs/mode.sv": "module mode;\n`define MODE_1\nendmodule\n",
	}},
	"leaked timescale": {"../docs/slow.sv timed.sv", "timed @_i(@);", map[string]string{
		"docs/slow.sv": "`timescale 1ps/1ps\nmodule slow;\nendmodule\n",
		"rtl/timed.sv": "module timed(output reg y = 0);\ninitial #50 y = 1;\nendmodule\n",
	}},
	"search": {"+incdir+../docs/first+../docs/second+../docs/third", "assign @ =\n`include \"found.svh\"\n;", map[string]string{
		"docs/first/keep.txt": "\n", "docs/second/found.svh": "1'b1\n", "docs/second/keep.txt": "\n", "docs/third/found.svh": "1'b0\n",
	}},
	"include of a macro": {"", "`define @_FILE \"../docs/named.svh\"\nassign @ =\n`include `@_FILE\n;", map[string]string{"docs/named.svh": "1'b1\n"}},
	"included prose":     {"", "assign @ =\n`include \"table.md\"\n;", map[string]string{"rtl/table.md": "1'b1\n"}},
	"library": {"-y ../docs/near -y ../docs/far", "shelved @_i(@);", map[string]string{
		"docs/near/keep.txt": "\n", "docs/far/shelved.sv": constantModule("shelved"),
	}},
	"linked file": {"../docs/current.sv", "linked @_i(@);", map[string]string{
		"docs/current.sv": "-> good/linked.sv", "docs/good/linked.sv": constantModule("linked"),
		"docs/bad/linked.sv": broke(constantModule("linked")),
	}},
	"linked folder": {"", memory(`"../docs/shelf/../deep.bin"`), map[string]string{
		"docs/shelf": "-> good/inner", "docs/good/inner/keep.txt": "\n", "docs/good/deep.bin": "1\n",
		"docs/bad/inner/keep.txt": "\n", "docs/bad/deep.bin": "0\n",
	}},
	"submodule":        {"../docs/ip/core.sv", "core @_i(@);", map[string]string{"docs/ip/core.sv": constantModule("core")}},
	"memory":           {"", memory(`"../docs/rom.bin"`), map[string]string{"docs/rom.bin": "1\n"}},
	"named by a param": {"", "localparam @_Name = \"../docs/font.png\";\n" + memory("@_Name"), map[string]string{"docs/font.png": "1\n"}},
	"opened": {"", "integer @_f, @_c;\ninitial begin @_f = $fopen(\"../docs/in.md\", \"r\"); @_c = $fgetc(@_f); end\nassign @ = @_c == 49;",
		map[string]string{"docs/in.md": "1\n"}},

	// No evidence can show that these are unchanged.
	"ignored by git": {"", "assign @ =\n`include \"../generated/made.svh\"\n;", map[string]string{"generated/made.svh": "1'b1\n"}},
	"named as it runs": {"", "reg @_m[0:0];\nreg [8*17-1:0] @_n;\ninitial begin $sformat(@_n, \"../docs/bank%0d.bin\", 7); $readmemb(@_n, @_m); end\n" +
		"assign @ = @_m[0];", map[string]string{"docs/bank7.bin": "1\n"}},
}

// broke turns the 1 of a route's file into something else.
func broke(text string) string {
	if text == "1\n" {
		return "0\n"
	}
	return strings.NewReplacer("1'b1", "1'b0", "MODE_1", "MODE_0", "1ps/", "1us/", "good/", "bad/").Replace(text)
}

const suiteHead = `import (
	"testing"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/tbtest"
	"github.com/toroid-hdl/toroid/vpi"
)

func expect(t *testing.T, unit string, want uint64) {
	tbtest.Run(t, tb.Design{Top: unit, Dir: "../rtl", Sources: []string{unit + ".f"}}, func(_ *testing.T, s *tb.Sim) {
		s.Wait(tb.After(tb.US))
		if s.Checked(1); s.Signal("y").Uint() != want {
			s.Failf("y is wrong")
		}
	}, tbtest.On(vpi.Icarus))
}
`

// goFiles have the units a, b and c in one suite, and d in a suite that embeds one file and reads another.
var goFiles = map[string]string{
	"abc/abc_test.go": "package abc\n" + suiteHead + `func TestUnits(t *testing.T) {
	for _, unit := range []string{"a", "b", "c"} {
		t.Run(unit, func(t *testing.T) { expect(t, unit, 1) })
	}
}`,
	"d/d_test.go": "package d\nimport (_ \"embed\"; \"os\")\n" + suiteHead + `//go:embed want.md
var embedded string
var read, _ = os.ReadFile("../docs/want.txt")

func TestD(t *testing.T) { expect(t, "d", uint64(embedded[0]&append(read, 0)[0]&1)) }`,
	"d/want.md": "1\n", "docs/want.txt": "1\n",
	"model/model_test.go": `package model
import ("os"; "testing")
func TestModel(t *testing.T) {
	if text, _ := os.ReadFile("../docs/" + t.Name()); string(text) != "1\n" {
		t.Fail()
	}
}`,
	"docs/TestModel": "1\n",
}

var units = []string{"a", "b", "c", "d"}

// project is a user's repository, in the current folder. It needs only Icarus.
type project struct {
	*testing.T
	files map[string]string // as the branch main has them
	fixed map[string]string // the part of them that is the same in every project
	// The suites' binaries are kept between runs, since no edit changes their code. linkedWith is the embedded file.
	binaries, linkedWith string
}

func newProject(t *testing.T) *project {
	checkout, err := filepath.Abs("..")
	module, moduleErr := os.ReadFile("../go.mod")
	sums, sumsErr := os.ReadFile("../go.sum")
	if err := errors.Join(err, moduleErr, sumsErr); err != nil {
		t.Fatal(err)
	}
	t.Chdir(scratchRepository(t, "").root)
	for _, name := range []string{"GITHUB_ACTIONS", "GITHUB_STEP_SUMMARY"} {
		t.Setenv(name, "")
	}
	t.Setenv("GOFLAGS", os.Getenv("GOFLAGS")+" -ldflags=-w") // links faster
	p := &project{T: t, fixed: maps.Clone(goFiles), binaries: t.TempDir()}
	maps.Copy(p.fixed, map[string]string{
		"go.sum": string(sums), ".gitignore": "/generated/\n", "README.md": "# Chip\n", "notes.txt": "\n",
		"go.mod": strings.Replace(string(module), framework, "example.test/chip", 1) +
			fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", framework, checkout),
		PolicyFile: strings.NewReplacer(`["-Wall"]`, "[]", "line = 100", "line = 0", "sample = 10", "sample = 0").Replace(string(firstPolicy)),
	})
	return p
}

func (p *project) sh(script string) {
	p.Helper()
	const git = `git() { command git -c user.name=test -c user.email=test@example.test -c advice.addEmbeddedRepo=false "$@"; }` + "\n"
	if _, err := output(p.Context(), ".", "sh", "-ec", git+script); err != nil {
		p.Fatal(err)
	}
}

func (p *project) write(name, text string) {
	p.Helper()
	_ = os.Remove(name)
	err := os.MkdirAll(filepath.Dir(name), 0o777)
	if target, isLink := strings.CutPrefix(text, "-> "); isLink && err == nil {
		err = os.Symlink(target, name)
	} else if err == nil {
		err = os.WriteFile(name, []byte(text), 0o666)
	}
	if err != nil {
		p.Fatal(err)
	}
}

// start replaces the repository with one in which each unit is the AND of its routes. The whole gate must pass it.
func (p *project) start(routesOf map[string][]string) {
	p.Helper()
	p.files = maps.Clone(p.fixed)
	for _, r := range routes {
		maps.Copy(p.files, r.files)
	}
	for _, unit := range units {
		list, body, terms := "", "", "1'b1"
		for i, name := range routesOf[unit] {
			wire := fmt.Sprint("w", i)
			list, terms = list+routes[name].list+"\n", terms+" & "+wire
			body += strings.ReplaceAll("wire @;\n"+routes[name].statement+"\n", "@", wire)
		}
		p.files["rtl/"+unit+".f"] = list + unit + ".sv\n"
		p.files["rtl/"+unit+".sv"] = fmt.Sprintf("module %s(output y);\n%sassign y = %s;\nendmodule\n", unit, body, terms)
	}
	p.sh("rm -rf .git docs rtl out")
	for name, text := range p.files {
		p.write(name, text)
	}
	p.sh("for dir in docs/ip .; do (cd $dir; git init -qb main; git add -A; git commit -qm first; git switch -qc work); done")
	if log, _, err := p.gate(""); err != nil {
		p.Fatalf("the project %q fails with no edit: %v\n%s", routesOf, err, log)
	}
}

// reset undoes all edits.
func (p *project) reset() {
	p.Helper()
	p.sh("for dir in docs/ip .; do git -C $dir reset -q --hard main; git -C $dir clean -qfd; done")
	p.write("generated/made.svh", p.files["generated/made.svh"])
}

// gate returns the gate's log, the units that it chose to run and its verdict.
func (p *project) gate(base string) (log string, ran []string, verdict error) {
	p.Helper()
	var text strings.Builder
	options := Options{Base: base, Jobs: 1, Log: &text, binaries: p.binaries}
	if embedded, _ := os.ReadFile("d/want.md"); string(embedded) != p.linkedWith {
		p.linkedWith = string(embedded)
		_ = os.Remove(filepath.Join(p.binaries, fmt.Sprintf("%x.test", sha256.Sum256([]byte("example.test/chip/d")))))
	}
	verdict = Gate(p.Context(), options)
	run, err := results.Read("out")
	if err != nil {
		p.Fatalf("%v, %v\n%s", verdict, err, &text)
	}
	for _, s := range slices.Concat(run.Specs, run.NotRun) {
		ran = insert(ran, s.Unit)
	}
	return text.String(), slices.DeleteFunc(ran, func(unit string) bool { return unit == "" }), verdict
}
