package miter

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/sim/source"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/vpi"
)

const (
	// outlineFormat changes with an outline's fields, with the digests, and with the way in which Yosys reads a design.
	outlineFormat = "1"
	partsModule   = "toroid_parts"
)

// outline is the hierarchy of an unmutated design. It is kept in the build cache, so that a mutant costs only the elaboration of its own module.
type outline struct {
	Top   string
	Kinds map[string]kindOutline
}

type kindOutline struct {
	Module, Digest string
	// Instance is the module's name with all its parameters, as they start an instance. It is empty if they cannot be written.
	Instance string
	Children []string // one for each instance
	Bits     int      // of its own cells' results and memories
	// Outputs and Parameters say whether it has any.
	Outputs, Parameters bool
}

func gather(d vpi.Design) (*source.Stage, error) {
	return source.Gather(source.Tree{Dir: d.Dir, FS: d.FS, Overlay: d.Overlay}, d.Sources, d.IncludeDirs, d.Defines)
}

func outlineOf(ctx context.Context, d vpi.Design) (*outline, error) {
	const product = "outline.json"
	version, err := yosys.Version(ctx)
	if err != nil {
		return nil, err
	}
	stage, err := gather(d)
	if err != nil {
		return nil, err
	}
	build := func() (*outline, error) {
		n, err := read(ctx, d)
		if err != nil {
			return nil, err
		}
		return n.outline(), nil
	}
	if stage.MayOpenFiles() { // whose contents the key would lack
		return build()
	}
	choices := fmt.Sprintf("%q", fmt.Sprint([]any{d.Top, d.Parameters, d.Defines, d.VerilatorFlags, d.IcarusFlags, stage.Parameters()}))
	key := cache.Key(append(stage.Fingerprint(), outlineFormat, version, choices)...)
	path, err := cache.Get(ctx, "proofs/outline-"+key, product, func(dir string) error {
		o, err := build()
		if err != nil {
			return err
		}
		data, err := json.Marshal(o)
		if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(dir, product), data, 0o666)
	})
	if err != nil {
		return nil, err
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	o := &outline{}
	return o, json.Unmarshal(data, o)
}

func (n *netlist) outline() *outline {
	o := &outline{Top: n.top, Kinds: map[string]kindOutline{}}
	for kind, m := range n.modules {
		k := kindOutline{Module: yosys.SourceName(kind), Digest: n.digest(kind), Instance: instanceOf(kind, m)}
		k.Outputs, k.Parameters = len(m.PortBits("output")) > 0, len(m.Parameters) > 0
		for _, cell := range m.Cells {
			switch {
			case n.modules[cell.Type] != nil:
				k.Children = append(k.Children, cell.Type)
			case cell.Type == memoryType:
				k.Bits += setting(cell, "SIZE") * setting(cell, "WIDTH")
			default:
				k.Bits += len(cell.Outputs())
			}
		}
		o.Kinds[kind] = k
	}
	return o
}

var plainName = regexp.MustCompile(`^[A-Za-z_]\w*$`)

// instanceOf gives each parameter the width and the sign that it has in the kind, on which one without a type depends.
func instanceOf(kind string, m *yosys.Module) string {
	var values []string
	for _, w := range m.Wires {
		if _, own := m.Parameters[w.Name]; !own || w.Attributes.Parameter == "" {
			continue
		}
		var digits []byte
		for _, bit := range slices.Backward(w.Bits) {
			if bit != yosys.Zero && bit != yosys.One {
				return ""
			}
			digits = append(digits, '0'+byte(bit))
		}
		if len(digits) > 0 && plainName.MatchString(w.Name) {
			values = append(values, fmt.Sprintf(".%s(%d'%sb%s)", w.Name, len(digits), strings.Repeat("s", w.Signed), digits))
		}
	}
	name := yosys.SourceName(kind)
	if len(values) != len(m.Parameters) || !plainName.MatchString(name) || strings.Contains(kind, "$interfaces$") {
		return ""
	}
	return fmt.Sprintf("%s #(%s)", name, strings.Join(slices.Sorted(slices.Values(values)), ", "))
}

func partName(i int) string { return fmt.Sprint("part", i) }

// parts returns a design that has an instance of each of some kinds, or the design itself for its top.
func (o *outline) parts(d vpi.Design, kinds []string) vpi.Design {
	if kinds[0] == o.Top {
		return d
	}
	text := "module " + partsModule + ";\n"
	for i, kind := range kinds {
		text += fmt.Sprintf("  (* keep *) %s %s ();\n", o.Kinds[kind].Instance, partName(i))
	}
	const file = partsModule + ".sv"
	d.Top, d.Parameters, d.Sources = partsModule, nil, append(slices.Clip(d.Sources), file)
	return withText(d, file, text+"endmodule\n")
}

func (o *outline) kindsOf(module string) []string {
	return o.kindsWhere(func(k kindOutline) bool { return k.Module == module })
}

func (o *outline) parentsOf(kinds []string) []string {
	return o.kindsWhere(func(k kindOutline) bool {
		return slices.ContainsFunc(k.Children, func(child string) bool { return slices.Contains(kinds, child) })
	})
}

func (o *outline) kindsWhere(wanted func(kindOutline) bool) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(o.Kinds)), func(kind string) bool { return !wanted(o.Kinds[kind]) })
}

// size counts the bits of a kind and of all that is below it.
func (o *outline) size(kind string, known map[string]int) int {
	const most = 1 << 40
	if _, counted := known[kind]; !counted {
		known[kind] = o.Kinds[kind].Bits
		for _, child := range o.Kinds[kind].Children {
			known[kind] = min(known[kind]+o.size(child, known), most)
		}
	}
	return known[kind]
}

// key is equal for the kinds, of any designs, that are equal and have equal mutants.
func (c *comparison) key(kind string) (string, error) {
	stage, err := gather(c.design)
	if err != nil {
		return "", err
	}
	k := c.Kinds[kind]
	parts := []string{k.Module, k.Digest, k.Instance, fmt.Sprintf("%q", c.design.Defines)}
	if k.Instance == "" || c.module == "" || k.Module == c.module && c.defaultsMayChange { // it matters which parameters were given
		parts = append(parts, fmt.Sprint(c.design.Top, c.design.Parameters))
	}
	for _, f := range stage.Reached(k.Module) {
		parts = append(parts, f.Path, f.Text)
	}
	return cache.Key(parts...), nil
}
