package tb

import (
	"slices"

	"github.com/toroid-hdl/toroid/vpi"
)

// pad is the test's driver on an inout port.
type pad struct {
	value, enable, pull, clash *Signal
	watched                    bool
}

// newPad starts with the pad released, and with no resistor.
func (s *Sim) newPad(nodes *vpi.Pad, name string) *pad {
	control := func(n *vpi.Node) *Signal {
		g := s.attach(n, 0, name, "")
		if n.Direction == vpi.Input {
			g.cell.WriteWords(make([]uint64, wordsFor(n.Width)))
		}
		return g
	}
	return &pad{value: control(nodes.Value), enable: control(nodes.Enable), pull: control(nodes.Pull), clash: control(nodes.Clash)}
}

// drive writes some bits of a pad, given as VPI's aval and bval. It releases those that are Z.
func (g *Signal) drive(a, b []uint64) {
	p, words := g.variable.pad, wordsFor(g.width)
	enable, unknown := make([]uint64, words), make([]uint64, words)
	for i := range words {
		enable[i], unknown[i] = wordAt(a, i)|^wordAt(b, i), wordAt(a, i)&wordAt(b, i)
	}
	if !slices.ContainsFunc(unknown, func(word uint64) bool { return word != 0 }) {
		unknown = nil
	}
	hi := g.lsb + g.width - 1
	p.value.Slice(hi, g.lsb).write(a, unknown)
	p.enable.Slice(hi, g.lsb).write(enable, nil)
	g.sim.watchPad(p)
}

// watchPad fails the test if the design opposes the test's drive as a time step ends. Within a step, either may hand over.
func (s *Sim) watchPad(p *pad) {
	if p.watched {
		return
	}
	p.watched = true
	watcher := s.Start("watcher of "+p.value.name, func() {
		for {
			if s.Wait(ReadOnly()); p.clash.Logic() != "0" {
				s.Failf("the test and the design drive the inout %s against each other\n"+
					"Release it while the design may drive it; an open-drain line takes Set(0) and Release, and never Set(1)", p.value.name)
			}
			s.Wait(p.clash.Changed())
		}
	})
	watcher.outlive()
}

// PullUp connects a resistor from all of an inout port to 1, as a board would. The design's own pullup needs none.
func (g *Signal) PullUp() { g.pulled().Set(0b11) }

// PullDown is [Signal.PullUp] for a resistor to 0.
func (g *Signal) PullDown() { g.pulled().Set(0b10) }

func (g *Signal) pulled() *Signal {
	v := g.bits()
	if v.pad == nil || g.width != v.node.Width {
		g.sim.Failf("%s takes no resistor: only a whole inout port of the top module does", g.name)
	}
	return v.pad.pull
}
