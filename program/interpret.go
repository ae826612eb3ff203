package program

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"github.com/toroid-hdl/toroid/refmodel"
)

// lookAhead is the most unfinished instructions that Interpret chooses from.
const lookAhead = 256

// Interpret is the instruction-level model. It changes image.Memory in place, as if it
// ran the instructions one after another. Each reads all its operands before it writes,
// so its output may overlap any of them. Those that are independent run on all cores.
//
// It returns a *[Fault] where the processor halts. Reading a word that is not below the
// modulus, for which the hardware promises nothing, is a plain error, and later instructions
// may then have run. If progress is not nil, it is called after each instruction.
func Interpret(ctx context.Context, image Image, progress func(finished int)) error {
	m := &machine{Image: image}
	ready, done := make(chan *task, lookAhead), make(chan *task, lookAhead)
	var workers sync.WaitGroup
	defer workers.Wait()
	defer close(ready)
	for range max(min(runtime.GOMAXPROCS(0), int(image.Count)), 1) {
		eval, err := refmodel.NewEvaluator(image.Params)
		if err != nil {
			return err
		}
		workers.Go(func() {
			for t := range ready {
				if t.err = context.Cause(ctx); t.err == nil {
					t.err = m.execute(eval, t.Instruction, t.footprint)
				}
				done <- t
			}
		})
	}

	b := board{ready: ready, end: int(image.Count)}
	for finished := 0; b.fill(image); {
		if t := <-done; ctx.Err() != nil {
			return context.Cause(ctx)
		} else if b.finish(t); t.err == nil && progress != nil {
			finished++
			progress(finished)
		}
	}
	if ctx.Err() != nil && b.err != nil {
		return context.Cause(ctx)
	}
	return b.err
}

// A task is an instruction that has not finished.
type task struct {
	Instruction
	footprint footprint
	index     int
	waits     int     // for so many older ones
	followers []*task // that wait for it
	err       error
}

// A board starts each task once the older ones that it depends on have finished.
type board struct {
	ready      chan<- *task
	unfinished []*task
	running    int
	next, end  int   // nothing starts from end on
	err        error // that of the instruction at end
}

// fill fetches as far as there is room, and reports whether any task is running.
func (b *board) fill(image Image) bool {
	for ; b.next < b.end && len(b.unfinished) < lookAhead; b.next++ {
		in, err := image.fetch(b.next)
		if err != nil {
			b.end, b.err = b.next, err
			break
		}
		t := &task{Instruction: in, footprint: in.footprint(image.Params), index: b.next}
		for _, older := range b.unfinished {
			if t.footprint.waitsFor(&older.footprint) {
				t.waits, older.followers = t.waits+1, append(older.followers, t)
			}
		}
		b.unfinished = append(b.unfinished, t)
		b.offer(t)
	}
	return b.running > 0
}

func (b *board) offer(t *task) {
	if t.waits == 0 && t.index < b.end {
		b.running++
		b.ready <- t
	}
}

func (b *board) finish(t *task) {
	if t.err != nil && t.index < b.end {
		b.end, b.err = t.index, fmt.Errorf("instruction %d (%v): %w", t.index, t.Op, t.err)
	}
	i := slices.Index(b.unfinished, t)
	b.running, b.unfinished = b.running-1, slices.Delete(b.unfinished, i, i+1)
	for _, follower := range t.followers {
		follower.waits--
		b.offer(follower)
	}
}
