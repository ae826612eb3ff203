package yosys

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Bit is a net's number, or one of the constants.
type Bit int

// The constants. Nets are numbered from 2.
const (
	Zero Bit = 0
	One  Bit = 1
	X    Bit = -1
	Z    Bit = -2
)

var constants = map[string]Bit{`"0"`: Zero, `"1"`: One, `"x"`: X, `"z"`: Z}

// IsNet reports whether b is no constant.
func (b Bit) IsNet() bool { return b > One }

// UnmarshalJSON reads a bit as write_json gives it.
func (b *Bit) UnmarshalJSON(data []byte) error {
	if constant, ok := constants[string(data)]; ok {
		*b = constant
		return nil
	}
	return json.Unmarshal(data, (*int)(b))
}

// MarshalJSON writes a bit as read_json takes it.
func (b Bit) MarshalJSON() ([]byte, error) {
	for text, constant := range constants {
		if b == constant {
			return []byte(text), nil
		}
	}
	return json.Marshal(int(b))
}

// Attributes are those of a module, a cell or a wire.
type Attributes struct {
	Source string `json:"src,omitempty"`
	Top    string `json:"top,omitempty"`
	// BlackBox is also set on a module with an empty body.
	BlackBox string `json:"blackbox,omitempty"`
	// Init is a register's first value, most significant bit first.
	Init string `json:"init,omitempty"`
	// Parameter and LocalParam mark the wires that read_verilog -pwires makes.
	Parameter  string `json:"parameter,omitempty"`
	LocalParam string `json:"localparam,omitempty"`
	// Register is for a script to mark the wires that the source assigns on a clock's edge.
	Register string `json:"toroid_register,omitempty"`
	// Reference is the hierarchical name for which a wire stands.
	Reference string `json:"toroid_reference,omitempty"`
}

// SourceName returns the source's name for a module, to which Yosys adds the values of its parameters.
func SourceName(module string) string {
	if parts := strings.Split(module, `\`); len(parts) > 1 {
		return parts[1]
	}
	return module
}

var sourceLine = regexp.MustCompile(`staged/[^:|]+:[1-9]\d*`)

// Line returns "FILE:LINE", with the staged name of the file, or "" if Yosys gave none.
func (a Attributes) Line() string { return sourceLine.FindString(a.Source) }

// Wire is a named group of bits, least significant first. A port has a direction.
type Wire struct {
	Name       string     `json:"-"`
	Direction  string     `json:"direction,omitempty"`
	Bits       []Bit      `json:"bits"`
	Offset     int        `json:"offset,omitempty"`
	Ascending  int        `json:"upto,omitempty"`
	Signed     int        `json:"signed,omitempty"`
	Hidden     int        `json:"hide_name,omitempty"`
	Attributes Attributes `json:"attributes"`
}

// Index returns the index that the source gives to Bits[i].
func (w Wire) Index(i int) int {
	if w.Ascending != 0 {
		i = len(w.Bits) - 1 - i
	}
	return w.Offset + i
}

// Wires is a JSON object of wires, in its order.
type Wires []Wire

// UnmarshalJSON keeps the order of the object's members.
func (ws *Wires) UnmarshalJSON(data []byte) error {
	d := json.NewDecoder(bytes.NewReader(data))
	if _, err := d.Token(); err != nil {
		return err
	}
	for d.More() {
		name, err := d.Token()
		if err != nil {
			return err
		}
		// Yosys keeps the backslash of a name that starts like one of its own.
		w := Wire{Name: strings.TrimPrefix(fmt.Sprint(name), `\`)}
		if err := d.Decode(&w); err != nil {
			return err
		}
		*ws = append(*ws, w)
	}
	return nil
}

// MarshalJSON writes an object, in any order.
func (ws Wires) MarshalJSON() ([]byte, error) {
	byName := map[string]Wire{}
	for _, w := range ws {
		byName[w.Name] = w
	}
	return json.Marshal(byName)
}

// Cell is a gate, an operator, a register or an instance.
type Cell struct {
	Type        string            `json:"type"`
	Parameters  map[string]any    `json:"parameters"`
	Attributes  Attributes        `json:"attributes"`
	Directions  map[string]string `json:"port_directions,omitempty"`
	Connections map[string][]Bit  `json:"connections"`
}

// Inputs returns the bits that the cell reads.
func (c *Cell) Inputs() []Bit { return c.bits(true) }

// Outputs returns the bits that the cell drives.
func (c *Cell) Outputs() []Bit { return c.bits(false) }

func (c *Cell) bits(inputs bool) (bits []Bit) {
	for _, port := range slices.Sorted(maps.Keys(c.Connections)) {
		if (c.Directions[port] == "input") == inputs {
			bits = append(bits, c.Connections[port]...)
		}
	}
	return bits
}

// Module is a netlist.
type Module struct {
	Attributes Attributes       `json:"attributes"`
	Ports      Wires            `json:"ports"`
	Cells      map[string]*Cell `json:"cells"`
	Wires      Wires            `json:"netnames"`
	// Parameters has the bits of each, most significant first, and no localparam.
	Parameters map[string]any `json:"parameter_default_values,omitempty"`
}

// PortBits returns the bits of all ports of a direction, in order.
func (m *Module) PortBits(direction string) (bits []Bit) {
	for _, port := range m.Ports {
		if port.Direction == direction {
			bits = append(bits, port.Bits...)
		}
	}
	return bits
}

// Drivers returns the cells that drive each net.
func (m *Module) Drivers() map[Bit][]*Cell {
	drivers := map[Bit][]*Cell{}
	for _, name := range slices.Sorted(maps.Keys(m.Cells)) {
		for _, bit := range m.Cells[name].Outputs() {
			drivers[bit] = append(drivers[bit], m.Cells[name])
		}
	}
	return drivers
}

type netlistFile struct {
	Modules map[string]*Module `json:"modules"`
}

// highByte matches an escaped backslash, and Yosys 0.23's spelling of a byte above 127.
var highByte = regexp.MustCompile(`\\\\|\\uFFFFFF[89A-F][0-9A-F]`)

// ParseModules returns the modules in a file of write_json, by name.
func ParseModules(data []byte) (map[string]*Module, error) {
	data = highByte.ReplaceAllFunc(data, func(match []byte) []byte {
		if b, err := strconv.ParseUint(string(match[len(match)-2:]), 16, 8); err == nil {
			return []byte{byte(b)}
		}
		return match
	})
	var file netlistFile
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, fmt.Errorf("reading Yosys's netlist: %w", err)
	}
	return file.Modules, nil
}

// ReadTop returns the top module from a file of write_json.
func (w *Workspace) ReadTop(name string) (*Module, error) {
	data, err := w.Read(name)
	if err != nil {
		return nil, err
	}
	modules, err := ParseModules(data)
	if err != nil {
		return nil, err
	}
	for _, m := range modules {
		if m.Attributes.Top != "" {
			return m, nil
		}
	}
	return nil, errors.New("the netlist from Yosys has no top module")
}

// AsTop returns a netlist whose one module is m.
func (m Module) AsTop() ([]byte, error) {
	m.Attributes.Top = "1"
	return json.Marshal(netlistFile{map[string]*Module{"top": &m}})
}

// WriteTop puts a module in a file for read_json.
func (w *Workspace) WriteTop(name string, m Module) error {
	data, err := m.AsTop()
	if err != nil {
		return err
	}
	return w.Write(name, string(data))
}
