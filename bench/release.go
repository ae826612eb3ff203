package main

import (
	"context"
	"errors"
	"time"
)

// The rows that time whole commands, in the work tree and in the first release.

const release = "358ad5e"

var (
	// harmlessEdit gets a condition by other logic. Its line has mutants for the gate to try.
	harmlessEdit = edit{"rtl/pbs/sample_extract.sv", "read && &position", "read && position == '1"}
	wrongModulus = edit{"rtl/arith/field_pkg.sv", "64'hffff_ffff_0000_0001", "64'hffff_ffff_0000_0003"}
)

// A rivalry is the work tree and the release, each after its first "make regress", which took so many seconds.
type rivalry struct {
	sides          [2]*checkout
	build, regress [2]float64
}

func (l *lab) rivalry() (*rivalry, error) {
	if l.rivals != nil {
		return l.rivals, nil
	}
	r := &rivalry{}
	for i, from := range [][2]string{
		{"the work tree", "git ls-files -z --cached --others --exclude-standard | tar --null --ignore-failed-read -T - -cf -"},
		{"release " + release, "git archive " + release},
	} {
		c, err := l.copyCheckout(from[0], from[1])
		if err != nil {
			return nil, err
		}
		r.sides[i] = c
	}
	for i, c := range r.sides {
		var err error
		if r.build[i], err = c.time(l.ctx, 0, "", "make", "build"); err != nil {
			return nil, err
		}
		if r.regress[i], err = c.regress(l.ctx); err != nil {
			return nil, err
		}
	}
	l.rivals = r
	return r, nil
}

func (c *checkout) regress(ctx context.Context) (float64, error) {
	return c.time(ctx, 0, "PASSED", "make", "regress", "ARGS=--seed 7")
}

func (c *checkout) gate(ctx context.Context, e edit, status int, prints string) (seconds float64, err error) {
	err = c.edited(e, func() (err error) {
		seconds, err = c.time(ctx, status, prints, "bin/toroid", "gate", "--base", "HEAD")
		return err
	})
	return seconds, err
}

// againstRelease measures each side in turn.
func againstRelease(measure func(l *lab, r *rivalry, side int) (float64, error)) func(*lab) (measurement, error) {
	return func(l *lab) (measurement, error) {
		r, err := l.rivalry()
		var seconds [2]float64
		for side := 0; side < len(seconds) && err == nil; side++ {
			seconds[side], err = measure(l, r, side)
		}
		return ratioOf(seconds[0], seconds[1]), err
	}
}

func ratioOf(ours, theirs float64) measurement {
	return measurement{ours: duration(ours), theirs: duration(theirs), figure: ours / theirs}
}

func coldRegress(_ *lab, r *rivalry, side int) (float64, error) {
	return r.build[side] + r.regress[side], nil
}

func firstRegress(_ *lab, r *rivalry, side int) (float64, error) { return r.regress[side], nil }

func warmRegress(l *lab, r *rivalry, side int) (float64, error) { return r.sides[side].regress(l.ctx) }

func passingGate(l *lab, r *rivalry, side int) (float64, error) {
	return r.sides[side].gate(l.ctx, harmlessEdit, 0, "gate PASSED")
}

// rejectingGate interrupts the release once it has taken patience times as long as the work tree. The figure is then a bound.
func rejectingGate(l *lab) (measurement, error) {
	const patience = 25
	r, err := l.rivalry()
	if err != nil {
		return measurement{}, err
	}
	ours, err := r.sides[0].gate(l.ctx, wrongModulus, 1, "gate FAILED")
	if err != nil {
		return measurement{}, err
	}
	limit := patience * ours
	ctx, cancel := context.WithTimeout(l.ctx, time.Duration(limit*float64(time.Second)))
	defer cancel()
	theirs, err := r.sides[1].gate(ctx, wrongModulus, 1, "gate FAILED")
	if !errors.Is(err, context.DeadlineExceeded) {
		return ratioOf(ours, theirs), err
	}
	m := ratioOf(ours, limit)
	m.theirs = "interrupted after " + m.theirs
	return m, nil
}
