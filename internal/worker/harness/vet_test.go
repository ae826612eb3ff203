package harness

import (
	"io"
	"math"
	"math/big"
	"os"
	"strings"
	"testing"

	. "github.com/onsi/gomega"
	"github.com/onsi/gomega/types"

	"github.com/toroid-hdl/toroid/tb"
)

type beat struct{ Data uint64 }

func TestMatchersThatNarrowOrCannotFailAreErrors(t *testing.T) {
	const narrows, never = "would turn", "cannot fail"
	data := func(b beat) uint64 { return b.Data }
	word, words, byKey := uint64(0x102), []uint64{1, 0x102}, map[uint64]uint64{0x102: 0x102}
	for i, c := range []struct {
		actual  any
		matcher types.GomegaMatcher
		want    string
	}{
		{word, BeEquivalentTo(uint8(2)), narrows},
		{word, Not(BeEquivalentTo(uint8(3))), narrows},
		{uint64(math.MaxUint64), BeEquivalentTo(-1), narrows},
		{2.7, BeEquivalentTo(2), narrows},
		{uint64(1<<53 + 1), BeEquivalentTo(float64(1 << 53)), narrows},
		{5, Not(BeEquivalentTo("5")), narrows},
		{[]byte{1, 2, 3}, BeEquivalentTo([2]byte{1, 2}), narrows},
		{uint64(1<<53 + 1), BeNumerically("==", float64(1<<53)), "would round"},
		{words, ContainElement(BeEquivalentTo(uint8(2))), narrows},
		{words, HaveExactElements(BeEquivalentTo(1), BeEquivalentTo(uint8(2))), narrows},
		{beat{word}, HaveField("Data", BeEquivalentTo(uint8(2))), narrows},
		{beat{word}, WithTransform(data, And(BeEquivalentTo(uint8(2)))), narrows},

		{word, Not(BeElementOf(0x102, 3)), never},
		{word, Not(BeElementOf([]int{0x102})), never},
		{word, Not(BeKeyOf(map[int]bool{})), never},
		{word, Not(BeIdenticalTo(0x102)), never},
		{word, Not(BeComparableTo(0x102)), never},
		{word, Not(Or(Equal(uint64(1)), Equal(0x102))), never},
		{true, Not(BeEquivalentTo(1)), never},
		{&word, Not(HaveValue(Equal(0x102))), never},
		{words, Not(Equal([]int{1, 0x102})), never},
		{words, Not(ContainElement(0x102)), never},
		{[]uint64{}, Not(ContainElements(1)), never},
		{words, Not(ConsistOf(1, 0x102)), never},
		{words, HaveEach(Not(Equal(0x102))), never},
		{byKey, Not(HaveKey(0x102)), never},
		{byKey, Not(HaveKeyWithValue(word, 0x102)), never},
		{beat{word}, Not(HaveField("Data", 0x102)), never},
		{big.NewInt(5), Not(Equal(5)), never},
		{new(big.Int).SetBytes([]byte{0}), Not(Equal(big.NewInt(0))), "both are 0"},
		{&tb.Signal{}, Not(Equal(0)), never},
		{&tb.Signal{}, Not(BeZero()), never},
	} {
		if _, err := guarded(c.matcher, false).Match(c.actual); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("case %d, %#v: got %v, want %q", i, c.actual, err, c.want)
		}
	}
}

func TestSoundMatchersStillMatch(t *testing.T) {
	calls := 0
	counted := func(b beat) uint64 { calls++; return b.Data }
	for i, c := range []struct {
		actual  any
		matcher types.GomegaMatcher
	}{
		{uint64(5), BeEquivalentTo(5)},
		{uint64(2), BeEquivalentTo(uint8(2))},
		{uint64(math.MaxUint64), Not(BeEquivalentTo(5))},
		{tb.Logic("10"), BeEquivalentTo("10")},
		{uint64(1<<63 + 1), BeNumerically(">", 0.5)},
		{uint64(5), Not(BeElementOf(uint64(1), uint64(2)))},
		{uint64(5), Or(Equal(5), Equal(uint64(5)))},
		{[]uint64{1}, Not(ContainElement(uint64(2)))},
		{[]any{1, "a"}, Not(ContainElement(2))},
		{[][]byte{{1}}, Not(ContainElement([]byte{2}))},
		{os.ErrNotExist, Not(Equal(io.EOF))},
		{beat{1}, Not(Equal(struct{}{}))},
		{beat{1}, WithTransform(counted, Equal(uint64(1)))},
	} {
		if matches, err := guarded(c.matcher, false).Match(c.actual); err != nil || !matches {
			t.Errorf("case %d, %#v: got %v, %v", i, c.actual, matches, err)
		}
	}
	if calls != 1 {
		t.Errorf("the transform was called %d times", calls)
	}
}
