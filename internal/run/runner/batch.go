package runner

import (
	"cmp"
	"slices"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/vpi"
)

// plan is the specs that one entry listed.
type plan struct {
	entry
	wire.Plan
}

// batch is the specs for one worker.
type batch struct {
	entry
	suite string
	specs []wire.Planned
	round int // how many batches of its build came before
}

// makeBatches shares out the specs. Those that share a build stay together, so that two workers
// seldom wait for one build, but no batch gets more than a worker's share of the run.
func makeBatches(plans []plan, jobs int) (batches []batch) {
	total := 0
	for _, p := range plans {
		total += len(p.Specs)
	}
	share := (total + jobs - 1) / jobs

	type key struct {
		ordered, build string
		serial         bool
		priority       int
	}
	rounds := map[key]int{}
	for _, p := range plans {
		open := map[key]int{}
		for _, s := range p.Specs {
			k := key{build: s.Build, serial: s.Serial, priority: s.Priority}
			if s.Ordered != "" {
				k = key{ordered: s.Ordered}
			}
			i, isOpen := open[k]
			if !isOpen || s.Ordered == "" && len(batches[i].specs) >= share {
				i = len(batches)
				open[k], batches = i, append(batches, batch{entry: p.entry, suite: p.Suite, round: rounds[k]})
				rounds[k]++
			}
			batches[i].specs = append(batches[i].specs, s)
		}
	}
	slices.SortStableFunc(batches, func(a, b batch) int {
		return cmp.Or(cmp.Compare(a.pkg, b.pkg), cmp.Compare(a.specs[0].Title(), b.specs[0].Title()), cmp.Compare(a.seed, b.seed))
	})
	return batches
}

// rank ranks the batch by its largest design. surveyed is by package and spec, and may be empty.
func (b batch) rank(surveyed map[[2]string]design) rank {
	size, priority, edited := 0, b.specs[0].Priority, false
	for _, s := range b.specs {
		d := surveyed[[2]string{b.pkg, s.Name}]
		size, priority, edited = max(size, s.Size, d.size), max(priority, s.Priority), edited || d.edited
	}
	k := rankOf(size, len(b.specs), priority, vpi.Simulator(b.specs[0].Sim), edited)
	k.round = b.round
	return k
}
