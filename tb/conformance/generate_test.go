package conformance

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/tb"
)

// generator writes a random design that has no race, so that the standard allows it only one trace. A block whose
// clock or enable comes late in a step reads registers and inputs, never a net that may be on its way.
type generator struct {
	*rand.Rand
	// risesOnly keeps to what lets the bridge take its shortcut on clk0.
	risesOnly      bool
	modules, items strings.Builder
	outputs        []string
	// early has the inputs and the registers that start with a value, and late the rest, which only the rise of an input may read.
	early, late []string
	// clocks has those that start at a level, and unsure those that are X until their reset.
	clocks, unsure []string
	names          int
}

var randomInputs = []string{"a", "b", "c"}

func randomDesign(seed uint64) (design tb.Design, outputs []string, text string) {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), risesOnly: seed%3 == 2, early: []string{"a", "b", "c"}}
	g.clocks = []string{"clk0", "clk1"}
	kinds := []func(){g.register, g.register, g.register, g.clock, g.clock, g.latch, g.memory, g.net}
	for range 5 {
		for _, i := range g.Perm(len(kinds)) {
			kinds[i]()
		}
	}
	text = fmt.Sprintf("module top (input clk0, clk1, rst_n, input [1:0] resets, input [7:0] a, b, c, output [7:0] %s);\n"+
		"wire rst = ~rst_n;\nwire both_n = rst_n & ~resets[0];\n%sendmodule\n%s", strings.Join(g.outputs, ", "), &g.items, &g.modules)
	return tb.Design{
		Top: "top", Sources: []string{"top.sv"}, FS: fstest.MapFS{"top.sv": {Data: []byte(text)}}, PortsOnly: seed%2 == 1,
	}, g.outputs, text
}

func (g *generator) pick(lists ...[]string) string {
	var all []string
	for _, list := range lists {
		all = append(all, list...)
	}
	return all[g.IntN(len(all))]
}

func (g *generator) one(choices ...string) string { return g.pick(choices) }

func (g *generator) name(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

func (g *generator) add(format string, args ...any) { fmt.Fprintf(&g.items, format+"\n", args...) }

func (g *generator) show(signal string) {
	g.outputs = append(g.outputs, signal+"_o")
	g.add("assign %s_o = %[1]s;", signal)
}

func (g *generator) function(x, y string) string {
	return fmt.Sprintf(g.one("%s + %s", "%s ^ %s", "%s - %s", "%[1]s[0] ? %[2]s : ~%[2]s"), x, y)
}

func (g *generator) bit(signals []string) string {
	return fmt.Sprintf("%s[%d]", g.pick(signals), g.IntN(8))
}

// edge returns an edge of a clock, and what a block on that edge may read.
func (g *generator) edge() (edge, clock string, operands []string) {
	switch clock = g.pick(g.clocks, g.unsure); {
	case strings.HasPrefix(clock, "unsure"):
		return "posedge", clock, g.early
	case g.IntN(2) == 0 && (clock != "clk0" || !g.risesOnly):
		return "negedge", clock, g.early
	case strings.HasPrefix(clock, "clk"):
		return "posedge", clock, append(g.late[:len(g.late):len(g.late)], g.early...)
	}
	return "posedge", clock, g.early
}

// register writes one in a module of its own. It adds to itself, so an edge too many or too few shows for ever.
func (g *generator) register() {
	name := g.name("r")
	edge, clock, operands := g.edge()
	start, sensitivity, body, reset := fmt.Sprint(" = ", g.IntN(256)), "", "q <= q + 8'd1 + ("+g.function("x", "y")+");", "1'b0"
	if g.IntN(2) == 0 {
		active := "1'b1"
		if reset, sensitivity = g.one("rst", "resets[1]", "~rst_n"), " or posedge reset"; g.IntN(2) == 0 {
			reset, sensitivity, active = g.one("rst_n", "both_n"), " or negedge reset", "1'b0"
		}
		body = fmt.Sprintf("if (reset == %s) q <= %d; else %s", active, g.IntN(256), body)
		if g.IntN(2) == 0 {
			start = ""
		}
	}
	fmt.Fprintf(&g.modules, "module %s_m (input clk, reset, input [7:0] x, y, output logic [7:0] q%s);\n%s\nalways @(%s clk%s) %s\nendmodule\n",
		name, start, g.one("", "/*verilator no_inline_module*/"), edge, sensitivity, body)
	g.add("wire [7:0] %s;\n%[1]s_m %[1]s_u (%s, %s, %s, %s, %[1]s);", name, clock, reset, g.pick(operands), g.pick(operands))
	if g.show(name); start == "" {
		g.late = append(g.late, name)
	} else {
		g.early = append(g.early, name)
	}
}

func (g *generator) clock() {
	name, primary, parent := g.name("k"), g.one("clk0", "clk1"), g.pick(g.clocks)
	if g.risesOnly {
		if primary = "clk1"; parent == "clk0" {
			parent = primary
		}
	}
	switch g.IntN(7) {
	case 0:
		g.add("wire %s = %s %s %s;", name, primary, g.one("&", "|"), g.bit(randomInputs))
	case 1:
		g.add("wire %s = ~%s;", name, primary)
	case 2:
		g.add("logic %s_open%s;\nalways_latch if (!%s) %[1]s_open = %[4]s;\nwire %[1]s = %[3]s & %[1]s_open;", name, g.one("", " = 0"), primary, g.bit(g.early))
	case 3:
		g.add("wire %s = %s;", name, parent)
	case 4:
		name = g.name("unsure")
		g.add("logic %s;\nalways @(posedge %s or negedge rst_n) %[1]s <= rst_n & ~%[1]s;", name, g.one("clk0", "clk1"))
		g.unsure = append(g.unsure, name)
		return
	default:
		edge, clock, _ := g.edge()
		g.add("logic %s = %d;\nalways @(%s %s) %[1]s <= ~%[1]s;", name, g.IntN(2), edge, clock)
	}
	g.clocks = append(g.clocks, name)
}

func (g *generator) latch() {
	name, enable := g.name("l"), g.one(g.bit(randomInputs), g.bit(randomInputs), "clk1", "!clk1", "!rst_n", "rst_n")
	if !g.risesOnly && g.IntN(4) == 0 {
		enable = g.one("clk0", "!clk0")
	}
	g.add("logic [7:0] %s = %d;\nalways @* if (%s) %[1]s = %[4]s;", name, g.IntN(256), enable, g.function(g.pick(g.early), g.pick(g.early)))
	g.show(name)
}

func (g *generator) memory() {
	name := g.name("m")
	edge, clock, operands := g.edge()
	g.add("logic [7:0] %s_words[4];\ninitial for (int i = 0; i < 4; i++) %[1]s_words[i] = 8'(i);", name)
	g.add("always @(%s %s) if (%s) %s_words[%s[1:0]] <= %s;", edge, clock, g.bit(operands), name, g.pick(operands), g.pick(operands))
	g.add("wire [7:0] %s = %[1]s_words[%s[1:0]];", name, g.pick(g.early))
	g.show(name)
	g.late = append(g.late, name)
}

// net takes an input straight to an output.
func (g *generator) net() {
	name := g.name("n")
	g.add("wire [7:0] %s = %s;", name, g.function(g.pick(randomInputs), g.pick(g.early, g.late)))
	g.show(name)
	g.late = append(g.late, name)
}
