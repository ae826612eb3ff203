package verilator

import "slices"

// gateMaker turns a netlist's logic into the gates and presets that start.go evaluates. Gate 0 is unknown.
type gateMaker struct {
	*netlist
	gates   []gate
	made    map[part]int
	presets []preset
	// poked has the signals that must keep memory of their own, which the design reads.
	poked     map[*signal]bool
	registers map[int]*signal // By gate.
}

func (m *gateMaker) add(op operation, inputs ...int) int {
	m.gates = append(m.gates, gate{Operation: op, Inputs: inputs})
	return len(m.gates) - 1
}

func (m *gateMaker) or(inputs ...int) int {
	for i := range inputs {
		inputs[i] = m.add(not, inputs[i])
	}
	return m.add(not, m.add(and, inputs...))
}

func (m *gateMaker) other(signals []*signal) int {
	var inputs []int
	for _, g := range signals {
		inputs = append(inputs, m.signal(g, whole))
	}
	return m.add(other, slices.Compact(slices.Sorted(slices.Values(inputs)))...)
}

// signal returns the gate of a bit, or of the whole signal.
func (m *gateMaker) signal(g *signal, bit int) int {
	if g.bits() == 1 {
		bit = 0
	}
	key := part{signal: g, lsb: bit}
	if at, ok := m.made[key]; ok {
		return at
	}
	m.made[key] = 0 // For a loop.
	var at int
	d, driven := sole(g.drivers, bit)
	start, starts := sole(g.starts, bit)
	switch {
	case driven:
		at = m.expression(d.from, bit-d.lsb+d.offset)
	case starts && start.from.bits() != nil:
		if at = m.expression(start.from, bit-start.lsb); g.combinational {
			m.gates[at].Operation = latch
		}
	case g.decl.parameter || len(g.starts) > 0:
		at = m.add(other)
	case g.combinational:
		at = m.other(slices.DeleteFunc(slices.Clone(g.inputs), func(in *signal) bool { return in == g }))
	case g.Width > 0:
		at = m.add(register)
		m.gates[at].Place, m.gates[at].Bit, m.registers[at] = g.place(max(bit, 0)), bit, g
		if g.scope == m.top && g.decl.detail == "input" {
			m.gates[at].Operation, m.gates[at].Place.Scope = input, PortScope
		}
	}
	m.made[key] = at
	return at
}

func (g *signal) place(bit int) Place { return Place{g.scope.path, g.decl.spelling, g.memoryBit(bit)} }

// sole returns the driver of a bit, if just one may drive it.
func sole(drivers []driver, bit int) (found driver, ok bool) {
	for _, d := range drivers {
		if d.width == 0 || d.lsb <= bit && bit < d.lsb+d.width {
			if ok || d.width == 0 {
				return found, false
			}
			found, ok = d, true
		}
	}
	return found, ok
}

// expression returns the gate of one bit of e.
func (m *gateMaker) expression(e expression, bit int) int {
	if p, bit := m.copyOf(e, bit); p != nil {
		return m.signal(p, bit)
	}
	operand := func(i, bit int) int { return m.expression(expression{e.kids[i], e.in}, bit) }
	oneBit := !slices.ContainsFunc(e.kids, func(kid *node) bool { return m.shape(kid.dtype).bits() != 1 })
	switch {
	case e.bits() != nil:
		at := m.add(constant)
		m.gates[at].Level = levelOf(e.bits().Bit(bit) == 1)
		return at
	case e.kind == "const":
		return 0
	case e.kind == "not" || e.kind == "lognot" && oneBit:
		return m.add(not, operand(0, bit))
	case e.kind == "and" || e.kind == "logand" && oneBit:
		return m.add(and, operand(0, bit), operand(1, bit))
	case e.kind == "or" || e.kind == "logor" && oneBit:
		return m.or(operand(0, bit), operand(1, bit))
	case e.kind == "xor":
		a, b := operand(0, bit), operand(1, bit)
		return m.add(and, m.or(a, b), m.add(not, m.add(and, a, b)))
	case e.kind == "cond" && m.shape(e.kids[0].dtype).bits() == 1:
		c, a, b := operand(0, 0), operand(1, bit), operand(2, bit)
		return m.or(m.add(and, c, a), m.add(and, m.add(not, c), b), m.add(and, a, b))
	}
	return m.other(m.reads(e))
}

// copyOf returns the signal and the bit that one bit of e is, if e only selects and joins.
func (m *gateMaker) copyOf(e expression, bit int) (*signal, int) {
	if e.kind == "concat" {
		right := m.shape(e.kids[1].dtype).bits()
		if bit < right {
			return m.copyOf(expression{e.kids[1], e.in}, bit)
		}
		return m.copyOf(expression{e.kids[0], e.in}, bit-right)
	}
	if p := m.locate(e); bit < p.width {
		return p.signal, p.lsb + bit
	}
	return nil, 0
}

// makePresets groups the bits whose edges the design waits for. The optimiser may put any copy
// in place of another, so each group is the copies of one source, and that is kept. So is a
// copy that selects or joins bits, since the optimiser would put a variable of its own there.
func (m *gateMaker) makePresets() {
	groups, placed := map[part]int{}, map[part]bool{}
	for _, s := range m.sensed {
		chain := []part{{signal: s.signal, lsb: s.lsb}}
		for {
			last := chain[len(chain)-1]
			d, ok := sole(last.drivers, last.lsb)
			if !ok {
				break
			}
			g, bit := m.copyOf(d.from, last.lsb-d.lsb+d.offset)
			if g == nil || slices.Contains(chain, part{signal: g, lsb: bit}) {
				break
			}
			if chain = append(chain, part{signal: g, lsb: bit}); g.bits() > 1 || last.bits() > 1 {
				m.poked[last.signal] = true
			}
		}
		source := chain[len(chain)-1]
		if _, ok := groups[source]; !ok {
			groups[source], m.presets = len(m.presets), append(m.presets, preset{Gate: m.signal(source.signal, source.lsb)})
			m.poked[source.signal] = true
			m.keepRegisters(m.presets[groups[source]].Gate, map[int]bool{})
		}
		p := &m.presets[groups[source]]
		p.Falls = p.Falls || s.edge != "pos"
		for _, b := range chain {
			if place := b.place(b.lsb); !placed[b] && b.constant() == nil && !b.decl.parameter {
				placed[b], p.Places = true, append(p.Places, place)
				if place.Scope = PortScope; m.isPort(b.signal) {
					p.Places = append(p.Places, place)
				}
			}
		}
	}
}

// keepRegisters keeps the registers whose first, random values decide a gate's level.
func (m *gateMaker) keepRegisters(at int, seen map[int]bool) {
	g := m.gates[at]
	if seen[at] || g.Operation == other {
		return
	}
	if seen[at] = true; g.Operation == register {
		m.poked[m.registers[at]] = true
	}
	for _, in := range g.Inputs {
		m.keepRegisters(in, seen)
	}
}
