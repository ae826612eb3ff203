package lutmap

import (
	"math"
	"math/bits"
	"testing"
)

func truthOf(size int, f func(x int) bool) (t truth) {
	for x := range 1 << size {
		if f(x) {
			t.set(x)
		}
	}
	return t
}

func sumOfSquares(weights []int) (sum int) {
	for _, w := range weights {
		sum += w * w
	}
	return sum
}

// Every function of three bits gets the least weights that trying all of them finds.
func TestWeightsAreTheLeast(t *testing.T) {
	const size = 3
	for _, span := range []int{3, 7} {
		for table := range uint64(1 << (1 << size)) {
			f, least := truth{table}, math.MaxInt
			for a := -span; a <= span; a++ {
				for b := -span; b <= span; b++ {
					for c := -span; c <= span; c++ {
						if values, ok := tabulate(f, []int{a, b, c}); ok && a*b*c != 0 && len(values) <= span+1 {
							least = min(least, a*a+b*b+c*c)
						}
					}
				}
			}
			weights := findWeights(f, size, span)
			if weights == nil && least == math.MaxInt {
				continue
			}
			if values, ok := tabulate(f, weights); !ok || len(values) > span+1 || sumOfSquares(weights) != least {
				t.Fatalf("function %08b, span %d: got the weights %v, want a sum of squares of %d", table, span, weights, least)
			}
		}
	}
}

func TestWeightsOfWideFunctions(t *testing.T) {
	for name, c := range map[string]struct {
		f       func(x int) bool
		squares int
	}{
		"parity":                    {func(x int) bool { return bits.OnesCount(uint(x))%2 == 1 }, 7},
		"one value":                 {func(x int) bool { return x == 0b1011001 }, 7},
		"the carry of three stages": {func(x int) bool { return x&7+x>>3&7+x>>6 > 7 }, 3 + 2*4 + 2*16},
	} {
		if weights := findWeights(truthOf(7, c.f), 7, 15); sumOfSquares(weights) != c.squares {
			t.Errorf("%s: got the weights %v, want a sum of squares of %d", name, weights, c.squares)
		}
	}
}

func TestTableInputs(t *testing.T) {
	for _, c := range []struct{ messages, budget, want int }{
		{2, 100, 0}, {4, 1, 0}, {4, 2, 2}, {4, 100, 2}, {8, 20, 2}, {8, 21, 3}, {16, 84, 3}, {16, 85, 4}, {256, 1000, 4},
	} {
		target := Target{Messages: c.messages, Fits: func(inputs, results int) bool { return inputs+results <= c.budget }}
		if got := target.TableInputs(); got != c.want {
			t.Errorf("p = %d, with squared weights up to %d: got %d inputs, want %d", c.messages, c.budget, got, c.want)
		}
	}
}
