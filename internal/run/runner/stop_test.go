package runner_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/runner"
	"github.com/toroid-hdl/toroid/internal/run/shard"
)

func titles(specs []results.Spec) (all []string) {
	for _, s := range specs {
		all = append(all, s.Title())
	}
	return all
}

func TestARunStopsAtItsLimitOfFailures(t *testing.T) {
	for _, c := range []struct {
		fixture            string
		limit, jobs, seeds int
		verdict            results.Verdict
		outcomes           string
		notRun             int
	}{
		{"passes", 1, 1, 1, results.RunPassed, "ppp", 0},
		{"fails", 1, 1, 1, results.RunFailed, "pc", 1},
		{"fails", 2, 1, 1, results.RunFailed, "pcp", 0},
		{"all fail", 2, 2, 1, results.RunFailed, "cc", 2},
		{"all fail", 5, 1, 3, results.RunFailed, "ccccc", 7},
		{"hangs", 1, 2, 1, results.RunFailed, "c", 1},
		{"BeforeSuite", 1, 1, 1, results.RunFailed, "c", 3},
		{"exits", 1, 1, 1, results.RunBroken, "pl", 1},
	} {
		t.Run(fmt.Sprint(c.fixture, " ", c.limit), func(t *testing.T) {
			r := run(t, c.fixture, func(o *runner.Options) { o.MaxFailures, o.Jobs, o.Seeds = c.limit, c.jobs, c.seeds })
			if r.Verdict != c.verdict || outcomes(r) != c.outcomes || len(r.NotRun) != c.notRun || len(r.Errors) > 0 ||
				strings.Contains(summary(r), " not run") != (c.notRun > 0) {
				t.Errorf("got %s with %q, and %q not run:\n%s", r.Verdict, outcomes(r), titles(r.NotRun), summary(r))
			}
		})
	}
}

func TestStoppedShardsMergeToARejection(t *testing.T) {
	var parts []shard.Stored
	for index := 1; index <= 2; index++ {
		dir := t.TempDir()
		r := run(t, "fails", func(o *runner.Options) {
			o.Shard, o.Seeds, o.MaxFailures = results.Part{Index: index, Count: 2}, 2, index
		})
		if err := r.Write(dir); err != nil {
			t.Fatal(err)
		}
		part, err := shard.Read(dir)
		if err != nil {
			t.Fatal(err)
		}
		parts = append(parts, part)
	}
	slices.Reverse(parts)
	r, err := shard.Merge(parts)
	if err != nil {
		t.Fatal(err)
	}
	if r.Verdict != results.RunFailed || r.Stopped == "" || len(r.Specs) != 5 || !slices.Equal(titles(r.NotRun), []string{"x 3 [icarus] (seed 7)"}) {
		t.Errorf("%q were not run:\n%s", titles(r.NotRun), summary(r))
	}
}
