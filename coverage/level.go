package coverage

import (
	"fmt"
	"slices"
)

// Level says how much is measured. Each level includes those before it.
type Level int

// The levels. Icarus measures functional coverage alone.
const (
	Off Level = iota
	Functional
	Lines
	Toggles
)

var levelNames = []string{"off", "functional", "line", "toggle"}

// ParseLevel is the inverse of [Level.String].
func ParseLevel(name string) (Level, error) {
	i := slices.Index(levelNames, name)
	if i < 0 {
		return Off, fmt.Errorf("unknown level of coverage %q: use off, functional, line or toggle", name)
	}
	return Level(i), nil
}

func (l Level) String() string {
	if l < Off || l > Toggles {
		return fmt.Sprintf("Level(%d)", int(l))
	}
	return levelNames[l]
}
