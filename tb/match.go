package tb

import (
	"fmt"
	"math/big"
	"reflect"
	"strings"

	"github.com/onsi/gomega/types"
)

// Be is a Gomega matcher for a [*Signal] of any width:
//
//	Expect(dut.CountO).To(tb.Be(5))
//
// want is an integer of any type, a *big.Int, a []uint64 with the least significant
// word first, a bool for one bit, or a float64 for a real. A negative number is in
// two's complement. Nothing is cut to fit: a value that the signal cannot hold fails,
// with NotTo as well. So does an X or Z bit, unless want is a [Logic], which must
// match in all four states.
//
// An enum also matches one of its names, as a string, and a handle of generated
// bindings matches a value of its type. A failure shows fields and names.
func Be(want any) types.GomegaMatcher { return &matcher{wants: []any{want}} }

// BeOneOf is [Be] for any of several values.
func BeOneOf(first any, others ...any) types.GomegaMatcher {
	return &matcher{wants: append([]any{first}, others...)}
}

// matcher compares values as it shows them, in one form for each value.
type matcher struct{ wants []any }

func (m *matcher) Match(actual any) (bool, error) {
	if h, ok := actual.(handle); !ok || h.untyped() == nil {
		return false, fmt.Errorf("tb.Be and tb.BeOneOf match a *tb.Signal, and were given a %T: pass the signal itself, not its value", actual)
	}
	matched := false
	for _, value := range m.wants {
		want, got, err := beside(actual.(handle), value)
		if err != nil {
			return false, err
		}
		matched = matched || want == got
	}
	return matched, nil
}

func (m *matcher) FailureMessage(actual any) string { return m.describe(actual.(handle), "want ") }

func (m *matcher) NegatedFailureMessage(actual any) string {
	return m.describe(actual.(handle), "want anything but ")
}

func (m *matcher) describe(h handle, lead string) string {
	var wants []string
	var got string
	g := h.untyped()
	for _, value := range m.wants {
		var want string
		want, got, _ = beside(h, value) // Match has returned any error.
		if n, isNumber := new(big.Int).SetString(want, 0); isNumber && g.named() != nil {
			want, got = g.named().Format(fmt.Sprintf("%0*b", g.width, n)), g.Text()
		}
		wants = append(wants, want)
	}
	text := fmt.Sprintf("%s is wrong\n%s%s\ngot  %s", g.name, lead, strings.Join(wants, " or "), got)
	if want, ok := new(big.Int).SetString(wants[0], 0); ok && len(wants) == 1 && wants[0] != got && g.width > 64 {
		text += fmt.Sprintf("\nthe lowest bit that differs is bit %d", want.Xor(want, g.Big()).TrailingZeroBits())
	}
	return text
}

// beside writes a wanted value and the signal's own in one form.
func beside(h handle, value any) (want, got string, err error) {
	g := h.untyped()
	if t := reflect.TypeOf(value); t != nil && t.Kind() == reflect.Struct {
		if get := reflect.ValueOf(h).MethodByName("Get"); get.IsValid() && get.Type() == reflect.FuncOf(nil, []reflect.Type{t}, false) {
			return fmt.Sprint(value), fmt.Sprint(get.Call(nil)[0]), nil
		}
	}
	switch value := value.(type) {
	case string:
		n, err := g.item(value)
		if err != nil {
			return "", "", err
		}
		return beside(g, n)
	case Logic:
		digits, err := g.digitsOf(value)
		return fmt.Sprintf("%d'b%s", g.width, digits), fmt.Sprintf("%d'b%s", g.width, g.Logic()), err
	case float64:
		return fmt.Sprint(value + 0), fmt.Sprint(g.Real() + 0), nil // Adding 0 makes the two zeros one.
	case bool:
		return fmt.Sprint(value), fmt.Sprint(g.Bool()), nil
	}
	n := integerOf(value)
	if n == nil {
		return "", "", fmt.Errorf("%s cannot be compared with the %T %v: give an integer, a *big.Int, a []uint64, a bool, a float64 or a tb.Logic", g.name, value, value)
	}
	if n, err = g.unsigned(n); err != nil {
		return "", "", err
	}
	digits := (g.width + 3) / 4
	return fmt.Sprintf("0x%0*x", digits, n), fmt.Sprintf("0x%0*x", digits, g.Big()), nil
}

// integerOf returns nil for a value that is no integer.
func integerOf(value any) *big.Int {
	switch value := value.(type) {
	case *big.Int:
		return value
	case []uint64:
		n := new(big.Int)
		for i := len(value) - 1; i >= 0; i-- {
			n.Or(n.Lsh(n, 64), new(big.Int).SetUint64(value[i]))
		}
		return n
	}
	if v := reflect.ValueOf(value); v.CanInt() {
		return big.NewInt(v.Int())
	} else if v.CanUint() {
		return new(big.Int).SetUint64(v.Uint())
	}
	return nil
}
