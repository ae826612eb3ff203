// Package matrix lists the releases of the simulators that Toroid is tested on.
// scripts/with-tools.sh installs them.
package matrix

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// tested has each simulator's releases, oldest first.
var tested = map[string][]string{
	"verilator": {"5.006", "5.020", "5.032", "5.048", "5.050", "5.052"},
	"icarus":    {"11.0", "12.0", "13.0"},
}

// Tested returns a simulator's releases, oldest first.
func Tested(simulator string) []string { return slices.Clone(tested[simulator]) }

var leadingNumber = regexp.MustCompile(`^(\d{1,3})\.(\d{1,3})\b`)

// Number returns the release with which a version begins, as 5052 for "5.052 2026-09-05"; or 0.
func Number(version string) int {
	m := leadingNumber.FindStringSubmatch(version)
	if m == nil {
		return 0
	}
	major, _ := strconv.Atoi(m[1])
	minor, _ := strconv.Atoi(m[2])
	return 1000*major + minor
}

// Covers reports whether a version is that of a tested release. A snapshot on the way to one is not.
func Covers(simulator, version string) bool {
	return !strings.Contains(version, "devel") &&
		slices.ContainsFunc(tested[simulator], func(release string) bool { return Number(release) == Number(version) })
}

// Admit refuses a version that is older than all tested releases, or that names no release.
func Admit(simulator, version string) error {
	oldest := tested[simulator][0]
	problem := "is too old"
	switch n := Number(version); {
	case n >= Number(oldest):
		return nil
	case n == 0:
		problem = "does not say which release it is"
	}
	return fmt.Errorf("%s %s %s: Toroid needs %s or later. %s", simulator, version, problem, oldest, Advice)
}

// Advice says how to get releases that are tested.
const Advice = "Debian 12, Ubuntu 24.04 and their successors have such releases, and so has conda-forge: " +
	"micromamba create -n toroid -c conda-forge verilator=5.052 iverilog=13_0"
