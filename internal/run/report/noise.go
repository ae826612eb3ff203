package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/tb"
)

const (
	maxNoisePlots = 48

	// The plot's area, in the units of the template's viewBox.
	plotWidth, plotHeight = 480.0, 150.0
	curvePoints           = 120
)

// A noisePlot is a scoreboard's histogram, with the Gaussian that was predicted.
type noisePlot struct {
	tb.Noise
	Spec        string
	Bars, Curve string // SVG paths; empty if the record has no histogram
	Ticks       []noiseTick
}

type noiseTick struct {
	X    float64
	Text string
}

// Ratio is the measured σ over the predicted.
func (p noisePlot) Ratio() float64 { return p.Sigma / p.PredictedSigma }

// plotNoise returns the plots, failed ones first, and the number that it left out.
func plotNoise(specs []results.Spec) (plots []noisePlot, more int) {
	for _, s := range specs {
		for _, n := range s.Noise {
			plots = append(plots, noisePlot{Noise: n, Spec: s.Title()})
		}
	}
	rank := map[bool]int{true: 1}
	slices.SortStableFunc(plots, func(a, b noisePlot) int { return cmp.Compare(rank[a.Passed], rank[b.Passed]) })
	more = max(len(plots)-maxNoisePlots, 0)
	plots = plots[:len(plots)-more]
	for i := range plots {
		plots[i].draw()
	}
	return plots, more
}

// draw puts the bars and the curve on one scale, so that their areas are equal.
func (p *noisePlot) draw() {
	var total float64
	for _, count := range p.Histogram {
		total += float64(max(count, 0))
	}
	if total == 0 || !(p.Span > 0) {
		return
	}
	bins := float64(len(p.Histogram))
	predicted := func(z float64) float64 { return total * 2 * p.Span / bins * math.Exp(-z*z/2) / math.Sqrt(2*math.Pi) }
	top := max(predicted(0), float64(slices.Max(p.Histogram)))

	var bars, curve strings.Builder
	for i, count := range p.Histogram {
		if count > 0 {
			height := max(plotHeight*float64(count)/top, 1) // a lone outlier must show
			fmt.Fprintf(&bars, "M%.1f %gv%.1fh%.1fV%[2]gz", plotWidth*float64(i)/bins, plotHeight, -height, plotWidth/bins)
		}
	}
	for i := range curvePoints + 1 {
		along := float64(i) / curvePoints
		fmt.Fprintf(&curve, " %.1f %.1f", plotWidth*along, plotHeight*(1-predicted((2*along-1)*p.Span)/top))
	}
	p.Bars, p.Curve = bars.String(), "M"+curve.String()
	for i := range 7 {
		p.Ticks = append(p.Ticks, noiseTick{plotWidth * float64(i) / 6, fmt.Sprintf("%.3gσ", p.Span*float64(i-3)/3)})
	}
	p.Ticks[3].Text = "0"
}
