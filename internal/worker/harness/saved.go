package harness

import (
	"errors"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"io/fs"
	"math/rand"
	"os"
	"strings"
	"sync"

	"github.com/leanovate/gopter"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/internal/protocol/savedcase"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/tb"
)

// savedStream names the randomness of every simulation that may be saved, so that a file need hold only the seed.
const savedStream = "saved case"

var (
	readSaved = func() ([]savedcase.Case, error) {
		return savedcase.ReadAll(os.DirFS(packageDir), packageDir, savedcase.Dir)
	}
	saved   = sync.OnceValues(func() ([]savedcase.Case, error) { return readSaved() })
	claimed sync.Map // by path

	// GinkgoLinked says that the program may have Ginkgo specs, which make their own claims.
	GinkgoLinked bool
)

// EmbedCases takes the saved cases from the packages in fsys, which is the folder
// root, in place of the working folder. Call it before any spec is declared.
func EmbedCases(fsys fs.FS, root string) {
	readSaved = func() ([]savedcase.Case, error) { return savedcase.ReadAll(fsys, root, "*/"+savedcase.Dir) }
}

// claim returns the saved cases of a property.
func claim(name string) (cases []savedcase.Case) {
	all, _ := saved() // CheckSaved reports the error
	for _, c := range all {
		if c.Spec == name {
			claimed.Store(c.Path, true)
			wire.Send(wire.Event{Claimed: c.Path})
			cases = append(cases, c)
		}
	}
	return cases
}

// CheckSaved reports the saved cases that cannot be read, and those that no
// property can claim any more. ginkgoDeclared says that Ginkgo's all have had their turn.
func CheckSaved(ginkgoDeclared bool) error {
	all, err := saved()
	for _, c := range all {
		test, _, _ := strings.Cut(c.Spec, "/")
		if _, ok := claimed.Load(c.Path); !ok && !goTests()[test] && (ginkgoDeclared || !GinkgoLinked) {
			err = errors.Join(err, c.Unclaimed())
		}
	}
	return err
}

// goTests are the names of the package's Go tests, which claim their cases only when they run.
var goTests = sync.OnceValue(func() map[string]bool {
	names, dir := map[string]bool{}, os.DirFS(packageDir)
	files, _ := fs.Glob(dir, "*_test.go") // the pattern is valid
	for _, name := range files {
		text, _ := fs.ReadFile(dir, name) // a file that cannot be read, or parsed, has no tests
		if file, err := parser.ParseFile(token.NewFileSet(), name, text, parser.SkipObjectResolution); err == nil {
			for _, declaration := range file.Decls {
				if f, ok := declaration.(*ast.FuncDecl); ok && strings.HasPrefix(f.Name.Name, "Test") {
					names[f.Name.Name] = true
				}
			}
		}
	}
	return names
})

// replay is the test that runs a saved case.
func (p *Property) replay(c savedcase.Case) Test {
	return func(e *Execution) error {
		value, err := p.valueOf(c)
		if err != nil {
			return err
		}
		t := trial{e, p, e.withSeed(c.Seed)}
		e.Result.Trials++
		found, err := t.try(value)
		if found == nil {
			return err
		}
		return t.describe(found, "saved")
	}
}

// withSeed simulates as a saved case with that seed asks. Functional coverage is
// on, as it was in the search, because the failure may be that of an illegal bin.
func (e *Execution) withSeed(seed uint64) simulation {
	return func(log io.Writer, body func(*tb.Sim)) error {
		defer func(usual settings.Settings) {
			if e.Settings = usual; usual.Coverage == coverage.Off {
				e.Result.Coverage = nil
			}
		}(e.Settings)
		e.Settings.Seed, e.Settings.Coverage = seed, max(e.Settings.Coverage, coverage.Functional)
		return e.simulate(savedStream, log, body)
	}
}

func (p *Property) valueOf(c savedcase.Case) (any, error) {
	if value, err := c.Value(p.takes); err == nil {
		return value, nil
	}
	// It may hold interfaces, whose types only the generator knows.
	samples, rng := make([]any, 200), rand.New(rand.NewSource(1))
	for i := range samples {
		samples[i] = p.gen(&gopter.GenParameters{MinSize: 1, MaxSize: 2 + i%maxSize, Rng: rng}).Result
	}
	return c.Value(p.takes, samples...)
}
