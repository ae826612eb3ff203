package circuit

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
)

// elaborateScript flattens the design twice, and keeps every X. In drivers.json each
// assignment is a buffer, since two that were mere connections would short their sources.
// Without the attribute always_comb, a latch is left for checkCells to name.
const elaborateScript = `setattr -unset always_comb
proc -noopt -norom
setattr -mod -unset keep_hierarchy
setattr -unset keep_hierarchy
setattr -unset src * %C
design -save whole
insbuf
flatten
write_json drivers.json
design -load whole
flatten
opt_expr -keepdc
opt_clean
memory_collect
memory_map -rom-only -keepdc
write_json words.json
`

// netlist is a flat module from Yosys.
type netlist struct {
	*yosys.Module
	space   *yosys.Workspace
	drivers map[yosys.Bit][]*yosys.Cell
}

func readNetlist(space *yosys.Workspace, file string) (*netlist, error) {
	m, err := space.ReadTop(file)
	if err != nil {
		return nil, err
	}
	return &netlist{m, space, m.Drivers()}, nil
}

// elaborate returns the design as word-level cells, once it is known to hold no state and no net with two drivers.
func elaborate(ctx context.Context, space *yosys.Workspace, design Design) (words *netlist, warnings []string, err error) {
	if warnings, err = space.Elaborate(ctx, yosys.Design{
		Top: design.Top, Sources: design.Sources, Dir: design.Dir, FS: design.FS,
		IncludeDirs: design.IncludeDirs, Defines: design.Defines, Parameters: design.Parameters,
	}, elaborateScript); err != nil {
		return nil, nil, err
	}
	buffered, err := readNetlist(space, "drivers.json")
	if err != nil {
		return nil, nil, err
	}
	if err := cmp.Or(buffered.checkPorts(design.Top), buffered.checkDrivers()); err != nil {
		return nil, nil, err
	}
	if words, err = readNetlist(space, "words.json"); err != nil {
		return nil, nil, err
	}
	return words, warnings, words.checkCells()
}

// cone returns the nets and the cells that some bits depend on, the nearest first.
func (n *netlist) cone(bits []yosys.Bit) (nets []yosys.Bit, cells []*yosys.Cell) {
	seenNets, seenCells := map[yosys.Bit]bool{}, map[*yosys.Cell]bool{}
	for todo := slices.Clone(bits); len(todo) > 0; todo = todo[1:] {
		bit := todo[0]
		if !bit.IsNet() || seenNets[bit] {
			continue
		}
		seenNets[bit], nets = true, append(nets, bit)
		for _, cell := range n.drivers[bit] {
			if !seenCells[cell] {
				seenCells[cell], cells = true, append(cells, cell)
				todo = append(todo, cell.Inputs()...)
			}
		}
	}
	return nets, cells
}

// signal is one bit of a wire.
type signal struct {
	wire yosys.Wire
	bit  int
}

// String names the bit as the source does. A name with odd characters is quoted.
func (s signal) String() string {
	if len(s.wire.Bits) == 1 {
		return quoted(s.wire.Name)
	}
	return fmt.Sprintf("%s[%d]", quoted(s.wire.Name), s.wire.Index(s.bit))
}

// quoted returns a name in printable ASCII.
func quoted(name string) string {
	if text := strconv.QuoteToASCII(name); text != `"`+name+`"` || strings.ContainsAny(name, ";,: ") {
		return text
	}
	return name
}

// portSignals returns the bits of the ports of a direction, in the program's order.
func (n *netlist) portSignals(direction string) (signals []signal) {
	for _, port := range n.Ports {
		if port.Direction != direction {
			continue
		}
		port.Attributes = n.declaration(port.Name)
		for bit := range port.Bits {
			signals = append(signals, signal{port, bit})
		}
	}
	return signals
}

func (n *netlist) declaration(name string) yosys.Attributes {
	if i := slices.IndexFunc(n.Wires, func(w yosys.Wire) bool { return w.Name == name }); i >= 0 {
		return n.Wires[i].Attributes
	}
	return yosys.Attributes{}
}

// name returns the first of some nets that has a name in the source, by its shortest name.
func (n *netlist) name(nets ...yosys.Bit) (best signal, found bool) {
	names := map[yosys.Bit]signal{}
	for _, w := range n.Wires {
		for i, bit := range w.Bits {
			if old, named := names[bit]; w.Hidden == 0 && bit.IsNet() && (!named || len(w.Name) < len(old.wire.Name)) {
				names[bit] = signal{w, i}
			}
		}
	}
	for _, net := range nets {
		if best, found = names[net]; found {
			break
		}
	}
	return best, found
}

// describe is name, for a message.
func (n *netlist) describe(nets ...yosys.Bit) string {
	if s, found := n.name(nets...); found {
		return s.String()
	}
	return "an unnamed net"
}

// errorAt returns an error that starts with the first source line among some places.
func (n *netlist) errorAt(places []yosys.Attributes, format string, args ...any) error {
	for _, place := range places {
		if line := place.Line(); line != "" {
			return fmt.Errorf("%s: %s", n.space.Restore(line), fmt.Sprintf(format, args...))
		}
	}
	return fmt.Errorf(format, args...)
}

func at(places ...yosys.Attributes) []yosys.Attributes { return places }
