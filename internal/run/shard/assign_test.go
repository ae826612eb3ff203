package shard

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

func TestSmallBuildsStayWholeAndLoadsAreEven(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		items, shards := make([]Item, random.IntN(together)), 1+random.IntN(8)
		costs := map[string]int{}
		for i := range items {
			items[i] = Item{Build: strconv.Itoa(random.IntN(12)), Specs: 1, Cost: 1 + random.IntN(30)}
			costs[items[i].Build] += items[i].Cost
		}
		homes, loads, dearest := map[string]int{}, make([]int, shards), 0
		for i, owner := range Assign(items, shards) {
			build := items[i].Build
			if home, seen := homes[build]; seen && home != owner {
				t.Fatalf("build %s is in the shards %d and %d: %v", build, home, owner, items)
			}
			homes[build], dearest = owner, max(dearest, costs[build])
			loads[owner-1] += items[i].Cost
		}
		if slices.Max(loads)-slices.Min(loads) > dearest {
			t.Fatalf("loads %v from %v", loads, items)
		}
	}
}

func TestOneLargeBuildIsDivided(t *testing.T) {
	for specs, want := range map[int][]int{32: {32, 0, 0, 0}, 64: {32, 32, 0, 0}, 400: {100, 100, 100, 100}} {
		got := make([]int, 4)
		for _, owner := range Assign(slices.Repeat([]Item{{Build: "one", BuildCost: 8, Specs: 1, Cost: 1}}, specs), 4) {
			got[owner-1]++
		}
		if !slices.Equal(got, want) {
			t.Errorf("%d specs: got %v, want %v", specs, got, want)
		}
	}
}

func TestOneSmallBuildIsDividedBetweenSeeds(t *testing.T) {
	var items []Item
	for seed := range 3 {
		items = append(items, slices.Repeat([]Item{{Build: "one", Seed: seed, Specs: 1, Cost: 1}}, 2)...)
	}
	for shards, want := range map[int][]int{2: {2, 2, 1, 1, 1, 1}, 8: {1, 1, 2, 2, 3, 3}} {
		if got := Assign(items, shards); !slices.Equal(got, want) {
			t.Errorf("%d shards: got %v, want %v", shards, got, want)
		}
	}
}
