package tb

// Noise compares the errors of a design's outputs with a prediction. It goes
// into results.json as it is, and index.html plots it. Package scoreboards/noise
// makes these, in fractions of the modulus.
type Noise struct {
	Name   string `json:"name"`
	Passed bool   `json:"passed"`
	// Samples is the number of errors. They are correlated, and tell as much of
	// the variance as Independent uncorrelated ones would.
	Samples     int `json:"samples"`
	Independent int `json:"independent"`

	// Mean passes within ±MeanLimit.
	Mean      float64 `json:"mean"`
	MeanLimit float64 `json:"mean_limit"`
	// Sigma, the standard deviation, passes from SigmaLow to SigmaHigh.
	Sigma          float64 `json:"sigma"`
	PredictedSigma float64 `json:"predicted_sigma"`
	SigmaLow       float64 `json:"sigma_low"`
	SigmaHigh      float64 `json:"sigma_high"`
	// Largest is the greatest magnitude of an error.
	Largest float64 `json:"largest"`

	// The base-2 logarithms of the probability of a wrong result, with the
	// measured noise and with the predicted.
	Log2Failure          float64 `json:"log2_failure"`
	PredictedLog2Failure float64 `json:"predicted_log2_failure"`

	// Histogram counts the errors in equal bins, from −Span to Span times each
	// one's predicted standard deviation. The end bins take all beyond.
	Span      float64 `json:"span"`
	Histogram []int   `json:"histogram"`
}

// RecordNoise adds a measurement of noise to the test's result.
func (s *Sim) RecordNoise(n Noise) { s.result.Noise = append(s.result.Noise, n) }
