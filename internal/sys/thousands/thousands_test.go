package thousands

import (
	"math"
	"testing"
)

func TestFormat(t *testing.T) {
	for want, number := range map[string]any{
		"0": 0, "999": 999, "1,000": 1000, "-100": -100, "-123,456": int64(-123456), "18,446,744,073,709,551,615": uint64(math.MaxUint64),
		"512,000": 512000.0, "1,234.6": 1234.56, "2,000": 1999.96, "+Inf": math.Inf(1),
	} {
		if got := Format(number); got != want {
			t.Errorf("%v: got %s, want %s", number, got, want)
		}
	}
}
