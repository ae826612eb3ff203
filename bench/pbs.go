package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/toroid-hdl/toroid/bench/internal/side"
	"github.com/toroid-hdl/toroid/bench/internal/workload"
	"github.com/toroid-hdl/toroid/vpi"
)

// pbsAgainstBare has each side run one batch, in turns. That is too slow to do
// twice, so the batch that is timed is also the spoiled one: both sides must accept
// every output but the last, and reject that.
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
	var processes [2]*side.Process
	for i, program := range programs {
		if processes[i], err = l.start(program, w, true); err != nil {
			return measurement{}, err
		}
		defer processes[i].Stop()
		if _, err := processes[i].Run(0); err != nil {
			return measurement{}, err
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
				return measurement{}, err
			}
			if cycles[i] > 2*perPBS*float64(batch) {
				return measurement{}, errors.New("a side did not reject the spoiled output, so its time means nothing")
			}
		}
	}
	ours, theirs := seconds[0]/cycles[0]*perPBS, seconds[1]/cycles[1]*perPBS
	return measurement{duration(ours), duration(theirs), ours / theirs}, nil
}
