// Package wrapper writes the module that Toroid puts round a top module which a simulator cannot take as it is:
// one with interface ports, with inout ports that a test drives, or with a type for a parameter.
package wrapper

import (
	"embed"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/datatype"
)

// Code is this package's source, on which the product of a build depends.
//
//go:embed *.go
var Code embed.FS

// Module is the wrapper's name.
const Module = "toroid_top"

// Interface is an interface port.
type Interface struct {
	Type, Modport, Name string
	// Dimensions is the text after the name of an array, and Bounds what that comes to.
	Dimensions string
	Bounds     [2]int
}

// Elements names the instance, or those of an array.
func (i Interface) Elements() (names []string) {
	if i.Dimensions == "" {
		return []string{i.Name}
	}
	for index := min(i.Bounds[0], i.Bounds[1]); index <= max(i.Bounds[0], i.Bounds[1]); index++ {
		names = append(names, fmt.Sprintf("%s[%d]", i.Name, index))
	}
	return names
}

// Port is a port of the top module, or a signal of one of its interface ports.
type Port struct {
	Name, Direction string
	Type            *datatype.Type
	// Interface is the instance that has it, if any. Pin is set for a port of that, and Initialised for a variable with a first value.
	Interface        string
	Pin, Initialised bool
}

// Path is the name of the wrapper's own port for p.
func (p Port) Path() string { return strings.TrimPrefix(p.Interface+"."+p.Name, ".") }

// IsPad reports whether p is an inout that a test can drive.
func (p Port) IsPad() bool { return p.Direction == "inout" && p.Type.Packed() }

// Plan says what a wrapper holds. Without Ports it serves only to have the design elaborated.
type Plan struct {
	Top, Instance string
	// Parameters holds Verilog, by the name of a parameter of the top module, or by "port.Name" for one of an interface.
	Parameters map[string]string
	Interfaces []Interface
	Ports      []Port
	// Pads has inout ports driven through further ports, and FourState says that the simulator resolves strengths in full.
	Pads, FourState bool
}

// Root returns the outermost module of a design, which has a wrapper unless p is nil.
func (p *Plan) Root(top string) string {
	if p == nil {
		return top
	}
	return Module
}

// InterfacePorts returns Interfaces, or none if p is nil.
func (p *Plan) InterfacePorts() []Interface {
	if p == nil {
		return nil
	}
	return p.Interfaces
}

// Path returns where a parameter is in the design. That of an array of interfaces is the same in each element, and the first stands for all.
func (p *Plan) Path(parameter string) string {
	for _, i := range p.InterfacePorts() {
		if name, ok := strings.CutPrefix(parameter, i.Name+"."); ok {
			return i.Elements()[0] + "." + name
		}
	}
	return parameter
}

// PadPort names one of the wrapper's ports for the pad that is Ports[index]: "value", "enable", "pull" or "clash".
func PadPort(role string, index int) string { return fmt.Sprintf("toroid_%s%d", role, index) }

const preamble = "// verilator coverage_off\n// verilator lint_off WIDTH\n// verilator lint_off UNUSED\n// verilator lint_off UNDRIVEN\n" +
	"// verilator lint_off PINMISSING\n// verilator lint_off DECLFILENAME\n// verilator lint_off LITENDIAN\n// verilator lint_off SYMRSVDWORD\n" +
	"// verilator lint_off ENUMVALUE\n"

// Text returns the wrapper's source.
func (p *Plan) Text() string {
	var ports, body, pins []string
	for _, i := range p.Interfaces {
		body, pins = append(body, p.instantiate(i)), append(pins, pin(i.Name, escape(i.Name)))
	}
	for index, port := range p.Ports {
		outside := escape(port.Path())
		switch {
		case port.IsPad() && p.Pads:
			declarations, statements := p.pad(port, index)
			ports, body, pins = append(ports, declarations...), append(body, statements...), append(pins, pin(port.Name, PadPort("pad", index)))
			continue
		case port.Interface == "":
			pins = append(pins, pin(port.Name, outside))
		case port.Pin && p.tied(port):
			continue
		case port.Pin:
		case port.Direction == "output":
			body = append(body, fmt.Sprintf("assign %s = %s;", outside, member(port)))
		case port.Initialised:
			body = append(body, fmt.Sprintf("always_comb %s = %s;", member(port), outside))
		default:
			body = append(body, fmt.Sprintf("assign %s = %s;", member(port), outside))
		}
		ports = append(ports, declare(port.Direction, port.Type, outside))
	}
	body = append(body, fmt.Sprintf("%s%s %s (%s);", escape(p.Top), p.overrides(""), escape(p.Instance), strings.Join(pins, ",\n    ")))
	return fmt.Sprintf("%smodule %s (\n  %s\n);\n  %s\nendmodule\n", preamble, Module, strings.Join(ports, ",\n  "), strings.Join(body, "\n  "))
}

// BoundsText returns a design whose wrapper holds, in place of the top module, one with the same opening
// and a variable for each array of interfaces, so that their bounds can be read from its elaboration.
func (p *Plan) BoundsText(opening string) string {
	text := preamble + "module toroid_bounds " + opening + ";\n"
	for _, i := range p.Interfaces {
		text += fmt.Sprintf("  logic %s%s;\n", escape(i.Name), i.Dimensions)
	}
	return text + fmt.Sprintf("endmodule\nmodule %s;\n  toroid_bounds%s %s ();\nendmodule\n", Module, p.overrides(""), escape(p.Instance))
}

func escape(name string) string { return `\` + name + " " }

func pin(name, wire string) string { return "." + escape(name) + "(" + wire + ")" }

func member(p Port) string {
	instance, index, _ := strings.Cut(p.Interface, "[")
	return escape(instance) + strings.TrimSuffix("["+index, "[") + "." + escape(p.Name)
}

func declare(direction string, t *datatype.Type, name string) string {
	for ; t.Kind == datatype.UnpackedArray; t = t.Element {
		name += fmt.Sprintf("[%d:%d]", t.Left, t.Right)
	}
	if t.Kind == datatype.Real {
		return direction + " real " + name
	}
	return fmt.Sprintf("%s wire [%d:0] %s", direction, t.Width-1, name)
}

// overrides returns the parameters that start with a prefix.
func (p *Plan) overrides(prefix string) string {
	var list []string
	for _, path := range slices.Sorted(maps.Keys(p.Parameters)) {
		if name, ok := strings.CutPrefix(path, prefix); ok && !strings.Contains(name, ".") {
			list = append(list, pin(name, p.Parameters[path]))
		}
	}
	if list == nil {
		return ""
	}
	return " #(" + strings.Join(list, ", ") + ")"
}

// tied reports whether an input of an interface, such as its clock, has a namesake among the top module's inputs.
func (p *Plan) tied(input Port) bool {
	return slices.ContainsFunc(p.Ports, func(own Port) bool {
		return own.Interface == "" && own.Name == input.Name && own.Direction == "input" && own.Type.Width == input.Type.Width
	})
}

func (p *Plan) instantiate(i Interface) string {
	var pins []string
	bounds, elements := "", i.Elements()
	for _, port := range p.Ports {
		if !port.Pin || port.Interface != elements[0] {
			continue
		}
		wires := []string{escape(port.Name)}
		if !p.tied(port) {
			wires = nil
			for _, element := range elements {
				wires = append(wires, escape(element+"."+port.Name))
			}
			if i.Bounds[0] > i.Bounds[1] {
				slices.Reverse(wires)
			}
		}
		pins = append(pins, pin(port.Name, "{"+strings.Join(wires, ", ")+"}"))
	}
	if i.Dimensions != "" {
		bounds = fmt.Sprintf("[%d:%d]", i.Bounds[0], i.Bounds[1])
	}
	return fmt.Sprintf("%s%s %s%s (%s);", escape(i.Type), p.overrides(i.Name+"."), escape(i.Name), bounds, strings.Join(pins, ", "))
}

// pad resolves the test's driver with the design's. With two states, opposed drivers give their OR, which could hide a
// clash. So there the test's driver is the weaker: the design wins, and the pad differs from what the test drives.
func (p *Plan) pad(port Port, index int) (ports, body []string) {
	names := strings.NewReplacer("PORT", escape(port.Name), "MSB", fmt.Sprint(port.Type.Width-1), "#", fmt.Sprint(index))
	ports = []string{
		"output wire [MSB:0] PORT", "input wire [MSB:0] toroid_value#", "input wire [MSB:0] toroid_enable#",
		"input wire [1:0] toroid_pull#", "output wire toroid_clash#",
	}
	body = []string{
		"wire [MSB:0] toroid_pad#, toroid_test#, toroid_wrong#;", "assign PORT = toroid_pad#;", "assign toroid_clash# = |toroid_wrong#;",
		"for (genvar i = 0; i <= MSB; i = i + 1) begin : toroid_bits#",
	}
	if p.FourState {
		body = append(body,
			"  assign toroid_pad#[i] = toroid_enable#[i] === 1'b1 ? toroid_value#[i] : 1'bz;",
			"  assign toroid_test#[i] = toroid_pull#[1] === 1'b1 ? toroid_pull#[0] : 1'bz;",
			"  assign toroid_wrong#[i] = toroid_enable#[i] === 1'b1 && toroid_pad#[i] !== toroid_value#[i];",
			"end", "assign (pull0, pull1) toroid_pad# = toroid_test#;")
	} else {
		body = append(body,
			"  assign toroid_test#[i] = toroid_enable#[i] || toroid_pull#[1] ? (toroid_enable#[i] ? toroid_value#[i] : toroid_pull#[0]) : 1'bz;",
			"end", "assign toroid_wrong# = toroid_enable# & (toroid_pad# ^ toroid_value#);", "assign (weak0, weak1) toroid_pad# = toroid_test#;")
	}
	for _, lines := range [][]string{ports, body} {
		for i := range lines {
			lines[i] = names.Replace(lines[i])
		}
	}
	return ports, body
}
