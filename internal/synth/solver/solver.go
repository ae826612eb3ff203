// Package solver finds values that make a bit 1, or shows that there are none.
//
// It puts the question to Z3 in several encodings, since bit-vectors cannot cope with wide products and remainders, nor
// integers with much logic. Only the answer "there are none" is taken on trust: values are tried before they are believed.
package solver

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/synth/term"
)

const (
	samples = 100
	// maxCaseBits bounds the bits of shift amounts, for whose every value an arithmetic question is put by itself.
	maxCaseBits = 8
	// firstTurn is the time that each encoding gets at first. It doubles with each round.
	firstTurn = 2 * time.Second
)

// Answer says whether a bit can be 1.
type Answer struct {
	// Values make it so. They are nil if none do.
	Values term.Values
	// Engines are what showed that none do.
	Engines []string
	// Asked counts the questions that were for Z3, and Cached those of them that an earlier run had answered.
	Asked, Cached int
}

// Add counts in the work behind another answer.
func (a *Answer) Add(b Answer) {
	a.Engines = slices.Compact(slices.Sorted(slices.Values(append(a.Engines, b.Engines...))))
	a.Asked, a.Cached = a.Asked+b.Asked, a.Cached+b.Cached
}

// Satisfy works until it has an answer or ctx ends.
func (z Z3) Satisfy(ctx context.Context, pool *term.Pool, goal *term.Term) (Answer, error) {
	if goal.IsZero() {
		return Answer{Engines: []string{"simplification"}}, nil
	}
	cone := term.Cone(goal)
	if values := sample(cone); values != nil {
		return Answer{Values: values}, nil
	}
	split := caseVariables(pool, cone)
	if len(split) == 0 || !isArithmetic(cone) {
		return z.decide(ctx, goal, isArithmetic(cone))
	}
	var total Answer
	for v := range int64(1) << split[0].Width {
		value := big.NewInt(v)
		answer, err := z.Satisfy(ctx, pool, pool.Substitute(goal, term.Values{split[0]: value}))
		if answer.Values != nil {
			answer.Values = variablesOf(answer.Values)
			answer.Values[split[0]] = value
		}
		if err != nil || answer.Values != nil {
			return answer, err
		}
		total.Add(answer)
	}
	return total, nil
}

func variablesOf(values term.Values) term.Values {
	variables := term.Values{}
	for t, value := range values {
		if t.Op == term.Var {
			variables[t] = value
		}
	}
	return variables
}

func isArithmetic(cone []*term.Term) bool {
	return slices.ContainsFunc(cone, func(t *term.Term) bool { return t.Op == term.Mul || t.Op == term.Div || t.Op == term.Rem })
}

// caseVariables returns those on which the amounts of shifts depend, unless they have too many bits.
func caseVariables(pool *term.Pool, cone []*term.Term) (variables []*term.Term) {
	present := map[*term.Term]bool{}
	for _, t := range cone {
		present[t] = true
	}
	var amounts []*term.Term
	for amount := range pool.Amounts {
		amounts = append(amounts, amount)
	}
	steering, bits := map[*term.Term]bool{}, 0
	for _, t := range term.Cone(amounts...) {
		steering[t] = t.Op == term.Var && present[t]
	}
	for _, t := range cone {
		if steering[t] {
			variables, bits = append(variables, t), bits+t.Width
		}
	}
	if bits > maxCaseBits {
		return nil
	}
	return variables
}

// sample tries values at random. That finds most faults in a product, which a solver is slow to.
func sample(cone []*term.Term) term.Values {
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range samples {
		values := term.Values{}
		for _, t := range cone {
			if t.Op == term.Var && i > 0 {
				values[t] = randomWord(rng, t.Width)
			}
		}
		if values.Of(cone[len(cone)-1]).Sign() != 0 {
			return values
		}
	}
	return nil
}

// randomWord has long runs of equal bits as often as not.
func randomWord(rng *rand.Rand, width int) *big.Int {
	word, bit, run := new(big.Int), rng.UintN(2), []int{2, 16}[rng.IntN(2)]
	for i := range width {
		if rng.IntN(run) == 0 {
			bit ^= 1
		}
		word.SetBit(word, i, bit)
	}
	return word
}

var errSatisfied = errors.New("there are such values")

// decide asks Z3, unless the cache knows that there are no values.
func (z Z3) decide(ctx context.Context, goal *term.Term, arithmetic bool) (Answer, error) {
	const product = "engine"
	questions := inIntegers(goal)
	if arithmetic {
		questions = slices.Insert(questions, 1, inBitVectors(goal))
	} else {
		questions = slices.Insert(questions, 0, inBitVectors(goal))
	}
	key := []string{z.Version, fmt.Sprint(z.Seed)}
	for _, q := range questions {
		key = append(key, q.script)
	}
	answer := Answer{Asked: 1, Cached: 1}
	path, err := cache.Get(ctx, "proofs/z3-"+cache.Key(key...), product, func(dir string) error {
		answer.Cached = 0
		engine, values, err := z.takeTurns(ctx, goal, questions)
		if answer.Values = values; values != nil {
			return errSatisfied
		} else if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(dir, product), []byte(engine), 0o666)
	})
	if answer.Values != nil {
		return answer, nil
	} else if err != nil {
		return Answer{}, err
	}
	engine, err := os.ReadFile(path)
	answer.Engines = []string{string(engine)}
	return answer, err
}

// takeTurns gives each encoding more time, and another seed, in each round.
func (z Z3) takeTurns(ctx context.Context, goal *term.Term, questions []question) (engine string, _ term.Values, _ error) {
	for round := 0; len(questions) > 0; round++ {
		var again []question
		for _, q := range questions {
			turn, cancel := context.WithTimeout(ctx, firstTurn<<round)
			values, err := z.ask(turn, q, z.Seed+uint64(round))
			timedOut := turn.Err() != nil
			cancel()
			switch {
			case err == nil && (values == nil || values.Of(goal).Sign() != 0):
				return q.engine, values, nil
			case ctx.Err() != nil:
				return "", nil, context.Cause(ctx)
			case err != nil && !errors.Is(err, errUnknown):
				return "", nil, err
			case timedOut:
				again = append(again, q)
			}
		}
		questions = again
	}
	return "", nil, errors.New("in each encoding, Z3 gave up or ran out of memory")
}
