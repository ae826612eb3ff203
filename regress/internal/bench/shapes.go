package bench

import (
	"fmt"
	"hash/fnv"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/onsi/ginkgo/v2"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// A Shape gives some of a module's parameters a value each.
type Shape map[string]int

// A Space is the shapes that a unit is tried at.
type Space struct {
	Values map[string][]int // of each parameter, the cheapest to simulate first
	More   map[string][]int // further values, which only random shapes take
	Valid  func(Shape) bool // nil if every combination is; it must not keep or change the shape
}

// EveryT is each legal number of lanes.
var EveryT = []int{2, 4, 8, 16, 32}

// Legal is the rules that tie parameters together, in the RTL and in the reference model.
func Legal(s Shape) bool {
	return 2*s["T"] <= s["N"] && s["BaseLog"]*s["Levels"] <= 63 && s["SwitchBaseLog"]*s["SwitchLevels"] <= 63 &&
		(s["LweDim"] == 0 || s["LweDim"] != s["K"]*s["N"])
}

// Describe declares a container for each of the pairwise shapes in the merge tier, and for some random ones in the
// nightly tier. A random shape's name is its number, so that every seed has the same specs.
func (s Space) Describe(random int, body func(Config)) {
	for _, shape := range s.Pairwise() {
		shape.Describe(body)
	}
	run, _ := settings.Load() // The suite reports a bad setting, before any spec runs.
	for i, shape := range s.Random(run.Seed, random) {
		shape.describe(fmt.Sprint("random shape ", i+1), spec.Nightly, body)
	}
}

// Describe declares the container of one shape's specs, on Icarus in the merge tier.
func (s Shape) Describe(body func(Config)) { s.describe("shape "+s.String(), spec.Merge, body) }

func (s Shape) describe(text string, tier spec.Level, body func(Config)) {
	c := s.Config(tier)
	ginkgo.Describe(text, spec.Params(c.Set), spec.Lanes(c.Lanes), spec.Tier(tier), spec.On(vpi.Icarus), func() { body(c) })
}

// String lists the parameters in the order of their names, as "K=1 N=8".
func (s Shape) String() string {
	var words []string
	for _, name := range slices.Sorted(maps.Keys(s)) {
		words = append(words, fmt.Sprintf("%s=%d", name, s[name]))
	}
	return strings.Join(words, " ")
}

// Parameters returns the shape as a design takes it.
func (s Shape) Parameters() Parameters {
	parameters := Parameters{}
	for name, value := range s {
		parameters[name] = value
	}
	return parameters
}

// Config returns the toy set at two lanes, with the shape's changes. What is no part of a set goes to Extra,
// but a Batch of 0 leaves the design's default. It panics if the reference model refuses the set.
func (s Shape) Config(tier spec.Level) Config {
	c := Config{Lanes: 2, Set: "custom", Tier: tier, Extra: Parameters{}}
	c.Params = Must(refmodel.Toy().With(func(p *refmodel.ParamsLiteral) {
		p.Messages = 2
		fields := map[string]*int{
			"N": &p.Degree, "T": &c.Lanes, "K": &p.GLWEDim, "LweDim": &p.LWEDim, "BaseLog": &p.BaseLog, "Levels": &p.Levels,
			"SwitchBaseLog": &p.SwitchBaseLog, "SwitchLevels": &p.SwitchLevels,
		}
		for name, value := range s {
			switch {
			case fields[name] != nil:
				*fields[name] = value
			case name == "RotateFirst":
				p.Order = []refmodel.Order{refmodel.RotateLast, refmodel.RotateFirst}[value]
			case name == "Native": // 2 has the centred switch too
				p.Modulus, p.CentredSwitch = refmodel.Modulus(min(value, 1)), value == 2
			case name != "Batch" || value != 0:
				c.Extra[name] = value
			}
		}
		if s["LweDim"] == 0 && p.LWEDim == p.GLWEDim*p.Degree { // The model wants them to differ.
			p.LWEDim++
		}
	}))
	return c
}

// Random returns valid shapes, drawn by the seed with equal chances. It panics if they are too rare to find.
func (s Space) Random(seed uint64, count int) (shapes []Shape) {
	names, salt := slices.Sorted(maps.Keys(s.Values)), fnv.New64a()
	fmt.Fprint(salt, s.Values)
	rng := rand.New(rand.NewPCG(seed, salt.Sum64()))
	for tries := 0; len(shapes) < count; tries++ {
		if tries == 100_000*count {
			panic(fmt.Sprint("hardly any shape is valid among ", s.Values))
		}
		shape := Shape{}
		for _, name := range names {
			values := slices.Concat(s.Values[name], s.More[name])
			shape[name] = values[rng.IntN(len(values))]
		}
		if s.Valid == nil || s.Valid(shape) {
			shapes = append(shapes, shape)
		}
	}
	return shapes
}

// Pairwise returns a few valid shapes, always the same, that between them have every pair of values that any valid
// shape has. Where it has a choice it takes earlier values. It panics if some value is in no valid shape.
func (s Space) Pairwise() (shapes []Shape) {
	c := newCovering(s)
	for a := range slices.Backward(c.settings) { // the dearest first, so that each takes as much with it as it can
		for b := a; b >= 0; b-- {
			if c.covered[a][b] || a != b && c.settings[a].axis == c.settings[b].axis {
				continue
			}
			if row := c.bestRow(a, b); row != nil {
				shapes = append(shapes, c.take(row))
			} else if a == b {
				panic(fmt.Sprintf("no valid shape has %s=%d", c.names[c.settings[a].axis], c.settings[a].value))
			}
		}
	}
	return shapes
}

// A covering is the state of Pairwise. A row is a shape, as numbers of settings.
type covering struct {
	valid    func(Shape) bool
	names    []string // of the axes, which are the parameters, those with the most values last
	settings []setting
	axes     [][]int  // the numbers of each one's settings
	covered  [][]bool // by two settings: a shape has both
	shape    Shape    // the row that is being tried
}

type setting struct{ axis, value int }

func newCovering(s Space) *covering {
	c := &covering{valid: s.Valid, names: slices.Sorted(maps.Keys(s.Values)), shape: Shape{}}
	slices.SortStableFunc(c.names, func(a, b string) int { return len(s.Values[a]) - len(s.Values[b]) })
	c.axes = make([][]int, len(c.names))
	for axis, name := range c.names {
		for _, value := range s.Values[name] {
			c.axes[axis], c.settings = append(c.axes[axis], len(c.settings)), append(c.settings, setting{axis, value})
		}
	}
	for range c.settings {
		c.covered = append(c.covered, make([]bool, len(c.settings)))
	}
	return c
}

// bestRow returns a valid row that has settings a and b and many new pairs, or nil if none is valid.
// It fills the other axes greedily, starting from each in turn.
func (c *covering) bestRow(a, b int) (best []int) {
	var free []int
	for axis := range slices.Backward(c.axes) {
		if axis != c.settings[a].axis && axis != c.settings[b].axis {
			free = append(free, axis)
		}
	}
	most := -1
	for first := range max(len(free), 1) {
		c.set(a)
		c.set(b)
		row := c.complete(slices.Compact([]int{a, b}), slices.Concat(free[first:], free[:first]))
		if row == nil {
			return nil
		}
		gain := 0
		for i, setting := range row {
			gain += c.gain(setting, row[:i])
		}
		if gain > most {
			best, most = row, gain
		}
	}
	return best
}

// complete extends a row over the free axes, and goes back on a choice that leaves no valid shape.
func (c *covering) complete(row, free []int) []int {
	if len(free) == 0 {
		if c.valid != nil && !c.valid(c.shape) {
			return nil
		}
		return row
	}
	choices := slices.Clone(c.axes[free[0]])
	slices.SortStableFunc(choices, func(a, b int) int { return c.gain(b, row) - c.gain(a, row) })
	for _, choice := range choices {
		c.set(choice)
		if whole := c.complete(append(row, choice), free[1:]); whole != nil {
			return whole
		}
	}
	return nil
}

// gain counts the new pairs that a setting makes with a row.
func (c *covering) gain(setting int, row []int) (pairs int) {
	for _, other := range row {
		if !c.covered[setting][other] {
			pairs++
		}
	}
	return pairs
}

func (c *covering) set(i int) { c.shape[c.names[c.settings[i].axis]] = c.settings[i].value }

// take marks a row's pairs as covered, and returns its shape.
func (c *covering) take(row []int) Shape {
	for _, a := range row {
		c.set(a)
		for _, b := range row {
			c.covered[a][b] = true
		}
	}
	return maps.Clone(c.shape)
}
