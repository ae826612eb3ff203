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

	"github.com/toroid-hdl/toroid/internal/sim/wrapper"
)

// parameterFlags returns prefix+"NAME=literal" for each parameter, by name, unless a wrapper gives them.
func (r *recipe) parameterFlags(prefix string) (flags []string, err error) {
	if r.plan != nil {
		return nil, nil
	}
	literals, err := parameterLiterals(r.design.Parameters, nil)
	for _, name := range slices.Sorted(maps.Keys(literals)) {
		flags = append(flags, prefix+name+"="+literals[name])
	}
	return flags, err
}

// parameterLiterals writes the values in Verilog. A name may start with that of one of plan's interface ports.
func parameterLiterals(parameters map[string]any, plan *wrapper.Plan) (literals map[string]string, err error) {
	literals = map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		port, _, _ := strings.Cut(name, ".")
		ofPort := forceName.MatchString(name) && slices.ContainsFunc(plan.InterfacePorts(), func(i wrapper.Interface) bool { return i.Name == port })
		if !plainName.MatchString(name) && !ofPort {
			return nil, fmt.Errorf("parameter %q: not the name of a parameter of the top module, or of one of its interface ports", name)
		}
		if literals[name], _, err = literal(parameters[name]); err != nil {
			return nil, fmt.Errorf("parameter %s: %w", name, err)
		}
	}
	return literals, nil
}

// takeParameters adds what file lists give to the top module's parameters, unless the design sets them itself.
func (d *Design) takeParameters(listed map[string]string) error {
	for _, path := range slices.Sorted(maps.Keys(listed)) {
		name, ours := strings.CutPrefix(path, d.Top+".")
		if _, set := d.Parameters[name]; set || !ours {
			continue
		}
		text, all := strings.ReplaceAll(listed[path], `\"`, `"`), map[string]any{}
		if n, ok := new(big.Int).SetString(text, 10); ok {
			all[name] = n
		} else if x, err := strconv.ParseFloat(text, 64); err == nil {
			all[name] = x
		} else if len(text) >= 2 && text[0] == '"' && text[len(text)-1] == '"' {
			all[name] = text[1 : len(text)-1]
		} else {
			return fmt.Errorf("a file list gives parameter %s the value %q, which is not a decimal number or a string in quotes", path, text)
		}
		maps.Copy(all, d.Parameters)
		d.Parameters = all
	}
	return nil
}

// parameterTexts tells any two sets of parameters apart.
func (d *Design) parameterTexts() map[string]string {
	texts := map[string]string{}
	for name, value := range d.Parameters {
		texts[name] = fmt.Sprintf("%T %[1]v", value)
	}
	return texts
}

// checkOverrides fails unless each parameter that is made of bits came out of elaboration with the value given to it.
func (d *Design) checkOverrides(plan *wrapper.Plan, elaborated map[string]*big.Int) error {
	for _, name := range slices.Sorted(maps.Keys(d.Parameters)) {
		text, want, _ := literal(d.Parameters[name])
		if got := elaborated[plan.Path(name)]; got != nil && (want == nil || got.Cmp(want) != 0) {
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
	if name, ok := value.(typeName); ok {
		return string(name), nil, nil
	}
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
