package ci

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/toroid-hdl/toroid/internal/synth"
	"github.com/toroid-hdl/toroid/vpi"
)

// dspBudget bounds the DSPs that Yosys maps a unit to.
type dspBudget struct {
	Unit   string   `toml:"unit"`
	Module string   `toml:"module"` // by default, the unit's name
	Set    []string `toml:"set"`    // parameters, as NAME=VALUE
	DSPs   *int     `toml:"dsps"`
}

func (b dspBudget) String() string {
	return strings.Join(append([]string{cmp.Or(b.Module, b.Unit)}, b.Set...), " ")
}

func (b dspBudget) validate() error {
	if b.Unit == "" || b.DSPs == nil || *b.DSPs < 0 {
		return errors.New("it needs a unit, and dsps of 0 or more")
	}
	if _, err := synth.ParseSettings(b.Set); err != nil {
		return fmt.Errorf("set: %w", err)
	}
	return nil
}

// checkSynthesis judges the DSP budgets of the units that ran. One for a unit that does not exist always fails.
func (g *gate) checkSynthesis(ctx context.Context, inv *inventory, ran []string) check {
	c := newCheck("synthesis")
	budgets := slices.DeleteFunc(slices.Clone(g.policy.Synthesis.Budgets), func(b dspBudget) bool {
		if !slices.Contains(inv.units, b.Unit) || slices.Contains(ran, b.Unit) {
			return false
		}
		_, err := g.budgetedDesign(inv, b) // another unit's file may have taken a module's name
		return err == nil
	})
	if len(budgets) == 0 {
		return skipped(c.Name, "the policy has no DSP budget for these units")
	}
	dsps, errs := make([]int, len(budgets)), make([]error, len(budgets))
	var jobs errgroup.Group
	jobs.SetLimit(g.Jobs)
	for i, b := range budgets {
		jobs.Go(func() error {
			if slices.Contains(inv.units, b.Unit) {
				dsps[i], errs[i] = g.countDSPs(ctx, inv, b)
			}
			return nil
		})
	}
	_ = jobs.Wait()

	for i, b := range budgets {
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
		case dsps[i] > *b.DSPs:
			c.fail("", 0, "%v: %s, over the budget of %d", b, count(dsps[i], "DSP"), *b.DSPs)
		default:
			c.Notes = append(c.Notes, fmt.Sprintf("%v: %s, with a budget of %d", b, count(dsps[i], "DSP"), *b.DSPs))
		}
	}
	c.Summary = fmt.Sprintf("%d of %s met, by Yosys's estimate", len(c.Notes), count(len(budgets), "DSP budget"))
	return c
}

func (g *gate) countDSPs(ctx context.Context, inv *inventory, b dspBudget) (int, error) {
	design, err := g.budgetedDesign(inv, b)
	if err != nil {
		return 0, err
	}
	return synth.CountDSPs(ctx, design)
}

// budgetedDesign finds a budget's module, which must be made of files that the unit's specs simulate.
// Of any other, a change would not select the unit.
func (g *gate) budgetedDesign(inv *inventory, b dspBudget) (vpi.Design, error) {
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
