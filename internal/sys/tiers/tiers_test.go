package tiers

import (
	"fmt"
	"slices"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
)

// listener notes what a test is told.
type listener struct {
	testing.TB
	heard []string
}

func (l *listener) note(kind, format string, args []any) {
	l.heard = append(l.heard, kind+": "+fmt.Sprintf(format, args...))
}
func (l *listener) Logf(format string, args ...any)   { l.note("log", format, args) }
func (l *listener) Skipf(format string, args ...any)  { l.note("skip", format, args) }
func (l *listener) Fatalf(format string, args ...any) { l.note("fatal", format, args) }

func at(t *testing.T, name string) *listener {
	usual := tier
	t.Cleanup(func() { tier = usual })
	tier = name
	return &listener{TB: t}
}

func TestBelowTheNightlyTierATestSaysWhatItLeavesOut(t *testing.T) {
	how := ": set " + settings.Variable("tier") + "=nightly, or run make nightly"
	want := []string{
		"skip: waits for the nightly tier, because it is slow" + how,
		"log: waits for the nightly tier: a second run" + how,
		"log: waits for the nightly tier: 8 of 10 cases" + how,
	}
	for _, name := range []string{"", settings.Smoke.String(), settings.Merge.String()} {
		l := at(t, name)
		if Nightly(l, "it is slow"); More(l, "a second run") || Cases(l, 2, 10) != 2 || !slices.Equal(l.heard, want) {
			t.Errorf("at %q it ran too much, or said %q", name, l.heard)
		}
	}
}

func TestTheNightlyTierLeavesNothingOut(t *testing.T) {
	l := at(t, settings.Nightly.String())
	if Nightly(l, "it is slow"); !More(l, "a second run") || Cases(l, 2, 10) != 10 || l.heard != nil {
		t.Errorf("it ran too little, or said %q", l.heard)
	}
}

func TestAMisspeltTierFails(t *testing.T) {
	l := at(t, "nighly")
	if Nightly(l, "it is slow"); l.heard[0] != `fatal: TOROID_TIER: unknown tier "nighly": use smoke, merge or nightly` {
		t.Errorf("it said %q", l.heard)
	}
}
