package search

import (
	"math/rand"
	"slices"

	"github.com/leanovate/gopter"
)

// MaxSize is the largest of gopter's sizes that a search asks for.
const MaxSize = 100

// Input is all that decides one trial. Any tape is one that chance could have
// made, so a varied input is still a value that the generator may give.
type Input struct {
	Seed uint64   // of the simulation's own randomness
	size int      // gopter's
	tape []uint64 // the words that the generator draws
}

// player is a random source that plays a tape, and records new words after its end.
type player struct {
	tape []uint64
	next int
	more func() uint64
}

func (p *player) Uint64() uint64 {
	if p.next == len(p.tape) {
		p.tape = append(p.tape, p.more())
	}
	p.next++
	return p.tape[p.next-1]
}

func (p *player) Int63() int64 { return int64(p.Uint64() &^ (1 << 63)) }

func (*player) Seed(int64) {}

// generate runs gen on the input, whose tape becomes the words that gen drew.
func (in *Input) generate(gen gopter.Gen, more func() uint64) (*gopter.GenResult, bool) {
	p := &player{tape: slices.Clip(in.tape), more: more}
	generated := gen(&gopter.GenParameters{MinSize: 1, MaxSize: in.size + 1, Rng: rand.New(p)})
	in.tape = p.tape[:p.next]
	_, ok := generated.Retrieve()
	return generated, ok
}
