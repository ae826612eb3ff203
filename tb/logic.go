package tb

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/traits"
)

// Logic is a four-state value: one of 0, 1, x and z for each bit, the most
// significant first, as in "10xz".
type Logic string

// IsKnown reports whether every bit is 0 or 1.
func (l Logic) IsKnown() bool { return !strings.ContainsAny(string(l), "xzXZ") }

// Logic reads all four states. Verilator has only 0 and 1.
func (g *Signal) Logic() Logic {
	g.bits()
	planes := g.Planes(nil)
	return logicOf(planes, planes[len(planes)/2:], g.width)
}

// SetLogic writes a value with a digit for every bit; underscores are ignored.
// On Verilator x fails, and so does z but on an inout port, where it releases a bit.
func (g *Signal) SetLogic(value Logic) {
	g.bits()
	digits, err := g.digitsOf(value)
	if err != nil {
		g.sim.Failf("%v", err)
	}
	released := g.variable.pad != nil && !strings.Contains(digits, "x")
	if simulator := traits.Of(g.sim.Simulator()); !simulator.FourState && !value.IsKnown() && !released {
		g.sim.Failf("%q cannot be written to %s: %s has no X or Z, so run this test on %s only",
			value, g.name, simulator.Title, traits.Titles(func(t traits.Traits) bool { return t.FourState }))
	}
	a, b := make([]uint64, wordsFor(g.width)), make([]uint64, wordsFor(g.width))
	for bit := range g.width {
		code := uint64(strings.IndexByte(logicDigits, digits[g.width-1-bit]))
		setField(a, bit, 1, code)
		setField(b, bit, 1, code>>1)
	}
	g.write(a, b)
}

// digitsOf returns a value as [Signal.Logic] would read it.
func (g *Signal) digitsOf(value Logic) (string, error) {
	digits := strings.ToLower(strings.ReplaceAll(string(value), "_", ""))
	if strings.Trim(digits, logicDigits) != "" || len(digits) != g.width {
		return "", fmt.Errorf("%q does not fit in %s, which takes %d digits, each 0, 1, x or z", value, g.name, g.width)
	}
	return digits, nil
}

// logicDigits is indexed by 2*bval + aval.
const logicDigits = "01zx"

func logicOf(a, b []uint64, width int) Logic {
	digits := make([]byte, width)
	for bit := range width {
		i, shift := bit/64, bit%64
		digits[width-1-bit] = logicDigits[wordAt(a, i)>>shift&1|wordAt(b, i)>>shift&1<<1]
	}
	return Logic(digits)
}

// formatValue writes a value for a message: in hexadecimal, unless it has X or Z.
func formatValue(a, b []uint64, width int) string {
	if slices.ContainsFunc(b, func(w uint64) bool { return w != 0 }) {
		return fmt.Sprintf("%d'b%s", width, logicOf(a, b, width))
	}
	top := wordsFor(width) - 1
	text := fmt.Appendf(nil, "%#x", wordAt(a, top))
	for i := top - 1; i >= 0; i-- {
		text = fmt.Appendf(text, "%016x", wordAt(a, i))
	}
	return string(text)
}
