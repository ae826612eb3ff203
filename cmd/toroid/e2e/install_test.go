package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

const (
	modulePath = "github.com/toroid-hdl/toroid"
	testTag    = "v0.0.1"
)

// pathWithoutGo returns a folder with every program on PATH but Go's.
func pathWithoutGo(t *testing.T) string {
	links := t.TempDir()
	for _, dir := range filepath.SplitList(os.Getenv("PATH")) {
		programs, _ := os.ReadDir(dir)
		for _, p := range programs {
			if p.Name() != "go" && p.Name() != "gofmt" && filepath.IsAbs(dir) {
				_ = os.Symlink(filepath.Join(dir, p.Name()), filepath.Join(links, p.Name())) // the first of a name wins
			}
		}
	}
	return links
}

// leavesAlone runs body, and checks that it wrote nothing in the folders. Permissions would not stop root.
func leavesAlone(t *testing.T, body func(), dirs ...string) {
	t.Helper()
	list := "find " + shell.Join(dirs...) + ` -printf '%p %s %T@\n' | sort | cksum`
	before := sh(t, ".", list, 0)
	if body(); sh(t, ".", list, 0) != before {
		t.Errorf("something was written in %q", dirs)
	}
}

func TestTheBuiltInSuitesNeedNoGo(t *testing.T) {
	sh(t, t.TempDir(), "export PATH="+shell.Quote(pathWithoutGo(t))+"; ! command -v go && "+toroid+" regress --unit modadd --sim icarus --focus corner", 0, "PASSED")
}

func TestInstallingAndImporting(t *testing.T) {
	tiers.Nightly(t, "it compiles Toroid and the standard library several times")
	t.Parallel()
	root := folder(t, map[string]string{"elsewhere/.keep": ""})
	checkout, modules := filepath.Join(root, "checkout"), filepath.Join(t.TempDir(), "modules")
	project{t, "../../.."}.sh("git init -q -b main "+shell.Quote(checkout)+" && git --git-dir="+shell.Quote(checkout+"/.git")+" --work-tree=. add -A", 0)
	project{t, checkout}.sh("git commit -qm first && git reset -q --hard && git tag "+testTag, 0)
	project{t, checkout}.sh(`GOBIN="$PWD/../gobin" go install -buildvcs=true ./cmd/toroid && make dist && tar -x -f dist/toroid-`+testTag+`-linux-*.tar.gz -C ..`, 0)
	sh(t, root, "mv toroid-"+testTag+"-linux-* unpacked && test -f unpacked/bin/licences/github.com/spf13/cobra/LICENSE.txt", 0)

	// The new module cache fills from the usual one and from the local repository, and from nowhere else.
	// With -trimpath, Go compiles the dependencies once for all the folders that they are in.
	usual := strings.TrimSpace(sh(t, ".", "go mod download && go env GOMODCACHE", 0))
	offline := "export GOMODCACHE=" + shell.Quote(modules) + " GOPROXY=" + shell.Quote("file://"+usual+"/cache/download") +
		" GOSUMDB=off GOFLAGS='-trimpath -ldflags=-w' GOWORK=off GIT_ALLOW_PROTOCOL=file; "
	t.Cleanup(func() { sh(t, ".", "chmod -R u+w "+shell.Quote(modules)+" || true", 0) })
	passesReadOnly := func(p project, framework string) {
		p.sh(offline+"go list -test -deps . >/dev/null && chmod -R a-w "+shell.Quote(modules), 0)
		defer p.sh("chmod -R u+w "+shell.Quote(modules), 0)
		leavesAlone(p.T, func() {
			p.sh(offline+"GOPROXY=off go test -vet=off -v .", 0, `[1-9]\d* Passed`)
		}, modules, framework)
	}

	t.Run("importing from a local git URL", func(t *testing.T) {
		p := project{t, folder(t, nil)}
		sh(t, "../../../examples/counter", "cp counter.sv counter_ports.go counter_test.go "+shell.Quote(p.dir), 0)
		p.sh(offline+`export GIT_CONFIG_GLOBAL="$PWD/gitconfig" GOPRIVATE=`+modulePath+"; git config --global "+shell.Quote("url.file://"+checkout+".insteadOf")+
			" https://"+modulePath+" && go mod init example.test/chip && go get "+modulePath+"@main && go get -t ./...", 0, "added "+modulePath+" "+testTag)
		if strings.Contains(read(t, p.dir, "go.mod"), "replace") {
			t.Error("go.mod has a replace")
		}
		passesReadOnly(p, checkout)
	})

	sh(t, root, "rm -rf checkout", 0)

	t.Run("importing through replace, from the archive", func(t *testing.T) {
		p := project{t, folder(t, map[string]string{"counter.sv": counter})}
		unpacked := filepath.Join(root, "unpacked")
		p.sh(shell.Quote(unpacked+"/bin/toroid")+" init --top counter counter.sv && grep replace go.mod", 0, `=> ".*/unpacked"`)
		passesReadOnly(p, unpacked)
	})

	sh(t, root, "mkdir archive && mv unpacked/bin/toroid archive && rm -rf unpacked", 0)
	bare := pathWithoutGo(t)
	for _, way := range []string{"gobin", "archive"} {
		t.Run("the binary alone, from "+way, func(t *testing.T) {
			dir := folder(t, map[string]string{"counter.sv": counter})
			run := func(line string, status int, patterns ...string) {
				t.Helper()
				out := sh(t, dir, "export TERM=xterm PATH="+shell.Quote(filepath.Join(root, way)+":"+bare)+"; "+line, status, patterns...)
				if strings.ContainsAny(out, "\x1b\r\b") {
					t.Errorf("with no terminal, %s printed %q", line, out)
				}
			}
			run("! command -v go && toroid version", 0, "toroid version "+testTag+" ")
			run(`TOROID_CACHE="$PWD/empty" toroid regress --unit modmul --tier merge --sim icarus`, 0, "PASSED")
			if !strings.Contains(read(t, dir, "out/results.json"), "saved case") {
				t.Error("no saved case ran")
			}
			run("toroid regress --unit modadd --tier merge --coverage=functional", 0, "PASSED", `modadd +verilator`, `modadd +icarus`)
			run("toroid fuzz modadd --for 1s --sim icarus --out fuzzed", 0, "PASSED")
			run("toroid init --top counter counter.sv", 2, "pass --replace")
			run(`TOROID_CACHE="$PWD/empty" toroid regress`, 0, "PASSED", `processor +verilator`)
		})
	}
}
