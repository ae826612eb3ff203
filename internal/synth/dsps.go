package synth

import (
	"context"
	"fmt"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/vpi"
)

// CountDSPs returns a design's DSPs, in a fraction of the time of [Run] and never fewer than it reports.
func CountDSPs(ctx context.Context, d vpi.Design) (int, error) {
	tool, err := yosys.Version(ctx)
	if err != nil {
		return 0, err
	}
	files, err := obtain(ctx, d, tool, Options{}.untilDSPs(d.Top), nil)
	if err != nil {
		return 0, explain(d.Top, err)
	}
	netlist, err := yosys.ParseModules(files[netlistFile])
	if err != nil {
		return 0, err
	}
	return dspsIn(netlist, d.Top)
}

// dspsIn counts through the hierarchy of a netlist whose other cells may still be Yosys's own.
func dspsIn(netlist map[string]*yosys.Module, name string) (total int, _ error) {
	m := netlist[name]
	if m == nil || m.Attributes.BlackBox != "" {
		return 0, fmt.Errorf("module %s is empty, or a black box", yosys.SourceName(name))
	}
	for _, cell := range m.Cells {
		if kind, known := primitives[cell.Type]; known {
			total += kind.takes.DSPs
		} else if netlist[cell.Type] != nil && len(cell.Connections) > 0 {
			inner, err := dspsIn(netlist, cell.Type)
			if err != nil {
				return 0, err
			}
			total += inner
		}
	}
	return total, nil
}
