package refmodel

import (
	"fmt"
	"strconv"
	"strings"
)

// MarshalText returns x in hexadecimal, after 0x. A word of Q or more, which only
// the modulus 2^64 has, is written as the negative number that it stands for.
func (x Element) MarshalText() ([]byte, error) {
	if x.v >= Q {
		return fmt.Appendf(nil, "%#x", int64(x.v)), nil
	}
	return fmt.Appendf(nil, "%#x", x.v), nil
}

// UnmarshalText reads a word below Q, in decimal, or in hexadecimal after 0x. It also reads those negative numbers.
func (x *Element) UnmarshalText(text []byte) error {
	if hex, ok := strings.CutPrefix(string(text), "-0x"); ok {
		if size, err := strconv.ParseUint(hex, 16, 32); err == nil {
			x.v = -size
			return nil
		}
	}
	digits, base := string(text), 10
	if hex, ok := strings.CutPrefix(digits, "0x"); ok {
		digits, base = hex, 16
	}
	word, err := strconv.ParseUint(digits, base, 64)
	if err != nil {
		return fmt.Errorf("%q is not a 64-bit word", text)
	}
	*x, err = NewElement(word)
	return err
}
