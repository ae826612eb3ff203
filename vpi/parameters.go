package vpi

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// parameterFlags returns prefix+"NAME=literal" for each parameter, by name.
func (d *Design) parameterFlags(prefix string) ([]string, error) {
	var flags []string
	for _, name := range slices.Sorted(maps.Keys(d.Parameters)) {
		if !plainName.MatchString(name) {
			return nil, fmt.Errorf("parameter %q: not the name of a parameter of the top module", name)
		}
		text, _, err := literal(d.Parameters[name])
		if err != nil {
			return nil, fmt.Errorf("parameter %s: %w", name, err)
		}
		flags = append(flags, prefix+name+"="+text)
	}
	return flags, nil
}

// checkOverrides fails unless each parameter that is made of bits came out of elaboration with the value given to it.
func (d *Design) checkOverrides(elaborated map[string]*big.Int) error {
	for _, name := range slices.Sorted(maps.Keys(d.Parameters)) {
		text, want, _ := literal(d.Parameters[name])
		if got := elaborated[name]; got != nil && (want == nil || got.Cmp(want) != 0) {
			if want != nil && !strings.HasPrefix(text, `"`) {
				text = want.String()
			}
			return fmt.Errorf("parameter %s of %s cannot hold %s: its type makes that %v", name, d.Top, text, got)
		}
	}
	return nil
}

// literal writes a Go value in Verilog. It also returns the integer that the value is, if it is one.
func literal(value any) (string, *big.Int, error) {
	if n, ok := value.(*big.Int); ok && n != nil {
		return integerLiteral(n), n, nil
	}
	switch v := reflect.ValueOf(value); {
	case v.CanInt():
		return literal(big.NewInt(v.Int()))
	case v.CanUint():
		return literal(new(big.Int).SetUint64(v.Uint()))
	case v.Kind() == reflect.Bool && v.Bool():
		return "1'b1", big.NewInt(1), nil
	case v.Kind() == reflect.Bool:
		return "1'b0", big.NewInt(0), nil
	case v.CanFloat() && !math.IsNaN(v.Float()) && !math.IsInf(v.Float(), 0):
		text := strconv.FormatFloat(v.Float(), 'f', -1, 64)
		if strings.Contains(text, ".") {
			return text, nil, nil
		}
		n, _ := big.NewFloat(v.Float()).Int(nil)
		return text + ".0", n, nil
	case v.Kind() == reflect.String:
		if strings.ContainsFunc(v.String(), func(r rune) bool { return r < ' ' || r == '"' || r == '\\' }) {
			return "", nil, fmt.Errorf("the simulators take no quote, backslash or control character in a string: %q", value)
		}
		return `"` + v.String() + `"`, new(big.Int).SetBytes([]byte(v.String())), nil
	}
	return "", nil, fmt.Errorf("%v (%[1]T) is not an integer, *big.Int, bool, finite float64 or string", value)
}

// integerLiteral sizes what an unsized literal, of 32 bits, would cut short. Like
// that one it is signed, since a parameter without a type takes the literal's.
func integerLiteral(n *big.Int) string {
	if n.BitLen() < 32 {
		return n.String()
	}
	magnitude := n
	if n.Sign() < 0 {
		magnitude = new(big.Int).Not(n)
	}
	width := (magnitude.BitLen() + 64) / 64 * 64
	return fmt.Sprintf("%d'sh%x", width, new(big.Int).Mod(n, new(big.Int).Lsh(big.NewInt(1), uint(width))))
}
