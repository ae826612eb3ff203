package vpi

// #include "native/link.h"
import "C"

import vl "github.com/toroid-hdl/toroid/internal/sim/verilator"

// complete gives the entries of Verilator's symbol table their shapes, and drops those that the
// design does not declare in that size. It also returns the ports that the table lacks.
func (c *inProcess) complete(path string, top bool, entries []*Node) (nodes []*Node, missing []string) {
	d, found := c.described, map[string]bool{}
	for _, n := range entries {
		if n.path = path + "." + n.Name; n.Direction != 0 {
			n.path = vl.PortScope + "." + n.Name
		}
		g, declared := d.Signals[n.path]
		fits := declared && n.Width == g.TableBits()
		if found[n.path] = fits || g.Composite; n.Scope {
			nodes = append(nodes, n)
		} else if fits {
			n.Width, n.Len, n.Low, n.Real, n.Net, n.Forceable = g.Width, g.Len, g.Low, g.Real, g.Tied, n.Forceable && g.Forceable
			nodes = append(nodes, n)
		}
	}
	for _, port := range d.Ports {
		if top && !found[vl.PortScope+"."+port] {
			missing = append(missing, port)
		}
	}
	return nodes, missing
}

// adopt also notes the inputs, whose first values decide how the model starts.
func (c *inProcess) adopt(cell *Cell) uint64 {
	n := cell.node
	if cell.sim.unstarted && n.Direction == Input {
		c.inputs[n.Name] = append(c.inputs[n.Name], cell)
	}
	flags, g := uint64(n.Direction), c.described.Signals[n.path]
	if g.Net {
		flags |= C.TOROID_NET
	}
	if g.RisesOnly {
		flags |= C.TOROID_RISES_ONLY
	}
	return uint64(n.Width)<<32 | flags
}
