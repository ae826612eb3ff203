package runner

import (
	"cmp"
	"slices"

	"github.com/toroid-hdl/toroid/internal/protocol/wire"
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
}

// makeBatches shares out the specs, in the order in which to start them.
//
// Specs that share a model stay together, so that two workers seldom wait for one
// build, but no batch gets more than a worker's share of the run. Higher
// priorities start first. Within a priority, the first batch of each model
// starts before any second one.
func makeBatches(plans []plan, jobs int) (parallel, serial []batch) {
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
	type ranked struct {
		batch
		key
		round int // how many batches of its key came before
	}
	var all []*ranked
	rounds := map[key]int{}
	for _, p := range plans {
		open := map[key]*ranked{}
		for _, s := range p.Specs {
			k := key{build: s.Build, serial: s.Serial, priority: s.Priority}
			if s.Ordered != "" {
				k = key{ordered: s.Ordered}
			}
			b := open[k]
			if b == nil || s.Ordered == "" && len(b.specs) >= share {
				next := &ranked{batch: batch{entry: p.entry, suite: p.Suite}, key: k, round: rounds[k]}
				rounds[k]++
				b, open[k], all = next, next, append(all, next)
			}
			b.specs = append(b.specs, s)
			b.serial, b.priority = b.serial || s.Serial, max(b.priority, s.Priority)
		}
	}
	slices.SortStableFunc(all, func(a, b *ranked) int {
		return cmp.Or(cmp.Compare(b.priority, a.priority), cmp.Compare(a.round, b.round),
			cmp.Compare(a.pkg, b.pkg), cmp.Compare(a.specs[0].Title(), b.specs[0].Title()), cmp.Compare(a.seed, b.seed))
	})
	for _, b := range all {
		if b.serial {
			serial = append(serial, b.batch)
		} else {
			parallel = append(parallel, b.batch)
		}
	}
	return parallel, serial
}
