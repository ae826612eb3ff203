package harness

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sim/source"
	"github.com/toroid-hdl/toroid/internal/synth/prove"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// sendUse tells the runner which design a spec simulates.
func sendUse(name string, design tb.Design, traits Traits) {
	var (
		use wire.Use
		err error
	)
	if traits.Claim != nil {
		use, err = surveyProof(design, traits.Claim)
	} else {
		use, err = survey(design, traits.Simulators)
	}
	if err != nil {
		wire.Send(wire.Event{Fault: fmt.Sprintf("spec %q: %v", name, err)})
		return
	}
	use.Spec, use.Simulators = traits.Record(name, ""), traits.Simulators
	wire.Send(wire.Event{Use: &use})
}

// sources is what a design is made from, at any parameters.
type sources struct {
	id     int // for [wire.Use.Sources]
	files  []vpi.File
	inputs func() (*wire.Inputs, error)
}

var (
	// Many specs share a design, and many designs differ in their parameters alone.
	surveyed, gathered sync.Map
	lastID             atomic.Int64
)

// keyOf tells designs apart. A relative path leads elsewhere once a test has changed its folder.
func keyOf(design tb.Design) string {
	here, _ := os.Getwd() // inputsOf reports any error
	return fmt.Sprintf("%q %#v", here, design)
}

func sourcesOf(design tb.Design) (*sources, error) {
	design.Parameters = nil
	known, _ := gathered.LoadOrStore(keyOf(design), sync.OnceValues(func() (*sources, error) { return gather(design) }))
	return known.(func() (*sources, error))()
}

func gather(d tb.Design) (*sources, error) {
	tree := source.Tree{Dir: d.Dir, FS: d.FS, Overlay: d.Overlay}
	stage, err := source.Gather(tree, d.Sources, d.IncludeDirs, d.Defines)
	if err != nil {
		return nil, err
	}
	s := &sources{id: int(lastID.Add(1)), inputs: sync.OnceValues(func() (*wire.Inputs, error) { return inputsOf(d, stage) })}
	for _, f := range stage.Reached(d.Top) {
		s.files = append(s.files, vpi.File{Path: tree.Identity(f.Path), Text: f.Text})
	}
	return s, nil
}

// Size returns the [wire.Size] of a design, or 0 if its files cannot be read, which its specs then soon report.
func Size(design tb.Design) int {
	s, err := sourcesOf(design)
	if err != nil {
		return 0
	}
	return wire.Size(s.files)
}

// survey returns the part of a use that depends only on the design and its simulators.
func survey(design tb.Design, simulators []vpi.Simulator) (wire.Use, error) {
	job, key := wire.Assigned(), keyOf(design)
	if job.Inspect != nil {
		key += fmt.Sprint(simulators)
	}
	if known, ok := surveyed.Load(key); ok {
		return known.(wire.Use), nil
	}
	s, err := sourcesOf(design)
	if err != nil {
		return wire.Use{}, err
	}
	use := wire.Use{
		Top: design.Top, Parameters: fmt.Sprint(design.Parameters, design.Defines), Sources: s.id, Files: s.files,
		Lint: lint(design, job.Lint),
	}
	if use.Inputs, err = s.inputs(); err != nil {
		return wire.Use{}, err
	}
	if job.Inspect != nil {
		use.Inspection = inspect(design, use.Inputs, simulators, job.Inspect)
	}
	surveyed.Store(key, use)
	return use, nil
}

// surveyProof is survey for a proof, or a replay of its counterexample. The claim's own files are among
// the inputs, but not among the files, which are those of hardware. Any edit of an input may change a proof.
func surveyProof(design tb.Design, claim proof.Claim) (wire.Use, error) {
	whole, err := prove.Prepare(design, claim)
	if err != nil {
		return wire.Use{}, err
	}
	s, err := sourcesOf(whole)
	if err != nil {
		return wire.Use{}, err
	}
	hardware, err := sourcesOf(design) // whose texts have no bind statement carried out
	if err != nil {
		return wire.Use{}, err
	}
	inputs, err := s.inputs()
	if err != nil {
		return wire.Use{}, err
	}
	use := wire.Use{Top: design.Top, Parameters: fmt.Sprint(design.Parameters, design.Defines), Files: hardware.files, Inputs: new(*inputs), Proof: true}
	for _, f := range s.files { // A top that the claim supplies reaches files which the design alone does not.
		listed := func(other vpi.File) bool { return other.Path == f.Path }
		if !slices.ContainsFunc(use.Files, listed) && !slices.ContainsFunc(prove.OwnFiles(claim), func(own prove.OwnFile) bool { return own.Path == f.Path }) {
			use.Files = append(slices.Clip(use.Files), f)
		}
	}
	if design.FS != nil && slices.ContainsFunc(prove.OwnFiles(claim), func(f prove.OwnFile) bool { return f.FS == nil }) {
		use.Inputs.Unknown = "its proof has files on the disk, beside a design in an FS"
	}
	if job := wire.Assigned().Inspect; job != nil {
		use.Inspection = &wire.Inspection{}
		if inputs.MayOpen || slices.ContainsFunc(inputs.Looks, func(l source.Look) bool { _, edited := job.Before[l.Path]; return edited }) {
			use.Inspection.Doubt = "its proof reads a file that may have changed"
		}
	}
	return use, nil
}

// lint checks a design with Verilator's flags. With none it returns nil.
func lint(design tb.Design, flags []string) *wire.Lint {
	if len(flags) == 0 {
		return nil
	}
	result := &wire.Lint{}
	err := design.Lint(context.Background(), flags...)
	if refusal, ok := errors.AsType[*vpi.BuildError](err); ok {
		result.Findings = refusal.Output
	} else if err != nil {
		result.Fault = err.Error()
	}
	return result
}
