// Package paper holds the figures of "Towards a Functionally Complete and Parameterizable TFHE Processor", whose
// design the built-in RTL follows. It is data alone, so that the gate can import it and link no TFHE code.
package paper

import "github.com/toroid-hdl/toroid/internal/run/report"

// Cycles are the paper's cycle counts, by the metrics of the built-in suites.
var Cycles = report.Published{
	Source: "The paper",
	Suites: "github.com/toroid-hdl/toroid/regress/",
	Figures: []report.Figure{
		bootstrap(2, 512_000), bootstrap(4, 256_000), bootstrap(8, 128_000), bootstrap(16, 64_000), bootstrap(32, 32_000),
		{Unit: "ntt", Params: "paper", Lanes: 2, Metric: "interval", What: "cycles per polynomial", Value: 512},
		{Unit: "ntt", Params: "paper", Lanes: 2, Metric: "latency", What: "latency", Value: 700},
		{Unit: "modred", Metric: "latency", What: "latency", Value: 3},
		{Unit: "modadd", Metric: "latency", What: "latency", Value: 3},
	},
}

func bootstrap(lanes int, cycles float64) report.Figure {
	return report.Figure{Unit: "pbs", Params: "paper", Lanes: lanes, Metric: "cycles_per_pbs", What: "cycles per PBS", Value: cycles}
}
