package settings

import (
	"fmt"
	"slices"
)

// Tier says how thorough a run is. A run includes the specs of every lower tier.
type Tier int

// The tiers, from the quickest to the most thorough.
const (
	Smoke Tier = iota
	Merge
	Nightly
)

var tierNames = []string{"smoke", "merge", "nightly"}

// ParseTier is the inverse of [Tier.String].
func ParseTier(name string) (Tier, error) {
	i := slices.Index(tierNames, name)
	if i < 0 {
		return 0, fmt.Errorf("unknown tier %q: use smoke, merge or nightly", name)
	}
	return Tier(i), nil
}

func (t Tier) String() string {
	if t < Smoke || t > Nightly {
		return fmt.Sprintf("Tier(%d)", int(t))
	}
	return tierNames[t]
}
