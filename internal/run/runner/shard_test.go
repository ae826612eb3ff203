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

func shardsOf(t *testing.T, fixture string, count, seeds int) (parts []shard.Stored) {
	for index := 1; index <= count; index++ {
		parts = append(parts, shard.Stored{Run: run(t, fixture, func(o *runner.Options) {
			o.Shard, o.Seeds, o.Jobs = results.Part{Index: index, Count: count}, seeds, index
		})})
	}
	return parts
}

func findings(r *results.Run) (lines []string) {
	for _, s := range r.Specs {
		lines = append(lines, fmt.Sprint(s.Title(), s.State, s.Cause, s.Checks, s.Metrics, s.Replay))
	}
	return append(lines, string(r.Verdict))
}

func TestShardsAddUpToTheWholeRun(t *testing.T) {
	for fixture, seeds := range map[string]int{
		"builds": 2, "ordered": 2, "pending": 2, "fails": 2, "plain fails": 1, "BeforeSuite": 2, "AfterSuite": 1, "is killed": 1,
	} {
		t.Run(fixture, func(t *testing.T) {
			merged, err := shard.Merge(shardsOf(t, fixture, 3, seeds))
			if err != nil {
				t.Fatal(err)
			}
			if got, want := findings(merged), findings(run(t, fixture, func(o *runner.Options) { o.Seeds = seeds })); !slices.Equal(got, want) {
				t.Errorf("got  %q\nwant %q", got, want)
			}
		})
	}
}

func TestAShardHasWholeBuilds(t *testing.T) {
	var got []string
	for _, part := range shardsOf(t, "builds", 2, 1) {
		names := ""
		for _, s := range part.Specs {
			names += s.Name[:1]
		}
		got = append(got, names)
	}
	if want := []string{"aaccee", "bbdd"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestShardsOfARunThatCannotPassDoNotMerge(t *testing.T) {
	for fixture, says := range map[string]string{
		"only plain": "no spec ran", "focused": "it is focused", "exits late": "outside its specs", "varies": "declares other specs",
	} {
		if _, err := shard.Merge(shardsOf(t, fixture, 2, 2)); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: got %v, want %q", fixture, err, says)
		}
	}
}

func TestEachOfSeveralSeedsRunsAsItWouldAlone(t *testing.T) {
	both := run(t, "fails", func(o *runner.Options) { o.Seeds = 2 })
	alone := run(t, "fails", func(o *runner.Options) { o.Settings.Seed = 8 })
	if outcomes(both) != "ppccpp" {
		t.Fatal(summary(both))
	}
	for i, want := range alone.Specs {
		if got := both.Specs[2*i+1]; *got.Seed != 8 || got.Metrics["random"] != want.Metrics["random"] || got.Replay != want.Replay {
			t.Errorf("got  %+v\nwant %+v", got, want)
		}
	}
	if both.Specs[0].Metrics["random"] == both.Specs[1].Metrics["random"] {
		t.Error("two seeds drew one value")
	}
}
