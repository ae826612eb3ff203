package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/tb"
)

func TestTheBarsAndTheCurveShareAScale(t *testing.T) {
	// With bins of 1σ, 100 errors have a curve that peaks at 39.9 to a bin, and is 5.4 at ±2σ.
	p := noisePlot{Noise: tb.Noise{Span: 2, Histogram: []int{0, 80, 20, 0}}}
	p.draw()
	if want := "M120.0 150v-150.0h120.0V150zM240.0 150v-37.5h120.0V150z"; p.Bars != want {
		t.Errorf("the bars are %q, want %q", p.Bars, want)
	}
	for _, point := range []string{"M 0.0 139.9 ", " 240.0 75.2 ", " 480.0 139.9"} {
		if !strings.Contains(p.Curve, point) {
			t.Errorf("the curve lacks %q: %s", point, p.Curve)
		}
	}
}

func TestAFailedNoisePlotIsNeverLeftOut(t *testing.T) {
	specs := slices.Repeat([]results.Spec{{Noise: []tb.Noise{{Passed: true, Histogram: []int{-1}, Span: 6}, {Passed: true}}}}, maxNoisePlots)
	plots, more := plotNoise(append(specs, results.Spec{Noise: []tb.Noise{{Name: "loud", Histogram: []int{3}}}}))
	if len(plots) != maxNoisePlots || more != maxNoisePlots+1 || plots[0].Name != "loud" {
		t.Errorf("%d plots and %d more, and the first is %+v", len(plots), more, plots[0])
	}
	if i := slices.IndexFunc(plots, func(p noisePlot) bool { return p.Bars != "" }); i >= 0 {
		t.Errorf("a record without a histogram has bars: %+v", plots[i])
	}
}
