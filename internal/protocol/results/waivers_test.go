package results

import (
	"fmt"
	"testing"
)

func TestEachWaiverIsListedOnceOnOneLine(t *testing.T) {
	old, slow := Waiver{Rule: "a on m", Reason: "old\nPASSED: 1"}, Waiver{Rule: "b on m", Reason: "slow"}
	searches := Join([]Spec{{Name: "fuzzed", State: Passed, Waivers: []Waiver{slow}}, {Name: "fuzzed", State: Passed, Waivers: []Waiver{slow, old}}})
	run := Run{Specs: []Spec{searches, {Name: "plain", Waivers: []Waiver{slow}}}}
	if got, want := fmt.Sprint(run.Waivers()), "[a on m: old PASSED: 1 (in fuzzed) b on m: slow (in fuzzed and 1 more)]"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
