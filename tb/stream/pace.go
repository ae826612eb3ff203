package stream

import (
	"fmt"
	"math/rand/v2"

	"github.com/toroid-hdl/toroid/tb/internal/handshake"
)

// Pace is asked once a cycle whether to go on, or else to pause: to leave a gap
// in a driver, or to apply backpressure in a sink. It may not wait. A nil Pace
// never pauses.
type Pace func() bool

func (p Pace) goes() bool { return p == nil || p() }

// Random pauses in each cycle with the given probability, from 0 to 1.
//
// As backpressure, it also makes ready wait for valid before about half of the
// items, unless the probability is 0. See [AfterValid].
func Random(r *rand.Rand, pause float64) Pace {
	if !(pause >= 0 && pause <= 1) {
		panic(fmt.Sprintf("stream.Random: %v is not a probability", pause))
	}
	random := &handshake.Random{Source: r, Pause: pause}
	if pause == 0 {
		return func() bool { return random.Goes() }
	}
	return random.Goes
}

// Bursts alternates runs of 1 to maxRun cycles with pauses of 0 to maxPause.
// Long pauses fill buffers that [Random] seldom would. Like Random, it
// sometimes makes ready wait for valid, unless maxPause is 0.
func Bursts(r *rand.Rand, maxRun, maxPause int) Pace {
	if maxRun < 1 || maxPause < 0 {
		panic(fmt.Sprintf("stream.Bursts: runs of up to %d cycles, with pauses of up to %d", maxRun, maxPause))
	}
	bursts := &handshake.Bursts{Source: r, MaxRun: maxRun, MaxPause: maxPause}
	if maxPause == 0 {
		return func() bool { return bursts.Goes() }
	}
	return bursts.Goes
}

// AfterValid is the most hostile backpressure that is legal: before every item,
// ready stays low until valid has been seen, and then follows pace, which may be
// nil. An AXI memory also waits for both a write's address and its data. A design
// whose valid waits for ready hangs, and the test's failure says so.
//
// In a driver it is just pace. So it is if a function of your own wraps it.
func AfterValid(pace Pace) Pace { return (&handshake.AfterValid{Pace: pace}).Goes }
