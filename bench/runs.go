package main

// times are the seconds that each side took in one run.
type times struct{ ours, theirs float64 }

func (t times) timesAsFast() float64 { return t.theirs / t.ours }

func (t times) timesAsLong() float64 { return t.ours / t.theirs }

// overRuns makes an odd number of independent runs, and gives the median of their ratios. A ratio is taken
// within its run, where both sides met the same noise. The times shown are those of the median run.
func overRuns(runs int, ratio func(times) float64, run func() (times, error)) (measurement, error) {
	var m measurement
	byRatio := map[float64]times{}
	for range runs {
		t, err := run()
		if err != nil {
			return measurement{}, err
		}
		m.runs, byRatio[ratio(t)] = append(m.runs, ratio(t)), t
	}
	m.figure = median(m.runs)
	m.ours, m.theirs = duration(byRatio[m.figure].ours), duration(byRatio[m.figure].theirs)
	return m, nil
}
