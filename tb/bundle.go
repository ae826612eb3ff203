package tb

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/datatype"
	"github.com/toroid-hdl/toroid/vpi"
)

// Bundle is the signals of a bus. Every bus model finds its own by the name of one, which may be:
//
//   - a prefix. In "s_axi", the member "awaddr" is a signal called s_axi_awaddr or
//     s_axiawaddr, in either case, perhaps with i_ or o_ before or _i or _o after.
//   - an interface port or an instance, such as "s_axis" or "u_core.bus".
//   - a pattern, in which * stands for the member. With "*_i", valid is valid_i. A ready goes
//     the other way, so it is ready_o.
//   - a prefix and an index, for one of several buses whose signals are concatenated, or are
//     arrays. In "s_axi[1]", awaddr is the second lowest part of s_axi_awaddr.
//   - packed structures, joined by +. In "req_i+rsp_o", awaddr is a field such as
//     req_i.aw.addr or req_i.aw_addr.
//   - one that was given to [Sim.DefineBundle].
type Bundle struct {
	scope  *Scope
	prefix string
	name   string
	// part is one more than the index of a concatenated bus.
	part int
}

// Bundle is Top().Bundle(prefix).
func (s *Sim) Bundle(prefix string) Bundle { return s.top.Bundle(prefix) }

// DefineBundle gives a name to signals that are listed one by one, by their members' names, such as "tvalid".
func (s *Sim) DefineBundle(name string, members map[string]*Signal) {
	if _, taken := s.bundles[name]; taken || name == "" {
		s.Failf("the bundle %q needs a name that no other has", name)
	}
	defined := map[string]*Signal{}
	for _, member := range slices.Sorted(maps.Keys(members)) {
		if members[member] == nil || defined[strings.ToLower(member)] != nil {
			s.Failf("member %q of the bundle %q is nil, or is there twice", member, name)
		}
		defined[strings.ToLower(member)] = members[member]
	}
	s.bundles[name] = defined
}

// Bundle returns the bundle of a name, which may start with a scope's path.
// In a top module that has ports, a prefix finds only those.
func (c *Scope) Bundle(prefix string) Bundle {
	in, rest := c.descend(prefix)
	b := Bundle{scope: in, prefix: rest, name: c.pathOf(prefix)}
	base, i, indexed := splitIndex(rest)
	switch n := in.child(rest); {
	case b.defined() != nil:
	case strings.Contains(prefix, "+") || n != nil && !n.Scope && len(b.Signals()) == 0 && in.signal(n).hasFields():
		members := map[string]*Signal{}
		for path := range strings.SplitSeq(prefix, "+") {
			c.Signal(path).addFields(members, "")
		}
		c.sim.DefineBundle(b.name, members)
	case slices.ContainsFunc(in.children(), func(n *vpi.Node) bool { return n.Direction != 0 && strings.HasPrefix(n.Name, rest+".") }):
		b.prefix += "."
	case n != nil && n.Scope && len(b.Signals()) == 0: // A wrapper may have both s_axis_tvalid and an instance s_axis.
		b.scope, b.prefix = in.scope(n), ""
	case indexed && i >= 0 && len(b.Signals()) == 0:
		b.prefix, b.part = base, i+1
	}
	return b
}

func (g *Signal) hasFields() bool { t := g.named(); return t != nil && t.Kind == datatype.Struct }

// addFields adds the innermost fields of a structure, by their paths without dots or underscores.
func (g *Signal) addFields(members map[string]*Signal, name string) {
	switch t := g.mustType(); {
	case t.Kind == datatype.Struct:
		for _, m := range t.Members {
			g.Field(m.Name).addFields(members, name+strings.ToLower(strings.ReplaceAll(m.Name, "_", "")))
		}
	case name == "":
		g.sim.Failf("%s is not a packed structure, so it cannot be a part of a bundle with +", g.name)
	case members[name] != nil:
		g.sim.Failf("both %s and %s could be %q of a bundle: list its signals with DefineBundle", members[name].name, g.name, name)
	default:
		members[name] = g
	}
}

func (b Bundle) defined() map[string]*Signal { return b.scope.sim.bundles[b.name] }

// Name returns the bundle's name, with the scope's path.
func (b Bundle) Name() string { return b.name }

// Signal returns a member, and fails if there is none.
func (b Bundle) Signal(member string) *Signal {
	g, ok := b.Find(member)
	switch {
	case ok:
	case b.defined() != nil:
		b.scope.sim.Failf("the bundle %q has no member %q: it has %s", b.name, member, strings.Join(slices.Sorted(maps.Keys(b.defined())), ", "))
	case strings.Contains(b.prefix, "*"):
		b.scope.failMissing("signal", b.spell(member))
	case strings.HasSuffix(b.prefix, "."):
		b.scope.failMissing("signal", b.prefix+member)
	default:
		b.scope.failMissing("signal", strings.TrimPrefix(strings.TrimSuffix(b.prefix, "_")+"_"+member, "_"))
	}
	return g
}

// Find is like Signal, for a member that may not exist.
func (b Bundle) Find(member string) (*Signal, bool) {
	if defined := b.defined(); defined != nil {
		g, ok := defined[strings.ToLower(member)]
		return g, ok
	}
	var found *vpi.Node
	for _, n := range b.scope.children() {
		if name, ok := b.member(n); ok && strings.EqualFold(name, member) {
			if found != nil {
				b.scope.sim.Failf("both %s and %s could be %q of bundle %q\nchoose with a pattern such as \"*_i\", or with DefineBundle",
					b.scope.pathOf(found.Name), n.Name, member, b.Name())
			}
			found = n
		}
	}
	if found == nil {
		return nil, false
	}
	return b.signal(found), true
}

// Signals lists the members. Of a prefix, it lists those whose names have an underscore after that.
func (b Bundle) Signals() []*Signal {
	var signals []*Signal
	if defined := b.defined(); defined != nil {
		for _, member := range slices.Sorted(maps.Keys(defined)) {
			signals = append(signals, defined[member])
		}
		return signals
	}
	separated := b
	if !strings.ContainsAny(b.prefix, ".*") {
		separated.prefix = strings.TrimPrefix(strings.TrimSuffix(b.prefix, "_")+"_", "_")
	}
	for _, n := range b.scope.children() {
		if _, ok := separated.member(n); ok {
			signals = append(signals, b.signal(n))
		}
	}
	return signals
}

func (b Bundle) member(n *vpi.Node) (string, bool) {
	if n.Scope || n.Parameter || b.scope.node == nil && n.Direction == 0 && b.scope.hasPorts() {
		return "", false
	}
	name, prefix := strings.ToLower(n.Name), strings.ToLower(b.prefix)
	if strings.Contains(prefix, "*") {
		for _, pattern := range []string{prefix, opposite(prefix)} {
			before, after, _ := strings.Cut(pattern, "*")
			member := strings.TrimSuffix(strings.TrimPrefix(name, before), after)
			if strings.EqualFold(b.spell(member), name) {
				return member, true
			}
		}
		return "", false
	}
	if prefix == "" || !strings.HasPrefix(name, prefix) {
		name = strings.TrimPrefix(strings.TrimPrefix(name, "i_"), "o_")
	}
	name, ok := strings.CutPrefix(name, prefix)
	return strings.TrimPrefix(strings.TrimSuffix(strings.TrimSuffix(name, "_i"), "_o"), "_"), ok
}

// spell fills in a pattern.
func (b Bundle) spell(member string) string {
	pattern := strings.ToLower(b.prefix)
	if strings.HasSuffix(strings.ToLower(member), "ready") {
		pattern = opposite(pattern)
	}
	return strings.Replace(pattern, "*", member, 1)
}

var directionMark = regexp.MustCompile(`^[io]_|_(i|o|in|out)$`)

func opposite(pattern string) string {
	return directionMark.ReplaceAllStringFunc(pattern, func(mark string) string {
		return map[string]string{"i_": "o_", "o_": "i_", "_i": "_o", "_o": "_i", "_in": "_out", "_out": "_in"}[mark]
	})
}

// oneForEach matches the members that have one bit for each of several concatenated buses.
var oneForEach = regexp.MustCompile(`valid$|^(psel|cyc)$`)

// signal returns a member, or this bus's part of it. Its handle is made once, so that callers can compare members.
func (b Bundle) signal(n *vpi.Node) *Signal {
	g, s := b.scope.signal(n), b.scope.sim
	if b.part == 0 {
		return g
	}
	if g.Len() > 0 {
		return g.Index(b.part - 1)
	}
	buses := 0
	for _, other := range b.scope.children() {
		if name, ok := b.member(other); ok && oneForEach.MatchString(name) {
			buses = other.Width * max(other.Len, 1)
		}
	}
	switch {
	case b.part > buses:
		s.Failf("there is no bus %s: by the width of its valid, psel or cyc, %q has %d", b.name, b.prefix, buses)
	case g.width%buses != 0:
		s.Failf("%s has %d bits, which %d buses cannot share out: list the signals of %s with DefineBundle", g.name, g.width, buses, b.name)
	}
	key, width := busPart{g, b.part}, g.width/buses
	if s.busParts[key] == nil {
		s.busParts[key] = g.Slice(b.part*width-1, (b.part-1)*width)
	}
	return s.busParts[key]
}

type busPart struct {
	whole *Signal
	part  int
}
