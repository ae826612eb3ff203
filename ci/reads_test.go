package ci

import (
	"go/parser"
	"go/token"
	"path"
	"strings"
	"testing"
)

// A suite that may open any file always runs. So would users' suites, if a package that ours share did.
func TestTheBuiltInSuitesOpenNoFile(t *testing.T) {
	g := &gate{dir: "..", policy: &policy{}}
	g.policy.Suites.Builtin = true
	packages, err := g.listPackages(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	inv, suites := &inventory{packages: packages, reads: map[string]reads{}}, 0
	for _, name := range packages[builtinSuites].Imports {
		if path.Dir(name) != builtinSuites {
			continue
		}
		if suites++; g.readsOf(inv, name).unknown != "" {
			t.Errorf("%s: %s; if it cannot, say so in reads.go", name, g.readsOf(inv, name).unknown)
		}
	}
	if suites == 0 || g.readsOf(inv, framework+"/internal/sim/cache").unknown == "" {
		t.Errorf("found %d suites, or missed that a package opens files", suites)
	}
}

func TestWhatGoCodeOpens(t *testing.T) {
	packages := map[string]goPackage{}
	for _, name := range []string{"os", "os/exec", "fmt", "path/filepath", "text/template", "unsafe", "math/rand", "crypto/tls"} {
		packages[name] = goPackage{Name: path.Base(name), Standard: true}
	}
	for _, name := range []string{framework + "/tb", "github.com/onsi/gomega", "example.test/model"} {
		packages[name] = goPackage{Name: path.Base(name)}
	}
	for code, want := range map[string]string{
		`import ("fmt"; "math/rand"; "os"); var _ = fmt.Sprint(os.Getenv("A"), rand.Int())`: "",
		`import "example.test/model"; var _ = model.Open(name)`:                             "", // it is read in its turn
		`import "os"; var _, _ = f(os.ReadFile("a.hex")), os.DirFS("../b")`:                 "a.hex ../b",
		`import "os"; var _, _ = os.ReadFile("a" + b)`:                                      "? os.ReadFile",
		`import system "os"; var read = system.ReadFile`:                                    "? os.ReadFile",
		`import . "os"`:                                    "? os",
		`import "os/exec"`:                                 "? os/exec",
		`import _ "unsafe"`:                                "? unsafe",
		`import "text/template"`:                           "? text/template",
		`import "unlisted.test"`:                           "? unlisted.test",
		`func f() { t.Chdir(a) }`:                          "? Chdir",
		`import "crypto/tls"; var _ = tls.LoadX509KeyPair`: "? crypto/tls.LoadX509KeyPair",
		`import "path/filepath"; var _, _ = filepath.Glob(filepath.Join(a))`: "? path/filepath.Glob",
		`import . "github.com/onsi/gomega"; var _ = Not(BeAnExistingFile())`: "? github.com/onsi/gomega.BeAnExistingFile",
		`import "` + framework + `/tb"; func f() { tb.Run(ctx, other) }`:     "? " + framework + "/tb.Run",
	} {
		file, err := parser.ParseFile(token.NewFileSet(), "", "package p; "+code, 0)
		if err != nil {
			t.Fatal(err)
		}
		names, use, _ := findReads(file, goPackage{}, packages, func(string) bool { return false })
		if use != "" {
			names = []string{"?", use}
		}
		if got := strings.Join(names, " "); got != want {
			t.Errorf("%s\ngave %q, want %q", code, got, want)
		}
	}
}
