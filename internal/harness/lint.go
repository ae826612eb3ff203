package harness

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/toroid-hdl/toroid/internal/wire"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// linted holds a *wire.Lint for each design, since many specs share one.
var linted sync.Map

// lint checks a design with Verilator's flags. With none it returns nil.
func lint(design tb.Design, flags []string) *wire.Lint {
	if len(flags) == 0 {
		return nil
	}
	key := fmt.Sprintf("%#v", design)
	if known, ok := linted.Load(key); ok {
		return known.(*wire.Lint)
	}
	result := &wire.Lint{}
	err := design.Lint(context.Background(), flags...)
	if refusal, ok := errors.AsType[*vpi.BuildError](err); ok {
		result.Findings = refusal.Output
	} else if err != nil {
		result.Fault = err.Error()
	}
	linted.Store(key, result)
	return result
}
