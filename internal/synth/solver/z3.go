package solver

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/term"
	"github.com/toroid-hdl/toroid/internal/sys/process"
)

const (
	// Variable names the program, in place of a search for it.
	Variable = "TOROID_Z3"
	// InstallHint says how to get a Z3 that is recent enough.
	InstallHint = `run "make prove" in Toroid's checkout, or "pip install z3-solver"`

	memoryMiB = 4096
)

// Z3 is the solver.
type Z3 struct {
	Path string
	// Version reads like "5.5.0".
	Version string
	// Seed changes the course of a search, and no answer.
	Seed uint64
}

var versionLine = regexp.MustCompile(`^Z3 version (\d+\.\d+\S*)`)

// PreferSibling chooses the Z3 that is beside this program, for its child processes too, unless the user has chosen one.
func PreferSibling() {
	self, err := os.Executable()
	if err != nil || os.Getenv(Variable) != "" {
		return
	}
	if path, err := exec.LookPath(filepath.Join(filepath.Dir(self), "z3")); err == nil {
		_ = os.Setenv(Variable, path) // it fails only for a malformed name
	}
}

// Find returns the Z3 that [Variable] names, or else the one on the PATH.
func Find(ctx context.Context) (Z3, error) {
	name := cmp.Or(os.Getenv(Variable), "z3")
	path, err := exec.LookPath(name)
	if err != nil {
		return Z3{}, fmt.Errorf("cannot run %s (%w): %s", name, errors.Unwrap(err), InstallHint)
	}
	out, err := exec.CommandContext(ctx, path, "--version").Output()
	version := versionLine.FindSubmatch(out)
	if err != nil || version == nil {
		return Z3{}, fmt.Errorf("%s does not answer --version as Z3 does: %s", path, InstallHint)
	}
	return Z3{Path: path, Version: string(version[1])}, nil
}

// question is a script that ends by asking for a solution, and the way from its variables back to those of the terms.
type question struct {
	engine, script string
	pieces         []piece
}

// piece is a variable of a script that stands for the bits of a term from low up.
type piece struct {
	name string
	of   *term.Term
	low  int
}

var (
	errUnknown = errors.New("the solver gave up")
	assignment = regexp.MustCompile(`\((\w+)\s+(#x[0-9a-f]+|#b[01]+|\d+|true|false)\)`)
	inGo       = strings.NewReplacer("#", "0", "true", "1", "false", "0")
)

// ask returns a solution, or nil if Z3 says that there is none.
func (z Z3) ask(ctx context.Context, q question, seed uint64) (term.Values, error) {
	script := q.script
	for _, p := range q.pieces {
		script += "(get-value (" + p.name + "))\n"
	}
	seedText := strconv.FormatUint(seed%(1<<31), 10)
	cmd := exec.Command(z.Path, "-in", "-smt2", fmt.Sprint("-memory:", memoryMiB), "smt.random_seed="+seedText, "sat.random_seed="+seedText)
	var out, complaints bytes.Buffer
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(script), &out, &complaints
	failure := process.Run(ctx, cmd) // it fails after "unsat" too, having no values to give
	answer, rest, _ := strings.Cut(out.String(), "\n")
	switch {
	case answer == "unsat":
		return nil, nil
	case ctx.Err() != nil, answer == "unknown", strings.Contains(answer+complaints.String(), "out of memory"):
		return nil, errUnknown
	case answer != "sat":
		return nil, fmt.Errorf("%s failed (%w): %s", z.Path, cmp.Or(failure, errors.New("with no verdict")), strings.TrimSpace(answer+"\n"+complaints.String()))
	}
	given := map[string]*big.Int{}
	for _, match := range assignment.FindAllStringSubmatch(rest, -1) {
		given[match[1]], _ = new(big.Int).SetString(inGo.Replace(match[2]), 0)
	}
	values := term.Values{}
	for _, p := range q.pieces {
		if given[p.name] == nil {
			return nil, fmt.Errorf("%s gave no value for %s", z.Path, p.name)
		}
		values[p.of] = add(values.Of(p.of), new(big.Int).Lsh(given[p.name], uint(p.low)))
	}
	return values, nil
}
