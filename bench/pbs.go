package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/toroid-hdl/toroid/bench/internal/side"
	"github.com/toroid-hdl/toroid/bench/internal/workload"
	"github.com/toroid-hdl/toroid/vpi"
)

// pbsRuns is fewer than pairRuns, since each takes a whole batch.
const pbsRuns = 3

func pbsAgainstBare(l *lab) (measurement, error) {
	w := workload.PBS
	batch, err := workload.FullBatch(l.ctx)
	if err != nil {
		return measurement{}, err
	}
	var programs [2]side.Program
	if programs[0], err = l.installed.Toroid(w, vpi.Verilator); err != nil {
		return measurement{}, err
	}
	if programs[1], err = l.installed.Bare(l.ctx, w, vpi.Verilator); err != nil {
		return measurement{}, err
	}
	return overRuns(pbsRuns, times.timesAsLong, func() (times, error) { return l.runBatch(programs, batch) })
}

// runBatch has each side run one batch, in turns. A batch is slow, so the one that is timed
// is also the spoiled one: both sides must accept every output but the last, and reject that.
func (l *lab) runBatch(programs [2]side.Program, batch int) (_ times, err error) {
	var processes [2]*side.Process
	for i, program := range programs {
		if processes[i], err = l.start(program, workload.PBS, true); err != nil {
			return times{}, err
		}
		defer processes[i].Stop()
		if _, err := processes[i].Run(0); err != nil {
			return times{}, err
		}
	}
	var seconds, cycles [2]float64
	var ended [2]bool
	perPBS, last := float64(workload.CyclesPerPBS()), fmt.Sprintf("output %d,", batch-1)
	for !ended[0] || !ended[1] {
		for i, process := range processes {
			if ended[i] {
				continue
			}
			s, err := process.Run(2)
			seconds[i], cycles[i] = seconds[i]+s.CPU.Seconds(), cycles[i]+float64(s.Cycles)
			ended[i] = errors.Is(err, side.ErrWrongOutput) && strings.Contains(err.Error(), last)
			if err != nil && !ended[i] {
				return times{}, err
			}
			if cycles[i] > 2*perPBS*float64(batch) {
				return times{}, errors.New("a side did not reject the spoiled output, so its time means nothing")
			}
		}
	}
	return times{seconds[0] / cycles[0] * perPBS, seconds[1] / cycles[1] * perPBS}, nil
}
