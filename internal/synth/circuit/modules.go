package circuit

import (
	"context"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/vpi"
)

// ReadModules returns a design's modules as synthesis sees them, by kind. Each memory is one cell, of the type $mem_v2.
func ReadModules(ctx context.Context, d vpi.Design) (map[string]*yosys.Module, error) {
	whole := strings.NewReplacer("proc\n", "proc -norom\n", "memory_map\n", "", "opt_clean\n", "opt_clean\nmemory_collect\n")
	l, err := elaborate(ctx, d, false, "chformal -remove\n"+whole.Replace(script))
	if err != nil {
		return nil, err
	}
	return l.modules, nil
}

// Flatten returns the circuit of one of some modules, which have no checks and no memories.
func Flatten(modules map[string]*yosys.Module, kind string) (*Circuit, error) {
	return (&library{modules: modules}).flatten(kind)
}
