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
	turnTime = 150 * time.Millisecond
	// A ratio is the median of pairRuns runs, each with fresh processes that take turnsInRun turns.
	pairRuns, turnsInRun = 5, 3
)

func againstCocotb(w *workload.Workload, simulator vpi.Simulator, copies int) func(*lab) (measurement, error) {
	return func(l *lab) (measurement, error) {
		cocotb, err := l.current.Cocotb(l.ctx, w, simulator)
		if err != nil {
			return measurement{}, err
		}
		return l.pair(&l.current, cocotb, w, simulator, copies, times.timesAsFast)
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
		return l.pair(&l.installed, bare, w, simulator, 1, times.timesAsLong)
	}
}

// pair compares Toroid's seconds per cycle with a peer's. In each run the two take turns, so that both meet the same noise.
func (l *lab) pair(tools *side.Tools, peer side.Program, w *workload.Workload, simulator vpi.Simulator, copies int, ratio func(times) float64) (measurement, error) {
	toroid, err := tools.Toroid(w, simulator)
	if err != nil {
		return measurement{}, err
	}
	programs := []side.Program{toroid, peer}
	for _, program := range programs {
		if err := l.proveChecks(program, w); err != nil {
			return measurement{}, err
		}
	}
	var teams [2]team
	return overRuns(pairRuns, ratio, func() (times, error) {
		for i, program := range programs {
			defer teams[i].stop()
			if err := teams[i].start(l, program, w, simulator, copies); err != nil {
				return times{}, err
			}
		}
		var costs [2][]float64
		for range turnsInRun {
			for i := range teams {
				took, cycles, err := teams[i].run(teams[i].passes)
				if err != nil {
					return times{}, err
				}
				costs[i] = append(costs[i], took.Seconds()/float64(cycles))
			}
		}
		return times{median(costs[0]), median(costs[1])}, nil
	})
}

// A team is copies of one side, which run at once.
type team struct {
	processes []*side.Process
	passes    int // in a turn
	// onWallClock is set for Icarus, where Toroid is two processes that wait for each other.
	onWallClock bool
}

// start also warms the processes up. The first start finds how many passes fill a turn.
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
	if _, _, err := t.run((t.passes + 3) / 4); err != nil || t.passes > 0 { // With no passes, this waits only for the start-up.
		return err
	}
	for t.passes = 1; ; t.passes *= 4 {
		took, cycles, err := t.run(t.passes)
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

// run returns how long the passes take, and the cycles of all the processes together.
func (t *team) run(passes int) (took time.Duration, cycles uint64, err error) {
	samples := make([]side.Sample, len(t.processes))
	var all errgroup.Group
	start := time.Now()
	for i, process := range t.processes {
		all.Go(func() (err error) {
			samples[i], err = process.Run(passes)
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
	t.processes = nil
}
