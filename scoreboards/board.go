package scoreboards

import (
	"cmp"
	"fmt"
	"math"

	"github.com/toroid-hdl/toroid/internal/sys/fifo"
	"github.com/toroid-hdl/toroid/tb"
)

// board is the logic of every scoreboard: items with one key keep their order.
type board[K comparable, T any] struct {
	sim     *tb.Sim
	options Options[T]
	key     func(T) K
	keyed   bool

	lanes       map[K]*lane[T]
	spare       *lane[T]
	expected    int // Ever, which numbers the items.
	outstanding int
	compared    int
	progress    *tb.Event

	// early has the key of each item that was seen before its Expect, in the step at earlyAt.
	early     []K
	earlyAt   tb.Time
	concluded bool
}

// lane holds the items of one key. One of its buffers is always empty.
type lane[T any] struct {
	wanted fifo.Buffer[entry[T]]
	// early holds items seen before their Expect, which another task may still
	// make in the same time step.
	early fifo.Buffer[entry[T]]
}

type entry[T any] struct {
	item   T
	number int
	cycle  uint64
	time   tb.Time
}

func (b *board[K, T]) init(s *tb.Sim, options Options[T], key func(T) K) {
	options.Name, options.Element = cmp.Or(options.Name, "item"), cmp.Or(options.Element, "element")
	options.Patience, options.Quiet = cmp.Or(options.Patience, defaultPatience), cmp.Or(options.Quiet, defaultQuiet)
	if l := options.Latency; l.bounded && (options.Domain.Clock == nil || l.min < 0 || l.max < l.min) {
		s.Failf("the scoreboard of each %s has a latency of %v: that needs a Domain, and bounds from 0 up", options.Name, l)
	}
	b.sim, b.options, b.key, b.lanes = s, options, key, map[K]*lane[T]{}
	b.progress = tb.NewEvent(s, "the next "+options.Name+" reaches its scoreboard")
	b.cycle() // Starts the count, for a clock that the design makes.
	s.AtVerdict(b.conclude)
}

// reopen has the scoreboard judged again, if another of the last checks uses it.
func (b *board[K, T]) reopen() {
	if b.concluded {
		b.sim.AtVerdict(b.conclude)
		b.concluded = false
	}
}

func (b *board[K, T]) cycle() uint64 {
	if !b.options.Latency.bounded {
		return 0
	}
	return b.options.Domain.Cycle()
}

func (b *board[K, T]) lane(key K) *lane[T] {
	l := b.lanes[key]
	if l == nil {
		if l, b.spare = b.spare, nil; l == nil {
			l = &lane[T]{}
		}
		b.lanes[key] = l
	}
	return l
}

// retire drops an empty lane, so that memory follows what is in flight.
func (b *board[K, T]) retire(key K, l *lane[T]) {
	if b.keyed && l.wanted.Len() == 0 && l.early.Len() == 0 {
		delete(b.lanes, key)
		b.spare = l
	}
}

// Expect adds items that the design must produce. The scoreboard keeps them, not
// copies, so a slice must not be reused.
func (b *board[K, T]) Expect(items ...T) {
	b.reopen()
	for _, item := range items {
		key, want := b.key(item), entry[T]{item: item, number: b.expected, cycle: b.cycle()}
		b.expected++
		l := b.lane(key)
		if l.early.Len() == 0 {
			l.wanted.Push(want)
			b.outstanding++
			continue
		}
		got := l.early.Pop()
		if got.time != b.sim.Now() {
			b.failExtra(&got)
		}
		b.compare(&want, got.item)
		b.retire(key, l)
	}
}

// Observe checks an item that the design produced. Its Expect may come later in
// the same time step, as it does for a design with no latency.
func (b *board[K, T]) Observe(item T) {
	b.reopen()
	key := b.key(item)
	l := b.lane(key)
	if l.wanted.Len() == 0 {
		b.awaitExpect(key)
		l.early.Push(entry[T]{item: item, time: b.sim.Now()})
		return
	}
	b.compare(l.wanted.At(0), item)
	l.wanted.Pop()
	b.outstanding--
	b.retire(key, l)
	b.progress.Set()
}

// awaitExpect gives the other tasks the rest of this step to expect an item of the key.
func (b *board[K, T]) awaitExpect(key K) {
	if now := b.sim.Now(); now != b.earlyAt {
		b.checkExtra() // The task that would have done so ended with its parent.
		b.earlyAt = now
	}
	if b.early = append(b.early, key); len(b.early) == 1 {
		b.sim.Start("check for an extra "+b.options.Name, func() {
			b.sim.Wait(tb.ReadOnly())
			b.checkExtra()
		})
	}
}

func (b *board[K, T]) compare(want *entry[T], got T) {
	if diff := b.options.Diff; diff != nil {
		if detail := diff(want.item, got); detail != "" {
			b.sim.Failf("%s\n%s", b.label(want), detail)
		}
	} else if !equal(want.item, got) {
		d := firstDifference(want.item, got, b.options.Element)
		b.sim.Failf("%s%s\nwant %s\ngot  %s", b.label(want), d.path, d.want, d.got)
	}
	if l := b.options.Latency; l.bounded {
		if took := int(b.cycle() - want.cycle); took < l.min || took > l.max {
			b.sim.Failf("%s has the wrong latency\nwant %v cycles\ngot  %d", b.label(want), l, took)
		}
	}
	b.compared++
	b.sim.Checked(1)
}

func (b *board[K, T]) label(e *entry[T]) string {
	if b.keyed {
		return fmt.Sprintf("%s %d (key %v)", b.options.Name, e.number, b.key(e.item))
	}
	return fmt.Sprintf("%s %d", b.options.Name, e.number)
}

// Outstanding returns the number of items that are expected and not yet seen.
func (b *board[K, T]) Outstanding() int { return b.outstanding }

// Compared returns the number of items that have been found right.
func (b *board[K, T]) Compared() int { return b.compared }

// Drain waits until nothing is outstanding, and then for the quiet cycles.
// Without a Domain only the test's time limit bounds it, and there are no quiet
// cycles.
func (b *board[K, T]) Drain() {
	clock, patience := b.options.Domain.Clock, b.options.Patience
	if l := b.options.Latency; l.bounded && l.max < math.MaxInt32 {
		patience = l.max + defaultQuiet // An item that is a little late gets the better message.
	}
	for quiet := false; b.outstanding > 0 || !quiet; {
		b.progress.Clear()
		switch quiet = b.outstanding == 0; {
		case quiet && clock != nil:
			b.sim.Wait(clock.Cycles(max(b.options.Quiet, 0)))
		case quiet:
		case clock == nil:
			b.sim.Wait(b.progress.Fired())
		case b.sim.First(b.progress.Fired(), clock.Cycles(patience+1)) == 1:
			b.failMissing(fmt.Sprintf("after a wait of %d cycles", patience))
		}
	}
}

// Discard forgets the outstanding items, as a reset of the design calls for, and
// returns how many there were.
func (b *board[K, T]) Discard() int {
	n := b.outstanding
	for key, l := range b.lanes {
		l.wanted = fifo.Buffer[entry[T]]{}
		b.retire(key, l)
	}
	b.outstanding = 0
	b.progress.Set()
	return n
}

func (b *board[K, T]) conclude() {
	b.concluded = true
	b.checkExtra()
	if b.outstanding > 0 {
		b.failMissing("at the end of the test")
	}
	if b.compared == 0 {
		b.sim.Failf("the scoreboard compared no %s, so it has checked nothing", b.options.Name)
	}
}

func (b *board[K, T]) checkExtra() {
	for _, key := range b.early {
		if l := b.lanes[key]; l != nil && l.early.Len() > 0 {
			b.failExtra(l.early.At(0))
		}
	}
	b.early = b.early[:0]
}

func (b *board[K, T]) failExtra(got *entry[T]) {
	key := ""
	if b.keyed {
		key = fmt.Sprintf(" with key %v", b.key(got.item))
	}
	b.sim.Failf("an extra %s%s, after %d that were right\nwant nothing\ngot  %s", b.options.Name, key, b.compared, show(got.item))
}

func (b *board[K, T]) failMissing(when string) {
	var oldest *entry[T]
	for _, l := range b.lanes {
		if l.wanted.Len() > 0 && (oldest == nil || l.wanted.At(0).number < oldest.number) {
			oldest = l.wanted.At(0)
		}
	}
	b.sim.Failf("%s is missing %s, with %d outstanding in all\nwant %s\ngot  nothing", b.label(oldest), when, b.outstanding, show(oldest.item))
}

// InOrder wants the items in the order in which they were expected.
type InOrder[T any] struct{ board[struct{}, T] }

// NewInOrder returns an empty scoreboard, which makes its last checks when the test ends.
func NewInOrder[T any](s *tb.Sim, options Options[T]) *InOrder[T] {
	b := &InOrder[T]{}
	b.init(s, options, func(T) struct{} { return struct{}{} })
	return b
}

// Keyed lets items overtake each other unless they have the same key, as
// transactions with IDs do.
type Keyed[K comparable, T any] struct{ board[K, T] }

// NewKeyed returns an empty scoreboard, which makes its last checks when the test ends.
func NewKeyed[K comparable, T any](s *tb.Sim, key func(T) K, options Options[T]) *Keyed[K, T] {
	b := &Keyed[K, T]{}
	b.keyed = true
	b.init(s, options, key)
	return b
}
