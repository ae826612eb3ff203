package probe

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
)

// A tap compares the beats that leave one stage with the model's.
type tap struct {
	unit      string
	firstUnit string // in place of unit in iteration 0, if not empty
	element   string // "coefficient" or "word"
	order     bench.Order
	degree    int
	valid     []*tb.Signal // a beat moves when all their bits are 1
	data      *tb.Signal
	queue     []item
}

// An item is what a stage gives for one job in one iteration.
type item struct {
	output, step int // step is -1 before the loop
	name         string
	words        []uint64 // in the port's order
	next         int
}

func high(g *tb.Signal) bool { return strings.Trim(string(g.Logic()), "1") == "" }

// expect queues words, which are in natural order.
func (t *tap) expect(j *job, step int, words []uint64) {
	t.queue = append(t.queue, item{output: j.number, step: step, words: t.order.ToPort(words)})
}

// expectEach queues one named number, which stands for several beats.
func (t *tap) expectEach(j *job, step int, name string, value, beats int) {
	t.queue = append(t.queue, item{output: j.number, step: step, name: name, words: slices.Repeat([]uint64{uint64(value)}, beats)})
}

// check describes how this cycle's beat is wrong, if there is one and it is.
func (t *tap) check() string {
	if slices.ContainsFunc(t.valid, func(g *tb.Signal) bool { return !high(g) }) {
		return ""
	}
	if len(t.queue) == 0 {
		return "unit " + t.unit + ": it gave a beat with none due"
	}
	it := &t.queue[0]
	if !t.data.Logic().IsKnown() {
		return t.place(it) + "\n  its beat has X or Z"
	}
	for _, got := range t.data.Words(nil) {
		if want := it.words[it.next]; got != want {
			return fmt.Sprintf("%s\n  want %#016x\n  got  %#016x", t.place(it), want, got)
		}
		it.next++
	}
	if it.next == len(it.words) {
		t.queue = t.queue[1:]
	}
	return ""
}

// place names an item's next word.
func (t *tap) place(it *item) string {
	when, unit, what := fmt.Sprint("iteration ", it.step), t.unit, it.name
	if it.step < 0 {
		when = "before iteration 0"
	} else if it.step == 0 && t.firstUnit != "" {
		unit = t.firstUnit
	}
	indices := make([]uint64, len(it.words))
	for i := range indices {
		indices[i] = uint64(i)
	}
	switch i := int(t.order.ToPort(indices)[it.next]); {
	case what != "":
	case t.element == "coefficient" && len(it.words)%t.degree == 0:
		what = fmt.Sprintf("coefficient %d of polynomial %d", i%t.degree, i/t.degree)
	default:
		what = fmt.Sprint(t.element, " ", i)
	}
	return fmt.Sprintf("%s, unit %s, %s, for output %d", when, unit, what, it.output)
}
