// Package shard divides a run's work among shards, and puts their results together again.
package shard

import (
	"cmp"
	"slices"
)

// Item is the least work that a shard can be given.
type Item struct {
	Build     string // items with one value share a model
	BuildCost int    // what a shard pays for that model, once
	Seed      int    // a build has as many items for each seed, and they come in the order of their seeds
	Specs     int
	Cost      int
}

// together is how many specs of one build and seed always stay in one shard.
const together = 32

// Assign returns the shard of each item, counting from 1. It depends on nothing but its arguments.
//
// The items of a build stay together, unless they are more than a shard's fair
// share: a suite with one design must still gain from a farm. They then part
// between seeds, and within one only if they are many. The dearest group goes
// first, each to the shard that has least so far.
func Assign(items []Item, shards int) []int {
	type group struct {
		items       []int
		specs, cost int
	}
	var builds []*group
	byBuild, total := map[string]*group{}, 0
	for i, item := range items {
		g := byBuild[item.Build]
		if g == nil {
			g = &group{}
			byBuild[item.Build], builds, total = g, append(builds, g), total+item.BuildCost
		}
		g.items, g.specs, g.cost, total = append(g.items, i), g.specs+item.Specs, g.cost+item.Cost, total+item.Cost
	}

	var groups []group
	for _, g := range builds {
		seeds := items[g.items[len(g.items)-1]].Seed + 1
		n := max(1, min(ceil(g.cost*shards, max(total, 1)), seeds*ceil(g.specs/seeds, together), len(g.items)))
		start := func(k int) int {
			if n <= seeds {
				return k * seeds / n * len(g.items) / seeds
			}
			return k * len(g.items) / n
		}
		for k := range n {
			piece := group{items: g.items[start(k):start(k+1)], cost: items[g.items[0]].BuildCost}
			for _, i := range piece.items {
				piece.cost += items[i].Cost
			}
			groups = append(groups, piece)
		}
	}
	slices.SortStableFunc(groups, func(a, b group) int { return cmp.Compare(b.cost, a.cost) })

	owners, loads := make([]int, len(items)), make([]int, shards)
	for _, g := range groups {
		least := slices.Index(loads, slices.Min(loads))
		loads[least] += g.cost
		for _, i := range g.items {
			owners[i] = least + 1
		}
	}
	return owners
}

func ceil(a, b int) int { return (a + b - 1) / b }
