package harness

import (
	"slices"
	"sync"

	"github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/sys/goroutine"
	"github.com/toroid-hdl/toroid/tb"
)

// witness is what Gomega did during one simulation.
type witness struct {
	sim        *tb.Sim // nil while it is being built
	assertions int
	unmatched  []*assertion // each Expect that has had no matcher yet
	failed     *assertion   // kept in case the panic is recovered, or there was no task to panic in
}

type witnesses []*witness

var (
	gomegaMu  sync.Mutex
	installed *standIn
	running   witnesses // never changed in place
)

func (w *witness) begin() {
	gomegaMu.Lock()
	defer gomegaMu.Unlock()
	if len(running) == 0 {
		installed = &standIn{usual: gomega.Default}
		installed.Gomega = gomega.NewGomega(installed.fail)
		gomega.Default = installed
	}
	running = append(slices.Clip(running), w)
}

func (w *witness) end() {
	gomegaMu.Lock()
	defer gomegaMu.Unlock()
	running = slices.DeleteFunc(slices.Clone(running), func(other *witness) bool { return other == w })
	if len(running) == 0 {
		gomega.Default = installed.usual
	}
}

func (w *witness) snapshot() witness {
	gomegaMu.Lock()
	defer gomegaMu.Unlock()
	seen := *w
	seen.unmatched = slices.Clone(w.unmatched)
	return seen
}

// callers returns the witness of the simulation that the calling goroutine serves.
// If that cannot be told it returns them all, so that a failure is not lost.
func callers() witnesses {
	gomegaMu.Lock()
	all := running
	gomegaMu.Unlock()
	if len(all) < 2 {
		return all
	}
	owner, known := goroutine.Owner().(*tb.Sim)
	if !known {
		return all
	}
	gomegaMu.Lock()
	defer gomegaMu.Unlock()
	return slices.DeleteFunc(slices.Clone(all), func(w *witness) bool { return w.sim != owner })
}

func (all witnesses) update(change func(*witness)) {
	gomegaMu.Lock()
	defer gomegaMu.Unlock()
	for _, w := range all {
		change(w)
	}
}
