package runner

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/sys/process"
)

var testName = regexp.MustCompile(`(?m)^(Test|Example|Fuzz)[\pL\pN_]*$`)

// goPackage is what "go list" says of a package.
type goPackage struct {
	ImportPath, Dir           string
	TestGoFiles, XTestGoFiles []string
}

// buildPackages compiles the tests of the user's packages, and returns an entry for each top-level test.
func (r *run) buildPackages(ctx context.Context) ([]entry, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return nil, fmt.Errorf("running packages needs the Go tool, from https://go.dev/dl: %w", err)
	}
	listing, err := capture(ctx, "", append([]string{"go", "list", "-json=ImportPath,Dir,TestGoFiles,XTestGoFiles", "--"}, r.Packages...)...)
	if err != nil {
		return nil, fmt.Errorf("listing packages: %w", err)
	}
	var entries []entry
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		var p goPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, fmt.Errorf("listing packages: %w", err)
		}
		if p.ImportPath == "command-line-arguments" {
			return nil, fmt.Errorf("name packages, such as ./..., and not Go files")
		}
		r.packages = append(r.packages, p)
		if err := r.noteSaved(p.Dir); err != nil {
			return nil, err
		}
		if len(p.TestGoFiles)+len(p.XTestGoFiles) == 0 {
			continue
		}
		binary := filepath.Join(cmp.Or(r.Binaries, r.scratch), fmt.Sprintf("%x.test", sha256.Sum256([]byte(p.ImportPath))))
		if _, err := os.Stat(binary); err != nil {
			r.progress.Note("compiling " + p.ImportPath)
			if _, err := capture(ctx, "", "go", "test", "-c", "-o", binary, p.ImportPath); err != nil {
				return nil, fmt.Errorf("compiling %s: %w", p.ImportPath, err)
			}
		}
		names, err := capture(ctx, p.Dir, binary, "-test.list=.")
		if err != nil {
			return nil, fmt.Errorf("listing the tests of %s: %w", p.ImportPath, err)
		}
		tests := testName.FindAllString(string(names), -1)
		if len(tests) == 0 && !bytes.Contains(names, []byte("Benchmark")) {
			return nil, fmt.Errorf("%s has test files but lists no test: it needs one that calls spec.Run, and any TestMain must call m.Run", p.ImportPath)
		}
		for _, test := range tests {
			command := []string{binary, "-test.run=^" + test + "$", "-test.v=test2json", "-test.paniconexit0"}
			entries = append(entries, entry{command: command, dir: p.Dir, pkg: p.ImportPath, test: test})
		}
	}
	return entries, nil
}

// capture runs a command in dir and returns its standard output.
func capture(ctx context.Context, dir string, command ...string) ([]byte, error) {
	var stdout bytes.Buffer
	var stderr process.Output
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	if err := process.Run(ctx, cmd); err != nil {
		return nil, fmt.Errorf("%w\n%s", err, indent(strings.TrimSpace(stderr.String()+"\n"+stdout.String())))
	}
	return stdout.Bytes(), nil
}

// goTestResult judges a top-level Go test. A pass needs both the test's own word and a clean exit.
func goTestResult(name string, x exit) results.Spec {
	said := func(verdict string) bool { return hasVerdict(x.output, name, verdict) }
	s := results.Spec{Name: name}
	switch {
	case x.err == nil && said("PASS"):
		s.State = results.Passed
	case x.err == nil && said("SKIP"):
		s.State, s.Message = results.Skipped, "the test called t.Skip"
	case x.failedTests() && said("FAIL"):
		s.State, s.Cause, s.Message = results.Failed, results.Check, "the Go test failed\n"+indent(x.output)
	default:
		s.State, s.Cause, s.Message = results.Failed, results.Lost, x.explain("the Go test ended abnormally")
	}
	return s
}
