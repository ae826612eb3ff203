package fifo

import (
	"math/rand/v2"
	"testing"
)

func TestBufferKeepsOrderAsItWrapsAndGrows(t *testing.T) {
	var b Buffer[int]
	r := rand.New(rand.NewPCG(1, 2))
	pushed, popped := 0, 0
	for range 5000 {
		if b.Len() == 0 || r.IntN(20) < 11 {
			b.Push(pushed)
			pushed++
		} else if got := b.Pop(); got != popped {
			t.Fatalf("popped %d, want %d", got, popped)
		} else {
			popped++
		}
		if b.Len() != pushed-popped || b.Len() > 0 && *b.At(b.Len() - 1) != pushed-1 {
			t.Fatalf("%d items after %d pushes and %d pops", b.Len(), pushed, popped)
		}
	}
}
