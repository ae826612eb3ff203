package miter

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/vpi"
)

const memoryType = "$mem_v2"

// netlist is an elaborated design. A kind is a module at one set of parameters.
type netlist struct {
	modules map[string]*yosys.Module // by kind
	top     string
	digests map[string]string
}

func read(ctx context.Context, design vpi.Design) (*netlist, error) {
	modules, err := circuit.ReadModules(ctx, design)
	if err != nil {
		return nil, err
	}
	for kind, m := range modules {
		if m.Attributes.Top != "" {
			return &netlist{modules, kind, map[string]string{}}, nil
		}
	}
	return nil, errors.New("the netlist from Yosys has no top module")
}

// part returns the kind of one of the parts for which [outline.parts] made the design.
func (n *netlist) part(i int) string {
	if n.top != partsModule {
		return n.top
	}
	return n.modules[n.top].Cells[partName(i)].Type
}

// digest is equal for two kinds only if they have the same ports, and the same cells in the same arrangement, all the way down.
func (n *netlist) digest(kind string) string {
	if known, ok := n.digests[kind]; ok {
		return known
	}
	m, numbers := n.modules[kind], map[yosys.Bit]int{}
	var text []byte
	if m.Attributes.BlackBox != "" && len(m.Ports) > 0 {
		text = fmt.Appendf(text, "black box %q\n", kind)
	}
	addBits := func(name string, bits []yosys.Bit) {
		text = strconv.AppendQuote(text, name)
		for _, bit := range bits {
			number := int(bit)
			if bit.IsNet() {
				number = cmp.Or(numbers[bit], len(numbers)+2)
				numbers[bit] = number
			}
			text = strconv.AppendInt(append(text, ' '), int64(number), 10)
		}
	}
	for _, port := range m.Ports {
		addBits(port.Direction+" "+port.Name, port.Bits)
	}
	for _, name := range inSourceOrder(m.Cells) {
		cell := m.Cells[name]
		what := cell.Type
		if n.modules[what] != nil {
			what = n.digest(what)
		}
		text = fmt.Appendf(text, "\n%q %s", what, settingsOf(cell))
		for _, pin := range slices.Sorted(maps.Keys(cell.Connections)) {
			addBits(pin, cell.Connections[pin])
		}
	}
	first := map[int]string{}
	for _, w := range m.Wires {
		for i, digit := range slices.Backward([]byte(w.Attributes.Init)) {
			if at := len(w.Attributes.Init) - 1 - i; at < len(w.Bits) && digit != 'x' {
				first[numbers[w.Bits[at]]] += string(digit)
			}
		}
	}
	n.digests[kind] = fmt.Sprintf("%x", sha256.Sum256(fmt.Append(text, first)))
	return n.digests[kind]
}

// settingsOf spells a cell's parameters, but for a memory's name.
func settingsOf(cell *yosys.Cell) string {
	settings := maps.Clone(cell.Parameters)
	delete(settings, "MEMID")
	return fmt.Sprintf("%q", settings)
}

// inSourceOrder sorts cells by the numbers that Yosys puts at the end of the names that it makes up, whose order an edit elsewhere leaves alone.
func inSourceOrder(cells map[string]*yosys.Cell) []string {
	numbers := map[string]int{}
	for name := range cells {
		if strings.HasPrefix(name, "$") {
			tail := name[strings.LastIndexByte(name, '$')+1:]
			numbers[name], _ = strconv.Atoi(strings.Split(tail, "_")[0]) // 0 if it has none
		}
	}
	return slices.SortedFunc(maps.Keys(cells), func(a, b string) int { return cmp.Or(cmp.Compare(numbers[a], numbers[b]), cmp.Compare(a, b)) })
}

// setting returns a cell's parameter that is a number, or -1.
func setting(cell *yosys.Cell, name string) int {
	n, err := strconv.ParseInt(fmt.Sprint(cell.Parameters[name]), 2, 32)
	if err != nil {
		return -1
	}
	return int(n)
}
