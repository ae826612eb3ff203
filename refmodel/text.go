package refmodel

import (
	"fmt"
	"strconv"
	"strings"
)

// MarshalText returns x in hexadecimal, after 0x.
func (x Element) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%#x", x.v), nil }

// UnmarshalText reads a word below Q, in decimal, or in hexadecimal after 0x.
func (x *Element) UnmarshalText(text []byte) error {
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
