package tb

import (
	"fmt"
	"math"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sys/thousands"
)

// Time is a simulated time or duration, of up to two and a half hours. Give it a
// unit, as in 10*tb.NS.
type Time int64

// The units.
const (
	FS Time = 1
	PS      = 1000 * FS
	NS      = 1000 * PS
	US      = 1000 * NS
	MS      = 1000 * US
	S       = 1000 * MS
)

// String gives the time exactly, in nanoseconds unless it is less than one.
func (t Time) String() string {
	switch {
	case t < 0 && t != math.MinInt64:
		return "-" + (-t).String()
	case t > 0 && t < NS && t%PS == 0:
		return fmt.Sprintf("%d ps", t/PS)
	case t < NS && t != 0:
		return fmt.Sprintf("%d fs", t)
	}
	fraction := strings.TrimRight(fmt.Sprintf(".%06d", t%NS), "0")
	return thousands.Format(uint64(t/NS)) + strings.TrimSuffix(fraction, ".") + " ns"
}

// ticks converts a duration to the simulator's units. It never rounds.
func (s *Sim) ticks(d Time, what string) uint64 {
	if d < 0 {
		s.Failf("%s is negative: %v", what, d)
	}
	if d%s.tick != 0 {
		s.Failf("%s, %v, is not a multiple of the design's time precision, %v: "+
			"give it a unit such as tb.NS, or the design a finer timescale", what, d, s.tick)
	}
	return uint64(d / s.tick)
}
