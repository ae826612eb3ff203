// Package tiers lets one of Toroid's own Go tests say what it leaves for the nightly tier, so that none does so silently.
package tiers

import (
	"os"
	"strings"
	"testing"
)

const (
	variable = "TOROID_TIER"
	howToRun = "set " + variable + "=nightly, or run make nightly"
)

// tier is read before a TestMain or a test can change the environment.
var tier = os.Getenv(variable)

func nightly(t testing.TB) bool {
	t.Helper()
	_ = os.Getenv(variable) // Go reuses a result whatever a variable holds, unless a running test has read it
	switch tier {
	case "", "smoke", "merge", "nightly":
	default:
		t.Fatalf("%s: unknown tier %q: use smoke, merge or nightly", variable, tier)
	}
	return tier == "nightly"
}

// Nightly skips the test below the nightly tier. The reason reads like "it starts a cluster".
func Nightly(t testing.TB, reason string) {
	t.Helper()
	if !nightly(t) {
		t.Skipf("waits for the nightly tier, because %s: %s", reason, howToRun)
	}
}

// More reports whether the test is to go on to the named part, which only the nightly tier runs. If not, it logs so.
func More(t testing.TB, part string) bool {
	t.Helper()
	if !nightly(t) {
		t.Logf("waits for the nightly tier: %s: %s", part, howToRun)
		return false
	}
	return true
}

// Cases returns how many cases the test is to run: all at the nightly tier, and else few, which it logs.
func Cases[N ~int | ~uint64](t testing.TB, few, all N) N {
	t.Helper()
	if !nightly(t) {
		t.Logf("waits for the nightly tier: %d of %d cases: %s", all-few, all, howToRun)
		return few
	}
	return all
}

// Z3 skips the test unless TOROID_Z3 names that solver, which make test does not install. "make prove-tests" finds such tests by their names.
func Z3(t testing.TB) {
	t.Helper()
	needs(t, "Z3", "prove-tests")
}

// Nextpnr is like [Z3], for TOROID_NEXTPNR and "make place-tests".
func Nextpnr(t testing.TB) {
	t.Helper()
	needs(t, "Nextpnr", "place-tests")
}

func needs(t testing.TB, tool, target string) {
	t.Helper()
	if !strings.HasPrefix(t.Name(), "Test"+tool) {
		t.Fatalf("the name of a test that needs %s must start with Test%[1]s, or nothing would run it", tool)
	}
	if os.Getenv("TOROID_"+strings.ToUpper(tool)) == "" {
		t.Skipf("waits for make %s, because it needs %s", target, tool)
	}
}
