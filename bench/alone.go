package main

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/toroid-hdl/toroid/bench/internal/side"
	"github.com/toroid-hdl/toroid/bench/internal/workload"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

// The rows that measure Toroid alone, on Verilator.

// repeats is how many measurements a median is taken of.
const repeats = 5

// warm returns a Toroid that has started up and made a turn.
func (l *lab) warm(w *workload.Workload) (*team, error) {
	program, err := l.installed.Toroid(w, vpi.Verilator)
	t := &team{}
	if err == nil {
		err = t.start(l, program, w, vpi.Verilator, 1)
	}
	return t, err
}

func allocations(w *workload.Workload) func(*lab) (measurement, error) {
	return func(l *lab) (measurement, error) {
		t, err := l.warm(w)
		defer t.stop()
		if err != nil {
			return measurement{}, err
		}
		// The median, since Go's runtime and the watchdog allocate every few seconds.
		samples := make([]side.Sample, repeats)
		for i := range samples {
			if samples[i], err = t.processes[0].Run(t.passes); err != nil {
				return measurement{}, err
			}
		}
		slices.SortFunc(samples, func(a, b side.Sample) int { return cmp.Compare(a.Allocations, b.Allocations) })
		s := samples[len(samples)/2]
		text := fmt.Sprintf("%d in %s M cycles", s.Allocations, figure(float64(s.Cycles)/1e6))
		return measurement{ours: text, figure: float64(s.Allocations) / float64(s.Cycles)}, nil
	}
}

// growth holds the medians of a short run, and of one ten times as long.
type growth struct{ seconds, bytes [2]float64 }

func tenfold(w *workload.Workload, memory bool) func(*lab) (measurement, error) {
	return func(l *lab) (measurement, error) {
		g, err := l.grow(w)
		switch {
		case err != nil:
			return measurement{}, err
		case memory:
			return measurement{ours: figure(g.bytes[1]/1e6) + " MB", theirs: figure(g.bytes[0]/1e6) + " MB", figure: g.bytes[1] / g.bytes[0]}, nil
		}
		return measurement{ours: duration(g.seconds[1]), theirs: duration(g.seconds[0]), figure: g.seconds[1] / g.seconds[0]}, nil
	}
}

// grow makes each run in a process of its own, so that none inherits another's heap.
func (l *lab) grow(w *workload.Workload) (*growth, error) {
	if g := l.growths[w]; g != nil {
		return g, nil
	}
	t, err := l.warm(w)
	t.stop()
	if err != nil {
		return nil, err
	}
	var seconds, bytes [2][]float64
	for range repeats {
		var sums [2]float64
		// The long run stands amid ten short ones, so that both meet as much of the machine's noise.
		for _, long := range []int{0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0} {
			s, peak, err := l.runAfresh(w, t.passes*(1+9*long))
			if err != nil {
				return nil, err
			}
			sums[long], bytes[long] = sums[long]+s.CPU.Seconds(), append(bytes[long], float64(peak))
		}
		seconds[0], seconds[1] = append(seconds[0], sums[0]/10), append(seconds[1], sums[1])
	}
	l.growths[w] = &growth{[2]float64{median(seconds[0]), median(seconds[1])}, [2]float64{median(bytes[0]), median(bytes[1])}}
	return l.growths[w], nil
}

func (l *lab) runAfresh(w *workload.Workload, passes int) (s side.Sample, peakBytes uint64, err error) {
	program, err := l.installed.Toroid(w, vpi.Verilator)
	if err != nil {
		return s, 0, err
	}
	process, err := l.start(program, w, false)
	if err != nil {
		return s, 0, err
	}
	defer process.Stop()
	if _, err = process.Run(0); err == nil {
		s, err = process.Run(passes)
	}
	if err == nil {
		peakBytes, err = process.PeakBytes()
	}
	return s, peakBytes, err
}

// freshSimulation times all of tb.Run: hashing the sources, opening, a reset and closing.
func freshSimulation(l *lab) (measurement, error) {
	design, err := workload.Unit("modmul", nil)
	var seconds []float64
	for i := 0; i < 1001 && err == nil; i++ {
		start := time.Now()
		_, err = tb.Run(l.ctx, design, tb.Config{}, func(s *tb.Sim) { workload.PowerUp(s).ApplyReset(1) })
		seconds = append(seconds, time.Since(start).Seconds())
	}
	if err != nil {
		return measurement{}, err
	}
	return measurement{ours: duration(median(seconds)), figure: 1000 * median(seconds)}, nil
}
