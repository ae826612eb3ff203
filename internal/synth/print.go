package synth

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sys/thousands"
)

// Title names the design and its parameters.
func Title(top string, parameters map[string]any) string {
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		top += fmt.Sprintf(" %s=%v", name, parameters[name])
	}
	return top
}

// Published is what others report of a like design. A figure that they do not give is 0.
type Published struct {
	Source string `json:"-"` // heads their column
	Note   string `json:"-"` // says how they were obtained

	DSPs        int `json:"dsps"`
	LUTs        int `json:"luts,omitempty"`
	FlipFlops   int `json:"flip_flops,omitempty"`
	RAMLUTs     int `json:"ram_luts,omitempty"`
	BlockRAM36s int `json:"ramb36,omitempty"`
	UltraRAMs   int `json:"urams,omitempty"`
	// Megabits is of block RAM and UltraRAM together.
	Megabits int `json:"ram_megabits,omitempty"`
}

// Print writes the figures, beside the published ones unless those are nil.
func (r *Report) Print(w io.Writer, published *Published) {
	fmt.Fprintf(w, "%s\n%s, %s\n\n", Title(r.Top, r.Parameters), r.Tool, r.Command)
	line := func(what, ours, theirs string) {
		fmt.Fprintln(w, strings.TrimRight(fmt.Sprintf("%-26s%14s%16s", what, ours, theirs), " "))
	}
	row := func(what string, ours, theirs int) {
		if theirs == 0 {
			line(what, thousands.Format(ours), "")
		} else {
			line(what, thousands.Format(ours), thousands.Format(theirs))
		}
	}
	var theirs Published
	if published != nil {
		theirs = *published
	}
	line("", "Yosys estimate", theirs.Source)
	row("DSPs", r.DSPs, theirs.DSPs)
	row("LUTs", r.LUTs, theirs.LUTs)
	row("  as logic", r.LogicLUTs, 0)
	row("  as inverters", r.Inverters, 0)
	row("  as distributed RAM", r.RAMLUTs, theirs.RAMLUTs)
	row("  as shift registers", r.ShiftLUTs, 0)
	row("flip-flops", r.FlipFlops, theirs.FlipFlops)
	row("block RAMs of 36 Kib", r.BlockRAM36s, theirs.BlockRAM36s)
	row("block RAMs of 18 Kib", r.BlockRAM18s, 0)
	if theirs.UltraRAMs > 0 {
		row("UltraRAMs of 288 Kib", 0, theirs.UltraRAMs) // the command infers none
	}
	if theirs.Megabits > 0 {
		line("block and Ultra RAM, in Mb", fmt.Sprintf("%.1f", float64(36*r.BlockRAM36s+18*r.BlockRAM18s)*1024/1e6), thousands.Format(theirs.Megabits))
	}
	if r.Depth.To != "" {
		fmt.Fprintf(w, "\nlogic depth, in cells between registers, with each CARRY4 as one: %v", r.Depth)
		fmt.Fprintf(w, "logic depth, with each whole carry chain as one: %v", r.ChainDepth)
	}
	fmt.Fprintln(w, "\nThese are Yosys's estimates, with no placement or routing.")
	if theirs.Note != "" {
		fmt.Fprintln(w, theirs.Note)
	}
	for _, warning := range r.Warnings {
		fmt.Fprintln(w, "Yosys warns:", warning)
	}
}

func (p Path) String() string {
	text := fmt.Sprintf("%d\n  from    %s\n", p.Length, p.From)
	var runs []string
	for rest := p.Cells; len(rest) > 0; {
		n := 1
		for n < len(rest) && rest[n] == rest[0] {
			n++
		}
		runs, rest = append(runs, strings.TrimPrefix(fmt.Sprintf("%d x %s", n, rest[0]), "1 x ")), rest[n:]
	}
	if len(runs) > 0 {
		text += "  through " + strings.Join(runs, ", ") + "\n"
	}
	return text + "  to      " + p.To + "\n"
}

// PrintModules writes each module's share.
func (r *Report) PrintModules(w io.Writer) {
	const layout = "%-26v%10v%7v%11v%12v%8v%8v\n"
	fmt.Fprintf(w, "\n"+layout, "module, without submodules", "instances", "DSPs", "LUTs", "flip-flops", "RAMB36", "RAMB18")
	for _, s := range r.Modules {
		cells := []any{s.Module}
		for _, n := range []int{s.Instances, s.DSPs, s.LUTs, s.FlipFlops, s.BlockRAM36s, s.BlockRAM18s} {
			cells = append(cells, thousands.Format(n))
		}
		fmt.Fprintf(w, layout, cells...)
	}
}
