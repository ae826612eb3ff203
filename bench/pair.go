package main

import (
	"errors"
	"math"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/toroid-hdl/toroid/bench/internal/side"
	"github.com/toroid-hdl/toroid/bench/internal/workload"
	"github.com/toroid-hdl/toroid/vpi"
)

const (
	// A turn lasts about turnTime, or one pass if that is longer.
	turnTime = 200 * time.Millisecond
	// A pair takes mostTurns each, or stops after fewestTurns if pairTime has passed.
	fewestTurns, mostTurns = 5, 15
	pairTime               = 20 * time.Second
)

func againstCocotb(w *workload.Workload, simulator vpi.Simulator, copies int) func(*lab) (measurement, error) {
	return func(l *lab) (measurement, error) {
		cocotb, err := l.current.Cocotb(l.ctx, w, simulator)
		if err != nil {
			return measurement{}, err
		}
		ours, theirs, err := l.pair(&l.current, cocotb, w, simulator, copies)
		return measurement{duration(ours), duration(theirs), theirs / ours}, err
	}
}

// onThePlainPath measures a row with Toroid's shortcuts turned off.
func onThePlainPath(measure func(*lab) (measurement, error)) func(*lab) (measurement, error) {
	return func(l *lab) (measurement, error) {
		plain := *l
		plain.installed.Plain, plain.current.Plain = true, true
		return measure(&plain)
	}
}

func againstBare(w *workload.Workload, simulator vpi.Simulator) func(*lab) (measurement, error) {
	return func(l *lab) (measurement, error) {
		bare, err := l.installed.Bare(l.ctx, w, simulator)
		if err != nil {
			return measurement{}, err
		}
		ours, theirs, err := l.pair(&l.installed, bare, w, simulator, 1)
		return measurement{duration(ours), duration(theirs), ours / theirs}, err
	}
}

// pair runs Toroid and a peer in turns, so that both meet the same noise, and
// returns the median seconds per cycle of each.
func (l *lab) pair(tools *side.Tools, peer side.Program, w *workload.Workload, simulator vpi.Simulator, copies int) (ours, theirs float64, err error) {
	toroid, err := tools.Toroid(w, simulator)
	if err != nil {
		return 0, 0, err
	}
	var teams [2]team
	for i, program := range []side.Program{toroid, peer} {
		if err := l.proveChecks(program, w); err != nil {
			return 0, 0, err
		}
		defer teams[i].stop()
		if err := teams[i].start(l, program, w, simulator, copies); err != nil {
			return 0, 0, err
		}
	}
	var costs [2][]float64
	for turn, start := 0, time.Now(); turn < fewestTurns || turn < mostTurns && time.Since(start) < pairTime; turn++ {
		for i := range teams {
			took, cycles, err := teams[i].run()
			if err != nil {
				return 0, 0, err
			}
			costs[i] = append(costs[i], took.Seconds()/float64(cycles))
		}
	}
	return median(costs[0]), median(costs[1]), nil
}

// A team is copies of one side, which run at once.
type team struct {
	processes []*side.Process
	passes    int // in a turn
	// onWallClock is set for Icarus, where Toroid is two processes that wait for each other.
	onWallClock bool
}

// start also warms the processes up, and finds how many passes fill a turn.
func (t *team) start(l *lab, p side.Program, w *workload.Workload, simulator vpi.Simulator, copies int) error {
	t.onWallClock = simulator == vpi.Icarus
	err := onTwoCores(func() error {
		for range copies {
			process, err := l.start(p, w, false)
			if err != nil {
				return err
			}
			t.processes = append(t.processes, process)
		}
		return nil
	})
	if err != nil {
		return err
	}
	if _, _, err := t.run(); err != nil { // No passes, so this waits only for the start-up.
		return err
	}
	for t.passes = 1; ; t.passes *= 4 {
		took, cycles, err := t.run()
		if err != nil {
			return err
		}
		if cycles == 0 {
			return errors.New("a pass made no cycles")
		}
		if took > turnTime/4 {
			t.passes = int(math.Ceil(float64(t.passes) * float64(turnTime) / float64(took)))
			return nil
		}
	}
}

// run returns how long a turn takes, and the cycles of all the processes together.
func (t *team) run() (took time.Duration, cycles uint64, err error) {
	samples := make([]side.Sample, len(t.processes))
	var all errgroup.Group
	start := time.Now()
	for i, process := range t.processes {
		all.Go(func() (err error) {
			samples[i], err = process.Run(t.passes)
			return err
		})
	}
	err = all.Wait()
	wall := time.Since(start)
	for _, s := range samples {
		took, cycles = took+s.CPU, cycles+s.Cycles
	}
	if t.onWallClock {
		took = wall
	}
	return took, cycles, err
}

func (t *team) stop() {
	for _, process := range t.processes {
		process.Stop()
	}
}
