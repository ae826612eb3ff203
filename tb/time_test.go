package tb

import "testing"

func TestTimeString(t *testing.T) {
	for time, want := range map[Time]string{
		0: "0 ns", 7: "7 fs", 1500: "1500 fs", 20 * PS: "20 ps", 4310 * NS: "4,310 ns", 2500 * PS: "2.5 ns",
		100 * NS: "100 ns", S + FS: "1,000,000,000.000001 ns", -3 * NS: "-3 ns",
	} {
		if got := time.String(); got != want {
			t.Errorf("%d: got %q, want %q", int64(time), got, want)
		}
	}
}
