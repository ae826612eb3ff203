// Package settings holds what a user chooses for a run, and is the one place
// that knows the environment variables with which a user steers a plain "go test".
package settings

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/vpi"
)

// DefaultSeed makes a plain "go test" repeatable.
const DefaultSeed = 1

// Names are the settings, by the names of their command-line flags.
var Names = []string{"tier", "sim", "seed", "rtl", "waves", "out", "coverage", "proofs"}

// Settings are the choices that hold for a whole run.
type Settings struct {
	Tier      Tier
	Simulator vpi.Simulator // empty for all of them
	Seed      uint64
	SeedGiven bool
	RTL       string // absolute folder that replaces the suites' own RTL, or empty
	Waves     string // "fst", "vcd", or empty for none
	Out       string // folder for reports and waves
	Coverage  coverage.Level
	Proofs    Proofs
}

// Proofs says which proofs a run includes.
type Proofs string

// The choices.
const (
	UsualProofs Proofs = ""     // all but those that wait to be asked for, and none if one simulator is chosen
	AllProofs   Proofs = "all"  // beside the simulations
	OnlyProofs  Proofs = "only" // all, and no other spec
	NoProofs    Proofs = "none"
)

// Variable returns the name of the environment variable for a setting.
func Variable(name string) string { return "TOROID_" + strings.ToUpper(name) }

// assigned holds a worker's settings. It is nil in any other process.
var assigned func() (Settings, error)

// Assign gives a worker the settings of its job, as [Settings.Values] wrote them. From then on the
// environment has no say in [Load] or [RTL]. Call it while the program's packages are initialised.
func Assign(values map[string]string) {
	assigned = sync.OnceValues(func() (Settings, error) { return parse(values, func(string) string { return "" }) })
}

// Load returns a worker's settings, or else those of the environment, where an empty variable is an unset one.
func Load() (Settings, error) {
	if assigned != nil {
		return assigned()
	}
	return Override(nil)
}

// Override reads the settings from the environment, with flags taking the place of the variables of their names.
// Settings that are valid are filled in even when another one is not.
func Override(flags map[string]string) (Settings, error) { return parse(flags, os.Getenv) }

func parse(flags map[string]string, getenv func(string) string) (Settings, error) {
	s := Settings{Seed: DefaultSeed, Out: "out"}
	var first error
	for _, name := range Names {
		source := "--" + name
		value, given := flags[name]
		if !given {
			source = Variable(name)
			value = getenv(source)
		}
		if !given && value == "" {
			continue
		}
		if err := s.set(name, value); err != nil && first == nil {
			first = fmt.Errorf("%s: %w", source, err)
		}
	}
	return s, first
}

func (s *Settings) set(name, value string) (err error) {
	if value == "" {
		return fmt.Errorf("the value is empty")
	}
	switch name {
	case "tier":
		s.Tier, err = ParseTier(value)
	case "sim":
		s.Simulator, err = vpi.ParseSimulator(value)
	case "seed":
		s.SeedGiven = true
		if s.Seed, err = strconv.ParseUint(value, 10, 64); err != nil {
			return fmt.Errorf("%q is not a whole number from 0 to 2^64-1", value)
		}
	case "rtl":
		s.RTL, err = SourceTree(value)
	case "waves":
		if value != "fst" && value != "vcd" {
			return fmt.Errorf("unknown wave format %q: use fst or vcd", value)
		}
		s.Waves = value
	case "out":
		s.Out = value
	case "coverage":
		s.Coverage, err = coverage.ParseLevel(value)
	case "proofs":
		if p := Proofs(value); p != AllProofs && p != OnlyProofs && p != NoProofs {
			return fmt.Errorf("unknown choice of proofs %q: use all, only or none", value)
		}
		s.Proofs = Proofs(value)
	}
	return err
}

// SourceTree makes dir absolute, and checks that there is RTL in it.
func SourceTree(dir string) (string, error) {
	abs, err := filepath.Abs(dir)
	if err != nil {
		return "", err
	}
	if info, err := os.Stat(abs); err != nil {
		return "", err
	} else if !info.IsDir() {
		return "", fmt.Errorf("%s is not a folder", abs)
	}
	found := false
	err = fs.WalkDir(os.DirFS(abs), ".", func(path string, entry fs.DirEntry, err error) error {
		if ext := filepath.Ext(path); err == nil && !entry.IsDir() && (ext == ".v" || ext == ".sv") {
			found = true
			return fs.SkipAll
		}
		return err
	})
	if err == nil && !found {
		err = fmt.Errorf("there is no .v or .sv file in %s", abs)
	}
	return abs, err
}

// Value returns a setting as its flag or variable would spell it, or "" if it is unset.
func (s Settings) Value(name string) string {
	return map[string]string{
		"tier":     s.Tier.String(),
		"sim":      string(s.Simulator),
		"seed":     strconv.FormatUint(s.Seed, 10),
		"rtl":      s.RTL,
		"waves":    s.Waves,
		"out":      s.Out,
		"coverage": s.Coverage.String(),
		"proofs":   string(s.Proofs),
	}[name]
}

// Values returns the settings that are set, by name.
func (s Settings) Values() map[string]string {
	values := map[string]string{}
	for _, name := range Names {
		if value := s.Value(name); value != "" {
			values[name] = value
		}
	}
	return values
}

var rtlAsked atomic.Bool

// RTL returns the folder that replaces the suites' own RTL, or "" if there is
// none. It does not check the folder: a run does that before its first spec.
func RTL() string {
	rtlAsked.Store(true)
	if assigned != nil {
		s, _ := assigned()
		return s.RTL
	}
	return os.Getenv(Variable("rtl"))
}

// RTLAsked reports whether this process has called [RTL]. A suite that has not
// is testing its own sources, whatever the user asked for.
func RTLAsked() bool { return rtlAsked.Load() }
