package bindgen

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

var (
	basedNumber = regexp.MustCompile(`^(?:\d+)?'([bodh])([0-9a-f_]+)$`)
	decimal     = regexp.MustCompile(`^-?\d+$`)
	numeric     = regexp.MustCompile(`^[-+]?[\d']`)
)

// ParseParameter reads a parameter's value as a command line gives it: a number
// in Go's or Verilog's notation, or else a string, with or without double quotes.
func ParseParameter(text string) (any, error) {
	if len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"' {
		return text[1 : len(text)-1], nil
	}
	if !numeric.MatchString(text) {
		return text, nil
	}
	digits, base := text, 0
	if decimal.MatchString(text) {
		base = 10 // Verilog has no octal by a leading zero
	} else if m := basedNumber.FindStringSubmatch(strings.ToLower(text)); m != nil {
		digits, base = strings.ReplaceAll(m[2], "_", ""), map[string]int{"b": 2, "o": 8, "d": 10, "h": 16}[m[1]]
	}
	if n, ok := new(big.Int).SetString(digits, base); ok {
		return n, nil
	}
	if f, err := strconv.ParseFloat(text, 64); err == nil {
		return f, nil
	}
	return nil, fmt.Errorf("%s is not a number; if it is a string, put it in double quotes", text)
}

// goLiteral writes a value from ParseParameter in Go.
func goLiteral(value any) string {
	switch v := value.(type) {
	case *big.Int:
		if v.IsInt64() {
			return v.String()
		}
		return fmt.Sprintf("func() *big.Int { n, _ := new(big.Int).SetString(%q, 10); return n }()", v.String())
	case float64:
		return fmt.Sprintf("float64(%v)", v)
	}
	return fmt.Sprintf("%#v", value)
}
