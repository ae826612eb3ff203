package circuit

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// maxNets bounds the memory that a circuit takes.
const maxNets = 4 << 20

// flattener builds a circuit. Each instance gets nets of its own, and its ports make some of them aliases.
type flattener struct {
	*Circuit
	alias   map[yosys.Bit]yosys.Bit
	clocks  []yosys.Bit
	doubled []yosys.Bit // nets with a second driver

	references []reference
	wires      map[string]yosys.Wire // the signals as they are declared, by path
}

// scope is an instance while it is being flattened.
type scope struct {
	*yosys.Module
	path   string
	name   string
	nets   map[yosys.Bit]yosys.Bit
	init   map[yosys.Bit]yosys.Bit
	places map[yosys.Bit]Place
	// sampled leads from a register that Yosys made for a check on a clock's edge to what it samples.
	sampled map[yosys.Bit]yosys.Bit
}

func (l *library) flatten(top string) (*Circuit, error) {
	f := &flattener{
		Circuit: &Circuit{Signals: map[string][]yosys.Bit{}, Drivers: make([]Driver, 2), library: l},
		alias:   map[yosys.Bit]yosys.Bit{},
		wires:   map[string]yosys.Wire{},
	}
	if _, err := f.place(top, ""); err != nil {
		return nil, err
	}
	f.Instance, f.Instances = f.Instances[0], f.Instances[1:]
	for _, step := range []func() error{f.connectReferences, f.connect, f.findClock, f.refuseLoops} {
		if err := step(); err != nil {
			return nil, fmt.Errorf("module %s: %w", f.Module, err)
		}
	}
	return f.Circuit, nil
}

func (f *flattener) newNets(n int) []yosys.Bit {
	nets := make([]yosys.Bit, n)
	for i := range nets {
		nets[i] = yosys.Bit(len(f.Drivers))
		f.Drivers = append(f.Drivers, Driver{})
	}
	return nets
}

// global returns the circuit's bits for a module's. Each X or Z becomes a free net.
func (f *flattener) global(s *scope, bits []yosys.Bit) []yosys.Bit {
	nets := slices.Clone(bits)
	for i, bit := range bits {
		switch {
		case bit == yosys.X || bit == yosys.Z:
			nets[i] = f.newNets(1)[0]
		case bit.IsNet():
			if s.nets[bit] == 0 {
				s.nets[bit] = f.newNets(1)[0]
			}
			nets[i] = s.nets[bit]
		}
	}
	return nets
}

func join(path, name string) string { return strings.TrimPrefix(path+"."+name, ".") }

// place adds an instance of a module, and returns it.
func (f *flattener) place(kind, path string) (Instance, error) {
	s := &scope{
		Module: f.library.modules[kind], path: path, name: yosys.SourceName(kind), nets: map[yosys.Bit]yosys.Bit{},
		init: map[yosys.Bit]yosys.Bit{}, places: map[yosys.Bit]Place{}, sampled: map[yosys.Bit]yosys.Bit{},
	}
	in := Instance{Path: path, Module: s.name, Kind: kind, Parameters: map[string]Parameter{}}
	switch {
	case s.Attributes.BlackBox != "" && len(s.Ports) > 0:
		return in, fmt.Errorf("module %s is empty, or a black box", s.name)
	case len(f.Drivers) > maxNets:
		return in, fmt.Errorf("the design has more than the limit of %d nets: prove a part of it, or smaller parameters", maxNets)
	}
	for _, port := range s.Ports {
		if port.Direction == "inout" {
			return in, fmt.Errorf("port %s of module %s is an inout, which a proof cannot follow", port.Name, s.name)
		}
		port.Bits = f.global(s, port.Bits)
		in.Ports = append(in.Ports, port)
	}
	for name, bits := range s.Parameters { // its wire, if there is one, also has its sign
		if value, ok := new(big.Int).SetString(fmt.Sprint(bits), 2); ok {
			in.Parameters[name] = Parameter{Value: value}
		}
	}
	for _, w := range s.Wires {
		f.noteWire(s, w, in.Parameters)
	}
	f.Instances = append(f.Instances, in)
	names := slices.Sorted(maps.Keys(s.Cells))
	for _, name := range names {
		s.noteSampler(s.Cells[name])
	}
	for _, name := range names {
		cell := s.Cells[name]
		var err error
		if f.library.modules[cell.Type] != nil {
			err = f.instantiate(s, cell, name)
		} else if err = f.lower(s, cell); err != nil {
			err = fmt.Errorf("module %s has %w", s.name, err)
		}
		if err != nil {
			return in, err
		}
	}
	return in, nil
}

func (f *flattener) noteWire(s *scope, w yosys.Wire, parameters map[string]Parameter) {
	a := w.Attributes
	if a.Parameter != "" || a.LocalParam != "" {
		if value, known := constant(w); known {
			parameters[w.Name] = Parameter{value, a.LocalParam != "", w.Signed != 0}
		}
		return
	}
	path := join(s.path, w.Name)
	if a.Reference != "" {
		f.references = append(f.references, reference{Reference{s.name, a.Reference}, join(s.path, a.Reference), typeOf(w), f.global(s, w.Bits)})
		return
	}
	if w.Hidden == 0 {
		f.Signals[path], f.wires[path] = f.global(s, w.Bits), w
	}
	for i, bit := range w.Bits {
		if at := len(a.Init) - 1 - i; at >= 0 && (a.Init[at] == '0' || a.Init[at] == '1') {
			s.init[bit] = yosys.Bit(a.Init[at] - '0')
		}
		switch {
		case strings.HasPrefix(w.Name, "$formal$") && a.Register != "":
			s.sampled[bit] = bit
		case w.Hidden == 0 && a.Register != "":
			s.places[bit] = Place{path, i, len(w.Bits)}
		}
	}
}

func constant(w yosys.Wire) (*big.Int, bool) {
	value := new(big.Int)
	for i, bit := range w.Bits {
		if bit != yosys.Zero && bit != yosys.One {
			return nil, false
		}
		value.SetBit(value, i, uint(bit))
	}
	if w.Signed != 0 && value.Bit(len(w.Bits)-1) == 1 {
		value.Sub(value, new(big.Int).Lsh(big.NewInt(1), uint(len(w.Bits))))
	}
	return value, true
}

// noteSampler sees through the registers with which older releases of Yosys make a check a cycle late.
func (s *scope) noteSampler(cell *yosys.Cell) {
	if q := cell.Connections["Q"]; cell.Type == "$dff" && len(q) == 1 && s.sampled[q[0]] == q[0] {
		s.sampled[q[0]] = cell.Connections["D"][0]
	}
}

func (f *flattener) instantiate(s *scope, cell *yosys.Cell, name string) error {
	in, err := f.place(cell.Type, join(s.path, name))
	if err != nil {
		return err
	}
	for _, port := range in.Ports {
		from, to := f.global(s, cell.Connections[port.Name]), port.Bits
		if port.Direction == "output" {
			from, to = to, from
		}
		f.drivenBy(to, from)
	}
	return nil
}

func (f *flattener) drivenBy(to, from []yosys.Bit) {
	for i := range min(len(from), len(to)) {
		if _, taken := f.alias[to[i]]; taken || !to[i].IsNet() {
			f.doubled = append(f.doubled, to[i])
		} else if f.resolve(from[i]) != to[i] { // a ring of plain wires has no driver
			f.alias[to[i]] = from[i]
		}
	}
}

func (f *flattener) resolve(bit yosys.Bit) yosys.Bit {
	for {
		next, aliased := f.alias[bit]
		if !aliased {
			return bit
		}
		bit = next
	}
}

// connect gives each net its driver, and replaces the aliases.
func (f *flattener) connect() error {
	drive := func(nets []yosys.Bit, d Driver) {
		for d.Index = range nets {
			net := nets[d.Index]
			if _, aliased := f.alias[net]; aliased || !net.IsNet() || !f.Drivers[net].Free() {
				f.doubled = append(f.doubled, net)
			}
			f.Drivers[net] = d
		}
	}
	resolve := func(lists ...[]yosys.Bit) {
		for _, bits := range lists {
			for i, bit := range bits {
				bits[i] = f.resolve(bit)
			}
		}
	}
	for i, port := range f.Ports {
		if port.Direction == "input" {
			drive(port.Bits, Driver{Input: &f.Ports[i]})
		}
	}
	for _, cell := range f.Cells {
		drive(cell.Y, Driver{Cell: cell})
	}
	for _, r := range f.Registers {
		drive(r.Q, Driver{Register: r})
	}
	if len(f.doubled) > 0 {
		return fmt.Errorf("%s has more than one driver", f.nameOf(f.doubled[0]))
	}
	for _, cell := range f.Cells {
		resolve(cell.A, cell.B, cell.S)
	}
	for _, r := range f.Registers {
		resolve(r.D)
	}
	for i, check := range f.Checks {
		f.Checks[i].Holds, f.Checks[i].Enabled = f.resolve(check.Holds), f.resolve(check.Enabled)
	}
	for _, in := range append(f.Instances, f.Instance) {
		for _, port := range in.Ports {
			resolve(port.Bits)
		}
	}
	resolve(slices.Collect(maps.Values(f.Signals))...)
	resolve(f.clocks)
	slices.SortStableFunc(f.Checks, func(a, b Check) int {
		return cmp.Or(cmp.Compare(a.Path, b.Path), cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line))
	})
	return nil
}

// nameOf returns the shortest of the source's names for a net.
func (c *Circuit) nameOf(net yosys.Bit) string {
	var names []string
	for name, bits := range c.Signals {
		if net.IsNet() && slices.Contains(bits, net) {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return "a net without a name"
	}
	return slices.MinFunc(names, func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) })
}
