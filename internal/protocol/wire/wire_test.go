package wire

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/vpi"
)

// Release 358ad5e has a worker's settings, and its part in a mutation run, in these variables.
func TestReleasedCommandsAndSuitesStillUnderstandUs(t *testing.T) {
	ours := Job{Settings: map[string]string{"tier": "merge", "seed": "7"}, Mutation: &Mutation{Longest: 12, Cache: "a=b"}}
	for _, want := range []string{"TOROID_TIER=merge", "TOROID_SEED=7", "TOROID_SIM=", "TOROID_MUTATION=12", "TOROID_CACHE=a=b"} {
		if !slices.Contains(ours.Environ(), want) {
			t.Errorf("%q lacks %s", ours.Environ(), want)
		}
	}
	if pairs := new(Job).Environ(); !slices.Contains(pairs, "TOROID_MUTATION=") {
		t.Errorf("%q lets a stale variable through", pairs)
	}

	t.Setenv("TOROID_MUTATION", "12")
	var theirs Job
	if err := theirs.takeEffect(); err != nil || theirs.Mutation == nil || theirs.Mutation.Longest != 12 {
		t.Errorf("got %+v, %v", theirs.Mutation, err)
	}
}

func TestUsesShareTheirFilesOnlyWithARunnerThatKnowsOfIt(t *testing.T) {
	defer func() { job, events = nil, nil }()
	for terse, copies := range map[bool]int{false: 3, true: 2} {
		var pipe bytes.Buffer
		job, events, sent = &Job{Terse: terse}, json.NewEncoder(&pipe), map[int]bool{}
		for _, sources := range []int{1, 2, 1} {
			Send(Event{Use: &Use{Sources: sources, Files: []vpi.File{{Text: strings.Repeat("x", sources)}}, Inputs: &Inputs{}}})
		}
		if got := strings.Count(pipe.String(), `"Text"`); got != copies {
			t.Errorf("terse %v: the files were sent %d times, want %d", terse, got, copies)
		}
		reader := NewReader(&pipe)
		for _, size := range []int{1, 2, 1} {
			if e, err := reader.Next(); err != nil || Size(e.Use.Files) != size || e.Use.Inputs == nil {
				t.Errorf("terse %v: got %+v, %v", terse, e.Use, err)
			}
		}
	}
}
