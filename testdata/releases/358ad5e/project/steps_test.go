package counter_tb

import (
	_ "embed"
	"math"
	"math/big"
	"reflect"
	"testing"

	"github.com/leanovate/gopter/gen"

	"github.com/toroid-hdl/toroid/coverage"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/tbtest"
	"github.com/toroid-hdl/toroid/vpi"
)

//go:embed plan.toml
var plan string

func init() { coverage.AddPlan("plan.toml", plan) }

func design() tb.Design {
	d := CounterDesign()
	d.Dir = tbtest.RTL(d.Dir)
	return d
}

// count resets the counter, and checks it after some steps.
func count(s *tb.Sim, steps int) {
	dut := BindCounter(s)
	s.StartClock(dut.ClkI, 10*tb.NS)
	dut.TestI.Set(0)
	dut.EnableI.Set(0)
	dut.RstNi.Set(0)
	s.Wait(dut.ClkI.Cycles(2))
	dut.RstNi.Set(1)
	dut.EnableI.Set(1)
	s.Wait(dut.ClkI.Cycles(steps))
	dut.EnableI.Set(0)
	s.Wait(dut.ClkI.Cycles(2))
	if got := dut.CountO.Uint(); got != uint64(steps%256) {
		s.Failf("wrong count\nwant %d\ngot  %d", steps%256, got)
	}
	s.Checked(1)
}

func TestWraps(t *testing.T) {
	tbtest.Run(t, design(), func(_ *testing.T, s *tb.Sim) {
		count(s, 259)
		s.Cover("counter").Point("steps", coverage.Range("many", 256, 999).AtLeast(2), coverage.Value("none", 0)).Sample(259)
		s.Metric("steps", 259)
		s.RecordNoise(tb.Noise{
			Name: "made up", Passed: true, Samples: 4, Independent: 3, Mean: 0.5, MeanLimit: 1, Sigma: 2, PredictedSigma: 2.5,
			SigmaLow: 1.5, SigmaHigh: 3, Largest: 4.5, Log2Failure: -50, PredictedLog2Failure: -45, Span: 5, Histogram: []int{1, 2, 1},
		})
	}, tbtest.Params("byte"), tbtest.Lanes(1))
}

// A burst has a field of each form that a saved case can hold.
type burst struct {
	steps   uint8
	Word    uint64
	Signed  [2]int64
	Sparse  []uint32
	Real    []float64
	Complex complex128
	Text    []string
	Big     *big.Int
	Table   map[string]bool
	Any     []any
	Next    *burst
}

func burstOf(steps uint8) burst {
	sparse := make([]uint32, 64)
	sparse[5] = 1
	return burst{
		steps, math.MaxUint64, [2]int64{math.MinInt64, 7}, sparse, []float64{0.1, math.Inf(-1)}, 1 - 2i, []string{"<é>\n", "\xff"},
		new(big.Int).Lsh(big.NewInt(-3), 100), map[string]bool{"a": true}, []any{uint8(1), "x", nil}, &burst{Word: 2},
	}
}

func TestBursts(t *testing.T) {
	tbtest.Property(t, design(), gen.UInt8Range(3, 9).Map(burstOf), func(s *tb.Sim, b burst) {
		if !reflect.DeepEqual(b, burstOf(b.steps)) {
			s.Failf("the burst is not whole: %+v", b)
		}
		s.Metric("steps", float64(b.steps))
		count(s, int(b.steps))
	}, tbtest.On(vpi.Icarus), tbtest.Trials(2))
}
