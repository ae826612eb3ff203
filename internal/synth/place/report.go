package place

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sys/printable"
)

// Path leads from a register or a memory to another.
type Path []Step

// Step is a run of cells of one kind from one line of the source.
type Step struct {
	// What is the name of a register or a memory, or else the kind of cell.
	What string `json:"what"`
	// Line is FILE:LINE. Yosys keeps none for most LUTs.
	Line string `json:"line,omitempty"`
	// Logic is the time in the cells, and Routing that on the wires to them.
	Logic   float64 `json:"logic_ns"`
	Routing float64 `json:"routing_ns"`
}

var kinds = map[string]string{
	"LUT4": "LUTs", "PFUMX": "LUTs", "L6MUX21": "LUTs", "CCU2C": "a carry chain", "MULT18X18D": "a multiplier",
	flipFlop: "a flip-flop", "TRELLIS_DPR16X4": "a distributed RAM", "DP16KD": "a block RAM", "PDPW16KD": "a block RAM",
}

func (s Step) String() string {
	if s.Line == "" {
		return printable.Line(s.What)
	}
	return printable.Line(s.What + " (" + s.Line + ")")
}

func (p Path) String() string {
	var text strings.Builder
	fmt.Fprintf(&text, "critical path, in ns:\n%9s%9s\n", "routing", "logic")
	for _, step := range p {
		fmt.Fprintf(&text, "%9.2f%9.2f  %v\n", step.Routing, step.Logic, step)
	}
	return text.String()
}

// report is what nextpnr writes for --report.
type report struct {
	Utilization map[string]Use
	Fmax        map[string]struct{ Achieved float64 }
	Paths       []struct {
		From, To string // an edge and a clock, or "<async>"
		Path     []hop
	} `json:"critical_paths"`
}

type hop struct {
	Type  string
	Delay float64
	To    struct{ Cell string }
}

// read takes the slowest clock from a report. There are several if the design makes clocks of its own.
func (c *Chip) read(text []byte) (p Placement, _ error) {
	var r report
	if err := json.Unmarshal(text, &r); err != nil {
		return p, fmt.Errorf("reading nextpnr's report: %w", err)
	}
	p.MHz, p.Cells = math.Inf(1), map[string]Use{}
	slowest := ""
	for clock, rate := range r.Fmax {
		if rate.Achieved < p.MHz || rate.Achieved == p.MHz && clock < slowest {
			p.MHz, slowest = rate.Achieved, clock
		}
	}
	for _, site := range Sites {
		p.Cells[site.Cell] = r.Utilization[site.Cell]
	}
	var worst float64
	for _, path := range r.Paths {
		fromEdge, from, _ := strings.Cut(path.From, " ")
		toEdge, to, _ := strings.Cut(path.To, " ")
		var period float64
		for _, h := range path.Path {
			period += h.Delay
		}
		if fromEdge != toEdge { // It has half a cycle.
			period *= 2
		}
		if from == slowest && to == slowest && period > worst {
			worst, p.Path = period, c.describe(path.Path)
		}
	}
	if p.MHz <= 0 || len(p.Path) == 0 {
		return p, errors.New("nextpnr reports no path from a register to a register")
	}
	p.MHz = math.Round(10*p.MHz) / 10
	return p, nil
}

func (c *Chip) describe(hops []hop) (path Path) {
	for _, h := range hops {
		// nextpnr splits some cells, and adds a suffix. Its own cells start and end carry chains.
		name, _, _ := strings.Cut(h.To.Cell, "$")
		p, known := c.parts[name]
		step := Step{What: cmp.Or(p.name, kinds[p.kind], p.kind, kinds["CCU2C"]), Line: p.line}
		if n := len(path); n == 0 || known && (path[n-1].What != step.What || path[n-1].Line != step.Line) {
			path = append(path, step)
		}
		if last := &path[len(path)-1]; h.Type == "routing" {
			last.Routing += h.Delay
		} else {
			last.Logic += h.Delay
		}
	}
	for i, step := range path {
		path[i].Logic, path[i].Routing = math.Round(1000*step.Logic)/1000, math.Round(1000*step.Routing)/1000
	}
	return path
}
