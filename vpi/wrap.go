package vpi

import (
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
	"sync"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/sim/datatype"
	"github.com/toroid-hdl/toroid/internal/sim/source"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
	"github.com/toroid-hdl/toroid/internal/sim/wrapper"
)

// An adaptation is what a design needs before a simulator can take it.
type adaptation struct {
	// parameters are the design's, with an enum's name turned into its number, and with types marked.
	parameters map[string]any
	// plan is nil if the design needs no wrapper. It is optional if it is there only for pads.
	plan     *wrapper.Plan
	optional bool
}

// typeName is the value of a parameter that is a type.
type typeName string

// adaptations holds each adaptation, by all that it depends on.
var adaptations sync.Map

// adapted returns the recipe with a wrapper, if the design needs one. Most designs show by their words that they do not.
func (r *recipe) adapted(ctx context.Context, simulator Simulator, b backend) (*recipe, error) {
	d := r.design
	hasText := slices.ContainsFunc(slices.Collect(maps.Values(d.Parameters)), func(value any) bool { _, ok := value.(string); return ok })
	study := hasText && r.stage.Mentions("enum", "type") || traits.Of(simulator).InterfacePorts && r.stage.Mentions("endinterface")
	pads := r.options.Pads && r.stage.Mentions("inout")
	if !study && !pads {
		return r, nil
	}
	toolchain, err := b.toolchain()
	if err != nil {
		return nil, err
	}
	settings := fmt.Sprintf("%s %t %s %#v %q", toolchain, pads, d.Top, d.parameterTexts(), d.toolFlags())
	key := cache.Key(append(r.stage.Fingerprint(), settings)...)
	known, ok := adaptations.Load(key)
	if !ok {
		if known, err = r.adapt(ctx, simulator, b, study, pads); err != nil {
			return nil, err
		}
		adaptations.Store(key, known)
	}
	return r.with(known.(adaptation)), nil
}

func (r *recipe) with(a adaptation) *recipe {
	design := *r.design
	design.Parameters = a.parameters
	changed := &recipe{design: &design, options: r.options, stage: r.stage}
	if a.plan != nil {
		wrapped := *changed
		wrapped.stage, wrapped.plan = r.stage.With(a.plan.Text()), a.plan
		if a.optional {
			wrapped.bare = changed
		}
		return &wrapped
	}
	return changed
}

func (r *recipe) adapt(ctx context.Context, simulator Simulator, b backend, study, pads bool) (a adaptation, err error) {
	has := traits.Of(simulator)
	a = adaptation{parameters: maps.Clone(r.design.Parameters), optional: true}
	plan := &wrapper.Plan{Top: r.design.Top, Instance: r.design.Top, Pads: pads, FourState: has.FourState}
	// A design that cannot be studied is left as it is, for its simulator to take or refuse.
	if text, ok := r.preprocessed(ctx, study); ok {
		if err := r.study(ctx, text, has.InterfacePorts, &a, plan); err != nil {
			return a, err
		}
	}
	if a.optional && !pads {
		return a, nil
	}
	if plan.Parameters, err = parameterLiterals(a.parameters, plan); err != nil {
		return a, err
	}
	probe := a
	if !a.optional {
		probe.plan = plan
	}
	ports, err := b.boundary(ctx, r.with(probe))
	if a.optional && !slices.ContainsFunc(ports, wrapper.Port.IsPad) { // Whatever is wrong with it, its build will say.
		return a, context.Cause(ctx)
	} else if err != nil {
		return a, err
	}
	for _, p := range ports {
		if p.Type.Innermost().Width == 0 && a.optional {
			return a, nil
		} else if p.Type.Innermost().Width == 0 {
			return a, fmt.Errorf("port %s of %s is not made of bits or reals, so Toroid cannot connect it", p.Path(), plan.Top)
		}
	}
	whole := *plan
	if whole.Ports, a.plan = ports, &whole; slices.ContainsFunc(ports, func(p wrapper.Port) bool { return p.Name == plan.Top }) {
		whole.Instance = "toroid_dut"
	}
	return a, nil
}

// study finds the interface ports, and the types and names that are given to parameters. Each makes a wrapper necessary.
func (r *recipe) study(ctx context.Context, text string, interfaces bool, a *adaptation, plan *wrapper.Plan) error {
	kinds := r.stage.Declared()
	maps.Copy(kinds, source.Declared(text))
	header := wrapper.ReadHeader(text, plan.Top, kinds)
	types := header.TypeParameters
	if interfaces {
		plan.Interfaces = header.Interfaces
	}
	for at := range plan.Interfaces {
		i := &plan.Interfaces[at]
		if i.Type == wrapper.Generic {
			if i.Type, _ = a.parameters[i.Name].(string); kinds[i.Type] != "interface" {
				return fmt.Errorf("port %s of %s takes any interface: give one's name as the parameter %s", i.Name, plan.Top, i.Name)
			}
			delete(a.parameters, i.Name)
		}
		if a.optional = false; i.Name == plan.Top {
			plan.Instance = "toroid_dut"
		}
		for _, name := range wrapper.ReadHeader(text, i.Type, kinds).TypeParameters {
			types = append(types, i.Name+"."+name)
		}
	}
	for _, name := range types {
		if value, given := a.parameters[name]; given {
			text, _ := value.(string)
			if !wrapper.IsType(text) {
				return fmt.Errorf(`parameter %s is a type, so it takes a text such as "logic [7:0]" or "pkg::req_t", and not %#v`, name, value)
			}
			a.parameters[name], a.optional = typeName(text), false
		}
	}
	if err := r.readBounds(ctx, header.Opening, a.parameters, plan); err != nil {
		return err
	}
	if err := r.resolveEnums(ctx, a, *plan); err != nil {
		return err
	}
	return r.readBounds(ctx, header.Opening, a.parameters, plan) // They may follow an enum.
}

// readBounds has the sizes of the arrays of interfaces worked out.
func (r *recipe) readBounds(ctx context.Context, opening string, parameters map[string]any, plan *wrapper.Plan) (err error) {
	if !slices.ContainsFunc(plan.Interfaces, func(i wrapper.Interface) bool { return i.Dimensions != "" }) {
		return nil
	}
	probe := *plan
	if probe.Parameters, err = parameterLiterals(parameters, plan); err != nil {
		return err
	}
	text := probe.BoundsText(opening)
	types, err := (&recipe{design: r.design, stage: r.stage.With(text), plan: &wrapper.Plan{Instance: plan.Instance}}).types(ctx)
	if err != nil {
		return err
	}
	for at, i := range plan.Interfaces {
		if t := types.Signals[i.Name]; i.Dimensions != "" && (t == nil || t.Kind != datatype.UnpackedArray || t.Element.Kind == datatype.UnpackedArray) {
			return fmt.Errorf("port %s of %s is an array of interfaces, which may have only one dimension", i.Name, plan.Top)
		} else if i.Dimensions != "" {
			plan.Interfaces[at].Bounds = [2]int{t.Left, t.Right}
		}
	}
	return nil
}

// resolveEnums replaces each text that is given to a parameter of an enum's type. It elaborates the design without those texts.
func (r *recipe) resolveEnums(ctx context.Context, a *adaptation, plan wrapper.Plan) (err error) {
	probe := adaptation{parameters: maps.Clone(a.parameters)}
	maps.DeleteFunc(probe.parameters, func(_ string, value any) bool { _, ok := value.(string); return ok })
	if len(probe.parameters) == len(a.parameters) || !r.stage.Mentions("enum") {
		return nil
	}
	if plan.Parameters, err = parameterLiterals(probe.parameters, &plan); err != nil {
		return err
	}
	if !a.optional {
		probe.plan = &plan
	}
	types, err := r.with(probe).types(ctx)
	if err != nil { // It may need the texts. One that is given to an enum is then refused as a value that does not fit.
		return context.Cause(ctx)
	}
	for name, value := range a.parameters {
		text, isText := value.(string)
		if t := types.Signals[plan.Path(name)]; isText && t != nil && t.Kind == datatype.Enum {
			bits, ok := t.Item(text)
			if !ok {
				return fmt.Errorf("parameter %s of %s cannot be %q: its names are %s", name, plan.Top, text, strings.Join(t.ItemNames(), ", "))
			}
			a.parameters[name], a.optional = t.Number(new(big.Int).SetUint64(bits)), false
		}
	}
	return nil
}

// unwrap turns the wrapper's list into the top module's.
func (s *Sim) unwrap(outer []*Node) (nodes []*Node, err error) {
	plan, byName := s.model.plan, map[string]*Node{}
	for _, n := range outer {
		if byName[n.Name] == nil || n.Direction != 0 { // A port may be listed twice.
			byName[n.Name] = n
		}
	}
	for index, p := range plan.Ports {
		n := byName[p.Path()]
		if n != nil && p.IsPad() && plan.Pads {
			control := func(role string) *Node { return byName[wrapper.PadPort(role, index)] }
			n.Direction, n.Pad = Inout, &Pad{control("value"), control("enable"), control("pull"), control("clash")}
		}
		nodes = append(nodes, n)
	}
	for _, i := range plan.Interfaces {
		for _, name := range i.Elements() {
			nodes = append(nodes, byName[name])
		}
	}
	nodes = slices.DeleteFunc(nodes, func(n *Node) bool { return n == nil })
	if byName[plan.Instance] == nil { // Nothing is left in it.
		return nodes, nil
	}
	inner, err := s.list(byName[plan.Instance])
	for _, n := range inner {
		if !slices.ContainsFunc(nodes, func(port *Node) bool { return port.Name == n.Name }) {
			nodes = append(nodes, n)
		}
	}
	return nodes, err
}
