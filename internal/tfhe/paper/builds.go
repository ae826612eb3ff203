package paper

// A Build is a row of the paper's tables of its own design.
type Build struct {
	Unit, Set string
	Lanes     int
	// MHz is the clock rate that Vivado closed, and PerSecond the transforms or bootstraps at that rate.
	MHz, PerSecond float64
	// Latency is in microseconds, for one transform or one batch.
	Latency float64
	Batch   int
	// KeyGBs is in gigabytes of the bootstrapping key a second, and InstructionMbs in megabits. They are 0 if not given.
	KeyGBs, InstructionMbs float64
}

// Builds are all those rows. The paper states only the batch of 9. The others are its latency times its rate.
var Builds = []Build{
	{Unit: "ntt", Set: "paper", Lanes: 2, MHz: 600, PerSecond: 1_172_000, Latency: 700.0 / 600},
	{Unit: "pbs", Set: "paper", Lanes: 2, MHz: 575, PerSecond: 1_123, Latency: 2_670, Batch: 3},
	{Unit: "pbs", Set: "paper", Lanes: 4, MHz: 525, PerSecond: 2_050, Latency: 1_950, Batch: 4},
	{Unit: "pbs", Set: "paper", Lanes: 8, MHz: 450, PerSecond: 3_516, Latency: 1_420, Batch: 5},
	{Unit: "pbs", Set: "paper", Lanes: 16, MHz: 400, PerSecond: 6_250, Latency: 960, Batch: 6},
	{Unit: "pbs", Set: "paper", Lanes: 32, MHz: 325, PerSecond: 10_156, Latency: 880, Batch: 9, KeyGBs: 93, InstructionMbs: 3},
	{Unit: "pbs", Set: "large", Lanes: 8, MHz: 400, PerSecond: 122, Latency: 25_000, Batch: 3},
}
