// Package bench holds what the suites share: their designs and parameter
// sets, the order of words on the ports, and the specs of a streaming unit.
package bench

import (
	"io/fs"
	"os"
	"slices"
	"sync"

	"github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/proof"
	"github.com/toroid-hdl/toroid/rtl"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
)

// Period is the clock period of every unit.
const Period = 2 * tb.NS

// Parameters are a module's parameter values, by name.
type Parameters = map[string]any

// Design returns a unit from the RTL tree under test. Call it in a Describe body.
func Design(top string, parameters Parameters) tb.Design {
	design := tb.Design{Top: top, Dir: "rtl", FS: rtl.FS, Parameters: parameters, PortsOnly: true, QuickBuild: true}
	if dir := settings.RTL(); dir != "" {
		design.Dir, design.FS = dir, os.DirFS(dir)
	}
	key := [2]string{settings.RTL(), top}
	if sources[key] == nil {
		sources[key] = sync.OnceValues(func() ([]string, error) { return rtl.Sources(design.FS, top) })
	}
	var err error
	if design.Sources, err = sources[key](); err != nil { // Only this unit's specs should fail, so the error waits for their build.
		design.FS, design.Sources = unreadable{err}, []string{top + ".sv"}
	}
	return design
}

// sources remembers the files of each tree and top, or why there are none. Ginkgo runs Describe bodies one at a time.
var sources = map[[2]string]func() ([]string, error){}

type unreadable struct{ cause error }

func (u unreadable) Open(string) (fs.File, error) { return nil, u.cause }

// Prove declares a proof about a module. It waits to be asked for, so that a plain regression needs no prover.
func Prove(text, module string, parameters Parameters, claim proof.Claim, decorators ...any) {
	spec.Prove(text, ProofDesign(module, parameters, claim), claim, spec.OnRequest(), ginkgo.Offset(1), decorators)
}

// ProofDesign is [Design], but the top of a claim of assertions is the module's checker, which has an instance of it.
func ProofDesign(module string, parameters Parameters, claim proof.Claim) tb.Design {
	design := Design(module, parameters)
	if _, assertions := claim.(proof.Assertions); assertions {
		design.Top += "_checker"
		if latencies := Design("latency_pkg", nil).Sources; !slices.Contains(design.Sources, latencies[0]) { // which checkers use
			design.Sources = slices.Concat(latencies, design.Sources)
		}
	}
	return design
}

// PowerUp starts a unit's clock and resets it. One cycle of reset must be enough.
func PowerUp(s *tb.Sim) tb.Domain { return PowerUpWith(s, func(tb.Domain) {}) }

// PowerUpWith is PowerUp, and calls attach before the reset.
func PowerUpWith(s *tb.Sim, attach func(tb.Domain)) tb.Domain {
	domain := tb.Domain{Clock: s.Signal("clk_i"), Reset: tb.ActiveLow(s.Signal("rst_ni"))}
	s.StartClock(domain.Clock, Period)
	attach(domain)
	domain.ApplyReset(1)
	watch(s, domain)
	return domain
}

// Must returns value, for calls to the model whose arguments are the suite's own.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
