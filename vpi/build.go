package vpi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/sim/matrix"
	"github.com/toroid-hdl/toroid/internal/sim/source"
	"github.com/toroid-hdl/toroid/internal/sim/wrapper"
)

// BuildOptions are the choices, beside the design, that change a build.
type BuildOptions struct {
	// Waves is "fst" or "vcd" for a model that can record waves.
	Waves string
	// Cover is what the model counts, for [Sim.Counters].
	Cover CoverOptions
	// Pads gives the inout ports of the top module a driver from outside; see [Node.Pad].
	Pads bool
}

// BuildError is a simulator's refusal of a design.
type BuildError struct {
	Simulator Simulator
	Top       string
	// Output is what the simulator printed, with the user's file names.
	Output string
}

func (e *BuildError) Error() string {
	text := fmt.Sprintf("%s cannot build %s:\n%s", e.Simulator, e.Top, e.Output)
	if b, err := e.Simulator.backend(); err == nil {
		text += b.advice(e.Output)
	}
	return text
}

// Model is a built design. Any number of simulations of it may be open at once.
type Model struct {
	backend backend
	design  Design
	options BuildOptions
	tree    source.Tree
	stage   *source.Stage
	product string
	// plan is nil unless the top module lies in a wrapper. described is the design whose tree has the types.
	plan      *wrapper.Plan
	described *recipe
	// tested is set if the simulator's release is in the matrix.
	tested bool
}

// CacheDir returns the folder of the build cache: $TOROID_CACHE, or toroid in
// the user's cache folder. "toroid cache" shows and prunes it.
func CacheDir() (string, error) { return cache.Dir() }

// Build builds a design, unless the cache has a build of the same content by
// the same tools. Processes that ask for one build at once share it. The first
// build with a simulator's release runs a probe of the timing model on it, and a
// release that fails the probe, or is too old, is refused.
func Build(ctx context.Context, simulator Simulator, design Design, options BuildOptions) (*Model, error) {
	b, err := simulator.backend()
	if err != nil {
		return nil, err
	}
	if !slices.Contains([]string{"", "fst", "vcd"}, options.Waves) {
		return nil, fmt.Errorf("unknown format of waves %q: choose fst or vcd", options.Waves)
	}
	m := &Model{backend: b, design: design, options: options}
	if m.tree, m.stage, err = m.design.gather(); err != nil {
		return nil, err
	}
	// A design with no cover statement needs no build of its own to count them.
	m.options.Cover.Covers = options.Cover.Covers && m.stage.Mentions("cover")
	version, err := b.version()
	if err != nil {
		return nil, err
	}
	if err := prove(ctx, simulator, b, version); err != nil {
		return nil, err
	}
	m.tested = matrix.Covers(string(simulator), version)
	if err := m.build(ctx, simulator); err != nil {
		return nil, err
	}
	return m, nil
}

// build needs the sources gathered.
func (m *Model) build(ctx context.Context, simulator Simulator) error {
	r, err := (&recipe{design: &m.design, options: m.options, stage: m.stage}).adapted(ctx, simulator, m.backend)
	if err == nil {
		m.described = cmp.Or(r.bare, r)
		m.product, err = m.backend.build(ctx, r)
		// A simulator may refuse to resolve a pad. Such a design can still be read, and its own faults are plainest bare.
		if _, refused := errors.AsType[*failedRun](err); refused && r.bare != nil {
			r = r.bare
			m.product, err = m.backend.build(ctx, r)
		}
		m.plan, m.stage = r.plan, r.stage
	}
	return m.design.refused(simulator, m.stage, err)
}

// refused turns a tool's refusal into a [*BuildError], and returns any other error as it is.
func (d *Design) refused(simulator Simulator, stage *source.Stage, err error) error {
	if refusal, ok := errors.AsType[*failedRun](err); ok {
		return &BuildError{simulator, d.Top, stage.With("").Restore(refusal.output)}
	}
	return err
}

// bridgeFailure keeps a compiler's refusal of Toroid's own C++ from passing for a refusal of the design.
func bridgeFailure(simulator Simulator, err error) error {
	if refusal, ok := errors.AsType[*failedRun](err); ok {
		return fmt.Errorf("the bridge to %s does not compile with %s, which is no fault of the design:\n%s", simulator, compilerTool().name, refusal.output)
	}
	return err
}

// Direction is that of a port.
type Direction uint8

// The directions. A signal that is not a port of the top module has none.
const (
	Input Direction = iota + 1
	Output
	Inout
)

func (d Direction) String() string {
	if d > Inout {
		return fmt.Sprintf("Direction(%d)", d)
	}
	return [...]string{"signal", "input", "output", "inout"}[d]
}

// Port describes a port of the top module.
type Port struct {
	// Name is without the backslash and space of an escaped identifier.
	Name      string
	Direction Direction
	// Width is in bits: of one element for an array, and 64 for a real.
	Width int
	Real  bool
	// Len is the number of elements of an unpacked array, and otherwise 0.
	Len int
}

// Ports lists the ports of the top module, by name.
func (m *Model) Ports(ctx context.Context) ([]Port, error) {
	sim, err := m.Open(ctx, OpenOptions{})
	if err != nil {
		return nil, err
	}
	defer sim.Close()
	nodes, err := sim.Children(nil)
	var ports []Port
	for _, n := range nodes {
		if n.Direction != 0 {
			ports = append(ports, n.Port)
		}
	}
	return ports, err
}

// recipe is a validated design, ready for a backend.
type recipe struct {
	design  *Design
	options BuildOptions
	stage   *source.Stage
	// plan is nil unless the stage ends with a wrapper. If that is there only for pads, bare is the design without it.
	plan *wrapper.Plan
	bare *recipe
}

// root returns the outermost module.
func (r *recipe) root() string { return r.plan.Root(r.design.Top) }

// cached runs build in a folder that holds the staged design, unless the cache
// already has its product. inputs is all else that the product depends on.
func (r *recipe) cached(ctx context.Context, s Simulator, product string, inputs []string,
	build func(dir string) error, keep ...string,
) (string, error) {
	const maxName = 64
	key := cache.Key(slices.Concat([]string{codeKey(), cache.Key(inputs...)}, r.stage.Fingerprint())...)
	name := fmt.Sprintf("designs/%s-%.*s-%s", s, maxName, r.design.Top, key)
	return cache.Get(ctx, name, product, func(dir string) error {
		if err := r.stage.Write(dir); err != nil {
			return err
		}
		return build(dir)
	}, keep...)
}

// elaborate calls compile with the sources, to read them as SystemVerilog. If
// that fails it tries the .v files as Verilog-2005, in which words such as "type"
// and "bit" are ordinary names.
func (r *recipe) elaborate(compile func(sources []string, verilog2005 bool) error) error {
	sources := slices.DeleteFunc(slices.Clone(r.stage.Sources), isControlFile)
	err := compile(sources, false)
	first, refused := errors.AsType[*failedRun](err)
	if !refused || !slices.ContainsFunc(sources, isVerilogFile) {
		return err
	}
	err = compile(sources, true)
	if second, refused := errors.AsType[*failedRun](err); refused && second.output != first.output {
		return &failedRun{first.output + "\n\nand with the .v files read as Verilog-2005:\n" + second.output}
	}
	return err
}

func isVerilogFile(name string) bool { return filepath.Ext(name) == ".v" }

func isControlFile(name string) bool { return filepath.Ext(name) == ".vlt" }

func writeFile(dir, name, text string) error {
	return os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644)
}
