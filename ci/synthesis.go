package ci

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/toroid-hdl/toroid/internal/synth"
	"github.com/toroid-hdl/toroid/internal/synth/place"
	"github.com/toroid-hdl/toroid/vpi"
)

// synthesisBudget bounds the DSPs that Yosys maps a unit to, its clock rate on an ECP5, or both.
type synthesisBudget struct {
	Unit   string   `toml:"unit"`
	Module string   `toml:"module"` // by default, the unit's name
	Set    []string `toml:"set"`    // parameters, as NAME=VALUE
	DSPs   *int     `toml:"dsps"`
	MHz    *float64 `toml:"mhz"` // the least
}

func (b synthesisBudget) String() string {
	return strings.Join(append([]string{cmp.Or(b.Module, b.Unit)}, b.Set...), " ")
}

func (b synthesisBudget) validate() error {
	if b.Unit == "" || b.DSPs == nil && b.MHz == nil || b.DSPs != nil && *b.DSPs < 0 {
		return errors.New("it needs a unit, and dsps of 0 or more, mhz, or both")
	}
	if b.MHz != nil && (!(*b.MHz > 0) || math.IsInf(*b.MHz, 0)) {
		return fmt.Errorf("mhz is %v, want a rate above 0", *b.MHz)
	}
	if _, err := synth.ParseSettings(b.Set); err != nil {
		return fmt.Errorf("set: %w", err)
	}
	return nil
}

// checkSynthesis judges the budgets of the units that ran. One for a unit that does not exist always fails.
func (g *gate) checkSynthesis(ctx context.Context, inv *inventory, ran []string) check {
	c := newCheck("synthesis")
	budgets := slices.DeleteFunc(slices.Clone(g.policy.Synthesis.Budgets), func(b synthesisBudget) bool {
		if !slices.Contains(inv.units, b.Unit) || slices.Contains(ran, b.Unit) {
			return false
		}
		_, err := g.budgetedDesign(inv, b) // another unit's file may have taken a module's name
		return err == nil
	})
	if len(budgets) == 0 {
		return skipped(c.Name, "the policy has no DSP or clock budget for these units")
	}
	dsps, clocks, errs := make([]int, len(budgets)), make([]*synth.Clock, len(budgets)), make([]error, len(budgets))
	var jobs errgroup.Group
	jobs.SetLimit(g.Jobs)
	for i, b := range budgets {
		jobs.Go(func() error {
			if slices.Contains(inv.units, b.Unit) {
				dsps[i], clocks[i], errs[i] = g.synthesize(ctx, inv, b, max(1, g.Jobs/len(budgets)))
			}
			return nil
		})
	}
	_ = jobs.Wait()

	var dspBudgets, dspsMet, clockBudgets, clocksMet int
	judge := func(met *int, within bool, note, failure string) {
		if within {
			*met++
			c.Notes = append(c.Notes, note)
		} else {
			c.fail("", 0, "%s", failure)
		}
	}
	for i, b := range budgets {
		if b.DSPs != nil {
			dspBudgets++
		}
		if b.MHz != nil {
			clockBudgets++
		}
		_, rejected := errors.AsType[*synth.Rejection](errs[i])
		_, noTool := errors.AsType[*vpi.ToolError](errs[i])
		switch {
		case !slices.Contains(inv.units, b.Unit):
			c.fail("", 0, "%v: there is no unit %s", b, b.Unit)
		case rejected:
			c.fail("", 0, "%v: %v", b, errs[i])
		case noTool:
			c.breakOff("%v", errs[i])
		case errs[i] != nil:
			c.breakOff("%v: %v", b, errs[i])
		default:
			if b.DSPs != nil {
				takes := fmt.Sprintf("%v: %s", b, count(dsps[i], "DSP"))
				judge(&dspsMet, dsps[i] <= *b.DSPs, fmt.Sprintf("%s, with a budget of %d", takes, *b.DSPs), fmt.Sprintf("%s, over the budget of %d", takes, *b.DSPs))
			}
			if clock := clocks[i]; clock != nil {
				runs := fmt.Sprintf("%v: %.1f MHz on an ECP5", b, clock.MHz)
				judge(&clocksMet, clock.MHz >= *b.MHz, fmt.Sprintf("%s, with a budget of %v", runs, *b.MHz),
					fmt.Sprintf("%s, under the budget of %v, from %s to %s", runs, *b.MHz, clock.Path[0], clock.Path[len(clock.Path)-1]))
			}
		}
	}
	var summary []string
	if dspBudgets > 0 {
		summary = append(summary, fmt.Sprintf("%d of %s met, by Yosys's estimate", dspsMet, count(dspBudgets, "DSP budget")))
	}
	if clockBudgets > 0 {
		summary = append(summary, fmt.Sprintf("%d of %s met, by nextpnr's placements", clocksMet, count(clockBudgets, "clock budget")))
	}
	c.Summary = strings.Join(summary, "; ")
	return c
}

// synthesize measures only what a budget bounds.
func (g *gate) synthesize(ctx context.Context, inv *inventory, b synthesisBudget, jobs int) (dsps int, clock *synth.Clock, _ error) {
	design, err := g.budgetedDesign(inv, b)
	if err == nil && b.DSPs != nil {
		dsps, err = synth.CountDSPs(ctx, design)
	}
	if err != nil || b.MHz == nil {
		return dsps, nil, err
	}
	tools, err := place.Find(ctx)
	if err == nil {
		clock, err = synth.MeasureClock(ctx, tools, design, synth.DefaultSeeds, jobs)
	}
	return dsps, clock, err
}

// budgetedDesign finds a budget's module, which must be made of files that the unit's specs simulate.
// Of any other, a change would not select the unit.
func (g *gate) budgetedDesign(inv *inventory, b synthesisBudget) (vpi.Design, error) {
	parameters, err := synth.ParseSettings(b.Set)
	if err != nil {
		return vpi.Design{}, err
	}
	s := g.policy.Synthesis
	design, err := synth.Tree{Dir: s.RTL, Include: s.Include, Defines: s.Defines}.Unit(cmp.Or(b.Module, b.Unit), nil, parameters)
	if err != nil {
		return design, fmt.Errorf("in %s, the policy's synthesis.rtl: %w", s.RTL, err)
	}
	files, err := design.Files()
	for _, file := range files {
		if path := realPath(file.Path); !slices.Contains(inv.users[path], b.Unit) {
			return design, fmt.Errorf("it is made of %s, which no spec of the unit %s simulates", g.display(path), b.Unit)
		}
	}
	return design, err
}
