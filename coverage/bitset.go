package coverage

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// maxSetSize bounds what a file can make a bitSet take.
const maxSetSize = 1 << 20

// bitSet is the indices of some bits, ascending. As text it reads "63:32,5".
type bitSet []int

func setOf(indices []int) bitSet {
	return slices.Compact(slices.Sorted(slices.Values(indices)))
}

func (s bitSet) has(index int) bool {
	_, found := slices.BinarySearch(s, index)
	return found
}

func (s bitSet) union(other bitSet) bitSet {
	if slices.Equal(s, other) {
		return s
	}
	return setOf(slices.Concat(s, other))
}

func (s bitSet) without(other bitSet) bitSet { return slices.DeleteFunc(slices.Clone(s), other.has) }

func (s bitSet) String() string {
	var parts []string
	for high := len(s) - 1; high >= 0; {
		low := high
		for low > 0 && s[low-1] == s[low]-1 {
			low--
		}
		if parts = append(parts, strconv.Itoa(s[high])); low < high {
			parts[len(parts)-1] += ":" + strconv.Itoa(s[low])
		}
		high = low - 1
	}
	return strings.Join(parts, ",")
}

func (s bitSet) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

func (s *bitSet) UnmarshalText(text []byte) error {
	var indices []int
	for part := range strings.FieldsFuncSeq(string(text), func(r rune) bool { return r == ',' }) {
		left, right, ranged := strings.Cut(part, ":")
		if !ranged {
			right = left
		}
		a, errA := strconv.ParseInt(strings.TrimSpace(left), 10, 32)
		b, errB := strconv.ParseInt(strings.TrimSpace(right), 10, 32)
		if errA != nil || errB != nil || int64(len(indices))+max(a-b, b-a) >= maxSetSize {
			return fmt.Errorf("%q is not a list of at most %d bits, like \"63:32,5\"", text, maxSetSize)
		}
		for i := min(a, b); i <= max(a, b); i++ {
			indices = append(indices, int(i))
		}
	}
	*s = setOf(indices)
	return nil
}
