package coverage_test

import (
	"fmt"
	"log"

	"github.com/toroid-hdl/toroid/coverage"
)

// Sample a FIFO's level, and list the bins that no sample fell in. A spec gets its group from tb.Sim.Cover.
func Example() {
	group := coverage.NewGroup("fifo", log.Fatalf)
	level := group.Point("level",
		coverage.Value("empty", 0), coverage.Range("in use", 1, 7), coverage.Value("full", 8), coverage.Transition("drains", 1, 0))
	for _, words := range []uint64{0, 1, 2, 1, 0} {
		level.Sample(words)
	}

	data, err := (&coverage.Record{Groups: []*coverage.Group{group}}).Data()
	if err != nil {
		log.Fatal(err)
	}
	report := data.Report()
	fmt.Println(report.Tally(coverage.Function))
	for _, hole := range report.Holes() {
		fmt.Println(hole)
	}
	// Output:
	// 75.0% (3 of 4)
	// the bin fifo/level/full was not hit
}
