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
	s.failIfStale(changes)
}

func (s *Sim) failIfStale(changes []string) {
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
