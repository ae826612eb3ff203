package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

// A measurement is two sides, and the figure that a target is set for.
type measurement struct {
	ours, theirs string
	figure       float64
	// runs has the figure of each independent run, if figure is their median.
	runs []float64
}

// A target bounds a figure. The zero target is none.
type target struct {
	text, unit string
	met        func(figure float64) bool
}

func atLeast(ratio float64) target {
	return target{fmt.Sprintf("at least %v×", ratio), "×", func(x float64) bool { return x >= ratio }}
}

func atMost(ratio float64) target {
	return target{fmt.Sprintf("at most %v×", ratio), "×", func(x float64) bool { return x <= ratio }}
}

func under(limit float64, unit string) target {
	return target{fmt.Sprintf("under %v%s", limit, unit), unit, func(x float64) bool { return x < limit }}
}

func none() target { return target{"0", "", func(x float64) bool { return x == 0 }} }

type result struct {
	row
	measurement
}

func (r result) cells() []string {
	spread := ""
	if len(r.runs) > 0 {
		spread = fmt.Sprintf("%s to %s in %d runs", figure(slices.Min(r.runs)), figure(slices.Max(r.runs)), len(r.runs))
	}
	if r.target.met == nil {
		return []string{r.name, r.ours, r.theirs, figure(r.figure) + "×", spread, "", ""}
	}
	verdict := "NO"
	if r.target.met(r.figure) {
		verdict = "yes"
	}
	return []string{r.name, r.ours, r.theirs, figure(r.figure) + r.target.unit, spread, r.target.text, verdict}
}

// table returns Markdown whose columns line up, so that it reads as plain text too.
func table(results []result) string {
	lines := [][]string{{"Measure", "Toroid", "Beside it", "Result", "Range", "Target", "Met"}, make([]string, 7)}
	for _, r := range results {
		lines = append(lines, r.cells())
	}
	widths := make([]int, len(lines[0]))
	for _, line := range lines {
		for i, cell := range line {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	for i, width := range widths {
		lines[1][i] = strings.Repeat("-", width)
	}
	var text strings.Builder
	for _, line := range lines {
		for i, cell := range line {
			fmt.Fprintf(&text, "| %-*s ", widths[i], cell)
		}
		text.WriteString("|\n")
	}
	return text.String()
}

// figure gives at least three significant digits, and no exponent.
func figure(x float64) string {
	if x <= 0 {
		return fmt.Sprint(x)
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x)))), 64)
}

func duration(seconds float64) string {
	for _, unit := range []struct {
		size time.Duration
		name string
	}{{time.Second, " s"}, {time.Millisecond, " ms"}, {time.Microsecond, " µs"}} {
		if seconds >= unit.size.Seconds() {
			return figure(seconds/unit.size.Seconds()) + unit.name
		}
	}
	return figure(seconds*1e9) + " ns"
}
