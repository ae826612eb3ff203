// Package limits checks how the simulated processor is asked to be built and run.
// Each check takes the name under which the user gave the value.
package limits

import (
	"fmt"

	"github.com/toroid-hdl/toroid/refmodel"
)

const (
	maxLanes   = 32
	maxLatency = 10_000
)

// Lanes fails unless the hardware can be built for p with that many lanes.
func Lanes(name string, p refmodel.Params, lanes int) error {
	if most := min(maxLanes, p.Degree()/2); lanes < 2 || lanes > most || lanes&(lanes-1) != 0 {
		return fmt.Errorf("%s is %d, want a power of two from 2 to %d", name, lanes, most)
	}
	return nil
}

// Latency fails unless the memory can have a latency of that many cycles.
func Latency(name string, cycles int) error {
	if cycles < 1 || cycles > maxLatency {
		return fmt.Errorf("%s is %d, want 1 to %d", name, cycles, maxLatency)
	}
	return nil
}
