package runner

import (
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/vpi"
)

// starts hands out named tasks to jobs that take each one's cost to run it. It returns their order, and when each job ends.
func starts(ranks map[string]rank, jobs int) (order []string, ends []int) {
	var tasks []task
	for name, k := range ranks {
		tasks = append(tasks, task{k, func() { order = append(order, name) }})
	}
	q, ends := newQueue(tasks, jobs), make([]int, jobs)
	for {
		job := slices.Index(ends, slices.Min(ends))
		t, ok := q.next(job)
		if !ok {
			return order, ends
		}
		t.run()
		ends[job] += t.cost
	}
}

func TestWhatIsLikelyToFailSoonestStartsFirst(t *testing.T) {
	second := rankOf(1, 1, 0, vpi.Icarus, true)
	second.round = 1
	ranks := map[string]rank{
		"edited":          rankOf(50, 1, 0, vpi.Icarus, true),
		"leaf":            rankOf(10, 1, 0, vpi.Icarus, false),
		"middle":          rankOf(20, 1, 0, vpi.Icarus, false),
		"leaf/verilator":  rankOf(10, 1, 0, vpi.Verilator, false),
		"top":             rankOf(100, 1, 0, vpi.Icarus, false),
		"top/long":        rankOf(100, 1, 1, vpi.Verilator, false),
		"top/verilator":   rankOf(100, 1, 0, vpi.Verilator, false),
		"a second worker": second,
	}
	order, _ := starts(ranks, 1)
	if got, want := strings.Join(order, ", "), "edited, leaf, middle, leaf/verilator, top, top/long, top/verilator, a second worker"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if order, _ := starts(ranks, 2); !slices.Equal(order[:3], []string{"edited", "top/long", "leaf"}) {
		t.Errorf("two jobs started %q", order)
	}
}

func TestNoJobIsLeftAloneAtTheEnd(t *testing.T) {
	ranks := map[string]rank{"top": rankOf(400, 20, 0, vpi.Verilator, false)}
	for size := 1; size <= 200; size++ {
		ranks[strings.Repeat("x", size)] = rankOf(size, 3, 0, vpi.Icarus, false)
	}
	for jobs := 2; jobs <= 4; jobs++ {
		order, ends := starts(ranks, jobs)
		if idle := slices.Max(ends) - slices.Min(ends); order[0] != "x" || idle > slices.Max(ends)/20 {
			t.Errorf("%d jobs began with %q, and ended at %v", jobs, order[0], ends)
		}
	}
}
