package stream

import (
	"fmt"
	"math/rand/v2"
)

// Pace is asked once a cycle whether to go on, or else to pause: to leave a gap
// in a driver, or to apply backpressure in a sink. It may not wait. A nil Pace
// never pauses.
type Pace func() bool

func (p Pace) goes() bool { return p == nil || p() }

// Random pauses in each cycle with the given probability, from 0 to 1.
func Random(r *rand.Rand, pause float64) Pace {
	if !(pause >= 0 && pause <= 1) {
		panic(fmt.Sprintf("stream.Random: %v is not a probability", pause))
	}
	return func() bool { return r.Float64() >= pause }
}

// Bursts alternates runs of 1 to maxRun cycles with pauses of 0 to maxPause.
// Long pauses fill buffers that [Random] seldom would.
func Bursts(r *rand.Rand, maxRun, maxPause int) Pace {
	if maxRun < 1 || maxPause < 0 {
		panic(fmt.Sprintf("stream.Bursts: runs of up to %d cycles, with pauses of up to %d", maxRun, maxPause))
	}
	var run, pause int
	return func() bool {
		if run == 0 && pause == 0 {
			run, pause = 1+r.IntN(maxRun), r.IntN(maxPause+1)
		}
		if run == 0 {
			pause--
			return false
		}
		run--
		return true
	}
}
