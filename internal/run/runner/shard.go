package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/run/shard"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
)

// share is a shard's part of a Ginkgo suite, for one seed.
type share struct {
	listed  []string // the titles that the suite had when it was divided
	titles  map[string]bool
	pending bool // whether the pending specs are ours to report
}

// piece is a Go test, or some specs of a Ginkgo suite, for one seed.
type piece struct {
	shard.Item
	entry
	listed []string // nil for a Go test
	titles []string // none for the suite's pending specs
}

// Identify checks what options ask for, and returns a record without specs of the shard that they name. It simulates nothing.
func Identify(ctx context.Context, options Options) (*results.Run, error) {
	options.planOnly = true
	record := Run(ctx, options)
	if len(record.Errors) > 0 {
		return nil, errors.New(strings.Join(record.Errors, "\n"))
	}
	record.Specs = nil
	return record, nil
}

// runShard surveys the whole run, as every shard does alike, and then runs this one's part.
func (r *run) runShard(ctx context.Context, entries []entry) error {
	var uses []wire.Use
	survey, err := r.rehearse(ctx, entries, func(u wire.Use) { uses = append(uses, u) })
	if err != nil {
		return err
	}
	if survey.saved = r.saved; !survey.checkSelection() {
		return errors.New(strings.Join(survey.record.Errors, "\n"))
	}
	slices.SortFunc(uses, func(a, b wire.Use) int {
		return cmp.Or(cmp.Compare(a.Spec.Package, b.Spec.Package), cmp.Compare(a.Spec.Name, b.Spec.Name))
	})
	files := watch(uses)
	if err := r.digestSources(ctx, uses); err != nil {
		return err
	}
	if r.Fuzz != nil { // each shard searches every property, with randomness of its own
		return cmp.Or(r.runWhole(ctx, entries), files.unchanged())
	}

	pieces, err := r.cut(ctx, entries, survey, uses)
	if err != nil {
		return err
	}
	if ours := r.divide(pieces); !r.planOnly && r.exploreAll(ctx, ours) {
		r.runPlans(ctx)
	}
	return files.unchanged()
}

// rehearse explores entries with the first seed, apart from the run. With a survey, nothing is simulated.
func (r *run) rehearse(ctx context.Context, entries []entry, survey func(wire.Use)) (*run, error) {
	options := r.Options
	options.survey, options.Fuzz, options.Finished, options.Failing = survey, nil, nil, nil
	return silently(options, r.scratch, func(r *run) error {
		r.exploreAll(ctx, entries)
		return ctx.Err()
	})
}

// cut lists the pieces of the whole run, in a fixed order. It fails if they would verify nothing.
func (r *run) cut(ctx context.Context, entries []entry, survey *run, uses []wire.Use) ([]piece, error) {
	suites := slices.DeleteFunc(slices.Clone(entries), func(e entry) bool { _, ginkgo := survey.planOf(e); return !ginkgo })
	listing, err := r.rehearse(ctx, suites, nil)
	if err != nil {
		return nil, err
	}
	var once []piece
	simulates, ordinary := false, slices.ContainsFunc(survey.record.Specs, func(s results.Spec) bool { return s.State != results.Skipped })
	for _, e := range entries {
		if p, ginkgo := listing.planOf(e); ginkgo {
			once = append(once, suitePieces(p)...)
			simulates = simulates || slices.ContainsFunc(p.Specs, func(s wire.Planned) bool { return s.Sim != "" })
			ordinary = ordinary || len(p.Specs) > 0
		} else {
			test := r.testPiece(e, uses)
			once, simulates = append(once, test), simulates || test.Specs > 0
		}
	}
	if !simulates && (r.Filter.Focus == nil || !ordinary) {
		return nil, errors.New(results.NothingRan)
	}
	var pieces []piece
	for seed := range max(r.Seeds, 1) {
		for _, p := range once {
			p.seed, p.Seed = seed, seed
			pieces = append(pieces, p)
		}
	}
	return pieces, nil
}

// suitePieces cuts a Ginkgo suite into its specs and ordered containers.
func suitePieces(p plan) []piece {
	listed := titlesOf(p.Plan)
	pieces := []piece{{entry: p.entry, listed: listed}}
	containers := map[string]int{}
	for _, s := range slices.SortedFunc(slices.Values(p.Specs), func(a, b wire.Planned) int { return cmp.Compare(a.Title(), b.Title()) }) {
		i, open := containers[s.Ordered]
		if !open || s.Ordered == "" {
			item := shard.Item{Build: cmp.Or(s.Build, p.pkg+" "+cmp.Or(s.Ordered, s.Name))}
			if traits.Of(s.Sim).Native {
				item.BuildCost = nativeBuildCost
			}
			i, containers[s.Ordered] = len(pieces), len(pieces)
			pieces = append(pieces, piece{Item: item, entry: p.entry, listed: listed})
		}
		cost := 1
		if s.Priority > 0 {
			cost = longSpecCost
		}
		pieces[i].titles = append(pieces[i].titles, s.Title())
		pieces[i].Specs, pieces[i].Cost = pieces[i].Specs+1, pieces[i].Cost+cost
	}
	return pieces
}

// testPiece describes a top-level Go test, which goes with the others that have its first design.
func (r *run) testPiece(e entry, uses []wire.Use) piece {
	p := piece{entry: e, Item: shard.Item{Build: e.pkg + " " + e.test}}
	for _, u := range uses {
		if test, _, _ := strings.Cut(u.Spec.Name, "/"); u.Spec.Package != e.pkg || test != e.test {
			continue
		}
		for _, sim := range u.Simulators {
			if cmp.Or(r.Settings.Simulator, sim) != sim && sim != results.Prover { // a survey has only the proofs that are to run
				continue
			}
			if p.Specs++; p.Specs == 1 {
				p.Build = u.Top + u.Parameters
			}
			if traits.Of(sim).Native {
				p.BuildCost = nativeBuildCost
			}
		}
	}
	p.Cost = max(p.Specs, 1)
	return p
}

// divide gives every piece its shard, records that plan's digest, and returns the entries that hold this shard's.
func (r *run) divide(pieces []piece) (ours []entry) {
	items := make([]shard.Item, len(pieces))
	for i, p := range pieces {
		items[i] = p.Item
	}
	whole := newDigest()
	shares := map[[3]any]*share{}
	for i, owner := range shard.Assign(items, r.Shard.Count) {
		p := pieces[i]
		if whole.add(owner, p.pkg, p.test, p.seed, p.titles); owner != r.Shard.Index {
			continue
		}
		if p.listed == nil {
			ours = append(ours, p.entry)
			continue
		}
		key := [3]any{p.pkg, p.test, p.seed}
		if shares[key] == nil {
			p.share = &share{listed: p.listed, titles: map[string]bool{}}
			shares[key], ours = p.share, append(ours, p.entry)
		}
		shares[key].pending = shares[key].pending || p.titles == nil
		for _, title := range p.titles {
			shares[key].titles[title] = true
		}
	}
	r.record.Shard.Plan = whole.String()
	return ours
}

// of returns the specs of a plan that are in the share.
func (s *share) of(p wire.Plan) ([]wire.Planned, error) {
	if !slices.Equal(titlesOf(p), s.listed) {
		return nil, fmt.Errorf("the suite %q declares other specs from one start or seed to the next, so it cannot be divided into shards", p.Suite)
	}
	return slices.DeleteFunc(p.Specs, func(spec wire.Planned) bool {
		return !s.titles[spec.Title()] && (!s.pending || spec.State != results.Skipped)
	}), nil
}

// titlesOf lists the specs of a plan that are not pending. It never returns nil.
func titlesOf(p wire.Plan) []string {
	titles := []string{}
	for _, s := range p.Specs {
		if s.State != results.Skipped {
			titles = append(titles, s.Title())
		}
	}
	slices.Sort(titles)
	return titles
}
