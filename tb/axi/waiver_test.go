package axi_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/axi/internal/fixture"
	"github.com/toroid-hdl/toroid/vpi"
)

// Each script breaks one rule. With that waived, the monitor must follow it to the end.
func TestAWaivedRuleLeavesTheMonitorWorking(t *testing.T) {
	read := func(address pins) []pins {
		steps := []pins{merge(on("ar", address), pins{"rid": 0, "rlast": 0})}
		return append(append(steps, slices.Repeat([]pins{on("r", nil)}, int(address["len"]))...), on("r", pins{"last": 1}))
	}
	stalled := merge(readAddress, pins{"arready": 0, "arlen": 5})
	for rule, c := range map[string]struct {
		steps   []pins
		unknown []string
	}{
		"valid-held":             {steps: []pins{stalled, {"arready": 1}, readAddress, firstRead, lastRead}},
		"payload-held":           {steps: []pins{stalled, merge(readAddress, pins{"arready": 1}), firstRead, lastRead}},
		"control-known":          {read(nil), []string{"arlen"}},
		"data-known":             {[]pins{writeAddress, firstBeat, lastBeat, response}, []string{"wdata"}},
		"burst-type":             {steps: read(pins{"burst": 3, "len": 1})},
		"beat-size":              {steps: read(pins{"size": 7, "len": 1, "addr": 2})},
		"fixed-length":           {steps: read(pins{"len": 16})},
		"wrap-length":            {steps: read(pins{"burst": 2, "len": 2, "size": 2, "addr": 4})},
		"wrap-aligned":           {steps: read(pins{"burst": 2, "len": 1, "size": 2, "addr": 3})},
		"within-4kb":             {steps: read(pins{"burst": 1, "len": 1, "addr": 0xfff})},
		"cache-allocate":         {steps: read(pins{"cache": 0b1000})},
		"exclusive-shape":        {steps: read(pins{"lock": 1, "len": 2})},
		"strobe-lanes":           {steps: []pins{writeAddress, merge(firstBeat, pins{"wstrb": 15}), lastBeat, response}},
		"last-beat":              {steps: []pins{readAddress, lastRead, firstRead}},
		"response-after-address": {steps: []pins{response, lastRead, readAddress, {"rvalid": 1, "rid": 2}, firstRead, lastRead}},
		"response-after-data":    {steps: []pins{writeAddress, response, firstBeat, lastBeat}},
		"exokay":                 {steps: []pins{readAddress, merge(firstRead, pins{"rresp": 1}), lastRead}},
		"finished":               {steps: []pins{readAddress, firstRead, lastRead, writeAddress}},
	} {
		t.Run(rule, func(t *testing.T) {
			fixture.FailsOn(t, vpi.Icarus, scriptWaiving([]string{"valid-in-reset"}, c.unknown, c.steps...), "\nrule: "+rule)
			trace, err := fixture.Run(t, vpi.Icarus, scriptWaiving([]string{rule}, c.unknown, c.steps...))
			if err != nil || len(trace) != 2 || !strings.HasSuffix(trace[1], ": 1") {
				t.Errorf("want one transaction, got %q and %v", trace, err)
			}
		})
	}
}

func TestAWaiverHidesNoOtherRuleOfTheSameBurst(t *testing.T) {
	fixture.Fails(t, scriptWaiving([]string{"fixed-length"}, nil, on("ar", pins{"len": 16, "cache": 0b1000})), "rule: cache-allocate")
}

func TestAWaiverNeedsAKnownRuleAndAReason(t *testing.T) {
	waive := func(rule, reason string) func(*bench) {
		return func(b *bench) { axi.NewManager(b.Sim, bind(b, "s_lite")).Waive(rule, reason) }
	}
	fixture.Fails(t, waive("exokay", " \n"), "the waiver of exokay on s_lite gives no reason")
	failure := fixture.FailsOn(t, vpi.Icarus, waive("4k", "a reason"), `s_lite has no rule "4k" to waive`)
	_, names, _ := strings.Cut(failure, "its rules are ")
	names, _, _ = strings.Cut(names, " at ")
	manual, err := os.ReadFile("../../docs/buses.md")
	if err != nil {
		t.Fatal(err)
	}
	for name := range strings.SplitSeq(names, ", ") {
		if !strings.Contains(string(manual), "\n| `"+name+"` |") {
			t.Errorf("the manual does not list the rule %q", name)
		}
	}
}
