package ci

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/toroid-hdl/toroid/internal/protocol/budgets"
	"github.com/toroid-hdl/toroid/internal/sys/tomlfile"
)

// PolicyFile is where a project keeps its policy.
const PolicyFile = "ci/gate.toml"

const (
	policyFormat   = 1
	maxPolicyBytes = 1 << 20
)

// policy is the content of a policy file. templates/gate.toml explains each key.
type policy struct {
	Format int   `toml:"format"`
	Seed   int64 `toml:"seed"`
	Suites struct {
		Packages []string `toml:"packages"`
		Builtin  bool     `toml:"builtin"`
	} `toml:"suites"`
	Changes struct {
		Ignore []string `toml:"ignore"`
	} `toml:"changes"`
	Lint struct {
		Flags []string `toml:"flags"`
	} `toml:"lint"`
	Specs struct {
		MustCheck bool `toml:"must_check"`
	} `toml:"specs"`
	Coverage struct {
		Line       float64 `toml:"line"`
		Toggle     float64 `toml:"toggle"`
		Functional float64 `toml:"functional"`
		Plans      bool    `toml:"plans"`
		Partial    bool    `toml:"partial"`
	} `toml:"coverage"`
	Mutants struct {
		Sample      int   `toml:"sample"`
		SampleOfAll int   `toml:"sample_of_all"`
		Seconds     int32 `toml:"seconds"`
	} `toml:"mutants"`
	Figures   string           `toml:"figures"`
	Budgets   []budgets.Budget `toml:"budget"` // and then those of Figures, once the gate has read it
	Synthesis struct {
		RTL     string            `toml:"rtl"`
		Include []string          `toml:"include"`
		Defines []string          `toml:"defines"`
		Budgets []synthesisBudget `toml:"budget"`
	} `toml:"synthesis"`
}

// requiredKeys have no defaults, so that no check is off by omission.
var requiredKeys = []string{
	"lint.flags", "coverage.line", "coverage.toggle", "coverage.functional", "coverage.plans", "mutants.sample", "mutants.sample_of_all",
}

func loadPolicy(path string) (*policy, error) {
	p := &policy{Seed: 1}
	p.Synthesis.RTL = "rtl"
	keys, err := tomlfile.Read(path, policyFormat, maxPolicyBytes, p)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no %s here: run the gate in your project's folder, or write a policy with toroid gate --init", path)
	} else if err != nil {
		return nil, err
	}
	for _, key := range requiredKeys {
		if !keys.IsDefined(strings.Split(key, ".")...) {
			return nil, fmt.Errorf("%s: the key %s is missing", path, key)
		}
	}
	if err := p.validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return p, nil
}

func (p *policy) validate() error {
	switch {
	case p.Seed < 0:
		return errors.New("seed is negative")
	case p.Suites.Builtin == (len(p.Suites.Packages) > 0):
		return errors.New(`suites needs either packages, such as ["./..."], or builtin = true`)
	case min(p.Mutants.Sample, p.Mutants.SampleOfAll, int(p.Mutants.Seconds)) < 0:
		return errors.New("mutants: a number is negative")
	case p.Synthesis.RTL == "":
		return errors.New("synthesis.rtl is empty")
	}
	for _, percent := range []float64{p.Coverage.Line, p.Coverage.Toggle, p.Coverage.Functional} {
		if percent < 0 || percent > 100 || math.IsNaN(percent) {
			return fmt.Errorf("coverage: %v is not a percentage from 0 to 100", percent)
		}
	}
	for _, pattern := range p.Changes.Ignore {
		if !doublestar.ValidatePattern(pattern) {
			return fmt.Errorf("changes.ignore: %q is not a valid pattern", pattern)
		}
	}
	if err := budgets.Validate(p.Budgets); err != nil {
		return err
	}
	for i, b := range p.Synthesis.Budgets {
		if err := b.validate(); err != nil {
			return fmt.Errorf("synthesis.budget %d: %w", i+1, err)
		}
	}
	return nil
}
