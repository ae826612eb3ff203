package coverage

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/toroid-hdl/toroid/internal/sys/textfile"
	"github.com/toroid-hdl/toroid/internal/sys/tomlfile"
)

const (
	// planFormat is the version of test plans.
	planFormat   = 1
	maxPlanBytes = 1 << 20
)

// planFile is a test plan as it travels with the data.
type planFile struct {
	Name string `json:"name"`
	Text string `json:"text"`
}

type plan struct {
	Format int
	Unit   string
	Code   struct {
		Specs    []string
		Except   []string
		LeaveOut []string `toml:"leave_out"`
	}
	Requirements []requirement `toml:"requirement"`
	Waivers      []waiver      `toml:"waiver"`
}

type requirement struct {
	Name, Text          string
	Specs, Proofs, Bins []string
}

func parsePlan(text string) (*plan, error) {
	if len(text) > maxPlanBytes {
		return nil, errors.New("it is larger than the limit of 1 MiB")
	}
	var p plan
	meta, err := tomlfile.Decode(text, planFormat, &p)
	switch {
	case err != nil:
		return nil, err
	case len(meta.Undecoded()) > 0:
		return nil, fmt.Errorf("unknown key %s", meta.Undecoded()[0])
	case blank(p.Unit):
		return nil, errors.New("it names no unit")
	case len(p.Requirements) == 0:
		return nil, errors.New("it has no [[requirement]]")
	}
	if i := slices.IndexFunc(p.Code.LeaveOut, func(name string) bool { return blank(name) || strings.ContainsAny(name, `/\`) }); i >= 0 {
		return nil, fmt.Errorf("leave_out takes the names of files without their folders, not %q", p.Code.LeaveOut[i])
	}
	for i, r := range p.Requirements {
		switch {
		case blank(r.Name):
			return nil, fmt.Errorf("requirement %d has no name", i+1)
		case slices.IndexFunc(p.Requirements, func(o requirement) bool { return o.Name == r.Name }) < i:
			return nil, fmt.Errorf("two requirements are called %q", r.Name)
		case len(r.Specs)+len(r.Proofs) == 0 || slices.ContainsFunc(slices.Concat(r.Specs, r.Proofs, r.Bins), blank):
			return nil, fmt.Errorf("requirement %q needs specs or proofs, and none of its specs, proofs and bins may be blank", r.Name)
		}
	}
	for i, w := range p.Waivers {
		if err := w.validate(); err != nil {
			return nil, fmt.Errorf("waiver %d: %w", i+1, err)
		}
	}
	return &p, nil
}

func blank(text string) bool { return strings.TrimSpace(text) == "" }

// glob matches whole names. In pattern, * stands for any text.
func glob(pattern string) func(string) bool {
	return regexp.MustCompile(`(?s)^` + strings.ReplaceAll(regexp.QuoteMeta(validText(pattern)), `\*`, `.*`) + `$`).MatchString
}

var registry = struct {
	sync.Mutex
	files  map[string]planFile
	plans  map[string]*plan
	faults []error
}{files: map[string]planFile{}, plans: map[string]*plan{}}

// AddPlan gives this process a unit's test plan. The name is for messages. Call
// it before the specs run, with an embedded file:
//
//	//go:embed plan.toml
//	var plan string
//
//	func init() { coverage.AddPlan("plan.toml", plan) }
//
// A mistake in the plan fails every spec of a run that measures coverage.
func AddPlan(name, text string) {
	text = string(textfile.Decode([]byte(text)))
	p, err := parsePlan(text)
	registry.Lock()
	defer registry.Unlock()
	if err == nil && registry.plans[p.Unit] != nil {
		err = fmt.Errorf("the unit %q has a plan already, in %s", p.Unit, registry.files[p.Unit].Name)
	}
	if err != nil {
		registry.faults = append(registry.faults, fmt.Errorf("test plan %s: %w", name, err))
		return
	}
	registry.files[p.Unit], registry.plans[p.Unit] = planFile{name, text}, p
}

func registeredPlans() map[string]planFile {
	registry.Lock()
	defer registry.Unlock()
	return maps.Clone(registry.files)
}

// Planned narrows a run's level to what the unit's test plan asks for one spec,
// and returns the files to leave out of its build. It fails if any plan has a mistake.
func Planned(level Level, unit, spec string) (_ Level, leaveOut []string, _ error) {
	registry.Lock()
	defer registry.Unlock()
	if level == Off {
		return Off, nil, nil
	}
	if p := registry.plans[unit]; p != nil {
		matches := func(pattern string) bool { return glob(pattern)(spec) }
		if len(p.Code.Specs) > 0 && !slices.ContainsFunc(p.Code.Specs, matches) || slices.ContainsFunc(p.Code.Except, matches) {
			level = Functional
		}
		if level == Toggles {
			leaveOut = slices.Clone(p.Code.LeaveOut)
		}
	}
	return level, leaveOut, errors.Join(registry.faults...)
}
