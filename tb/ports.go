package tb

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/vpi"
)

// CheckPorts fails unless the top module has exactly these ports. Generated
// bindings call it. Sizes are not compared for a port given with Width 0, nor
// when the design overrides parameters, which they may follow.
func (s *Sim) CheckPorts(ports ...vpi.Port) {
	var changes []string
	for _, want := range ports {
		n := s.top.child(want.Name)
		if n == nil || n.Direction == 0 {
			changes = append(changes, "the RTL no longer has "+describePort(want))
			continue
		}
		if want.Width == 0 || len(s.design.Parameters) > 0 {
			want.Width = n.Width
			if want.Len > 0 && n.Len > 0 {
				want.Len = n.Len
			}
		}
		if want != n.Port {
			changes = append(changes, describePort(want)+" is now "+describePort(n.Port))
		}
	}
	for _, n := range s.top.children() {
		if n.Direction != 0 && !slices.ContainsFunc(ports, func(p vpi.Port) bool { return p.Name == n.Name }) {
			changes = append(changes, "the RTL has a new "+describePort(n.Port))
		}
	}
	if len(changes) > 0 {
		s.Failf("the bindings no longer match the RTL: run go generate, or toroid bind, again\n%s", strings.Join(changes, "\n"))
	}
}

func describePort(p vpi.Port) string {
	text := p.Direction.String()
	if p.Real {
		text += " real"
	} else if p.Width > 1 {
		text += fmt.Sprintf(" [%d:0]", p.Width-1)
	}
	text += " " + p.Name
	if p.Len > 0 {
		text += fmt.Sprintf("[%d]", p.Len)
	}
	return text
}

// Bundle is the signals of a scope whose names share a prefix, as a bus's do. In
// the bundle "s_axi", the member "awaddr" is a signal called s_axi_awaddr or
// s_axiawaddr, in either case, perhaps with i_ or o_ before or _i or _o after.
type Bundle struct {
	scope  *Scope
	prefix string
}

// Bundle is Top().Bundle(prefix).
func (s *Sim) Bundle(prefix string) Bundle { return s.top.Bundle(prefix) }

// Bundle returns the bundle with a prefix, which may start with a scope's path.
// In the top module it holds only ports.
func (c *Scope) Bundle(prefix string) Bundle {
	in, rest := c.descend(prefix)
	return Bundle{in, rest}
}

// Name returns the prefix, with the scope's path.
func (b Bundle) Name() string { return b.scope.pathOf(b.prefix) }

// Signal returns a member, and fails if there is none.
func (b Bundle) Signal(member string) *Signal {
	g, ok := b.Find(member)
	if !ok {
		b.scope.failMissing("signal", strings.TrimPrefix(strings.TrimSuffix(b.prefix, "_")+"_"+member, "_"))
	}
	return g
}

// Find is like Signal, for a member that may not exist.
func (b Bundle) Find(member string) (*Signal, bool) {
	var found *Signal
	for _, n := range b.scope.children() {
		if name, ok := b.member(n); ok && strings.EqualFold(name, member) {
			if found != nil {
				b.scope.sim.Failf("both %s and %s could be %q of bundle %q", found.name, n.Name, member, b.Name())
			}
			found = b.scope.signal(n)
		}
	}
	return found, found != nil
}

// Signals lists the members whose names have an underscore after the prefix.
func (b Bundle) Signals() []*Signal {
	var signals []*Signal
	separated := Bundle{b.scope, strings.TrimPrefix(strings.TrimSuffix(b.prefix, "_")+"_", "_")}
	for _, n := range b.scope.children() {
		if _, ok := separated.member(n); ok {
			signals = append(signals, b.scope.signal(n))
		}
	}
	return signals
}

func (b Bundle) member(n *vpi.Node) (string, bool) {
	if n.Scope || n.Parameter || b.scope.node == nil && n.Direction == 0 {
		return "", false
	}
	name, prefix := strings.ToLower(n.Name), strings.ToLower(b.prefix)
	if prefix == "" || !strings.HasPrefix(name, prefix) {
		name = strings.TrimPrefix(strings.TrimPrefix(name, "i_"), "o_")
	}
	name, ok := strings.CutPrefix(name, prefix)
	return strings.TrimPrefix(strings.TrimSuffix(strings.TrimSuffix(name, "_i"), "_o"), "_"), ok
}
