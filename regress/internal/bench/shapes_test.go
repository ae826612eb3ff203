package bench

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/toroid-hdl/toroid/program/host"
	"github.com/toroid-hdl/toroid/tb/spec"
)

var lanesSpace = Space{
	Values: map[string][]int{"N": {4, 16, 64}, "T": {2, 4, 8, 16, 32}, "K": {1, 2, 3}, "Levels": {1, 2, 3}, "Batch": {1, 2, 5}, "ShiftNtt": {1, 0}},
	Valid:  func(s Shape) bool { return 2*s["T"] <= s["N"] },
}

// everyShape lists a space's valid shapes by brute force.
func everyShape(s Space) (valid []Shape) {
	shapes := []Shape{{}}
	for name, values := range s.Values {
		var longer []Shape
		for _, shape := range shapes {
			for _, value := range values {
				shape[name] = value
				longer = append(longer, maps.Clone(shape))
			}
		}
		shapes = longer
	}
	for _, shape := range shapes {
		if s.Valid(shape) {
			valid = append(valid, shape)
		}
	}
	return valid
}

// pairsIn includes each value paired with itself.
func pairsIn(shapes []Shape) map[string]bool {
	pairs := map[string]bool{}
	for _, shape := range shapes {
		for a := range shape {
			for b := range shape {
				pairs[Shape{a: shape[a], b: shape[b]}.String()] = true
			}
		}
	}
	return pairs
}

func TestPairwiseCoversEveryFeasiblePairWithValidShapes(t *testing.T) {
	spaces, rng := []Space{lanesSpace}, rand.New(rand.NewPCG(1, 2))
	for range 200 {
		s, limit := Space{Values: map[string][]int{}}, 4+rng.IntN(30)
		for i := range 1 + rng.IntN(5) {
			s.Values[fmt.Sprint("P", i)] = []int{1, 2, 3, 4}[:1+rng.IntN(4)]
		}
		s.Valid = func(shape Shape) bool { // A rule over all the parameters, which some pairs cannot meet.
			product := 1
			for _, value := range shape {
				product *= value
			}
			return product <= limit
		}
		spaces = append(spaces, s)
	}
	for _, s := range spaces {
		shapes := s.Pairwise()
		if got, want := pairsIn(shapes), pairsIn(everyShape(s)); !maps.Equal(got, want) {
			t.Fatalf("%v: the shapes %v have %d of %d pairs", s.Values, shapes, len(got), len(want))
		}
		for _, shape := range shapes {
			if !s.Valid(shape) || len(shape) != len(s.Values) {
				t.Fatalf("%v: %v is not valid", s.Values, shape)
			}
		}
		if again := s.Pairwise(); !reflect.DeepEqual(shapes, again) {
			t.Fatalf("first %v, and then %v", shapes, again)
		}
	}
}

func TestPairwiseIsSmall(t *testing.T) {
	if n := len(lanesSpace.Pairwise()); n > 21 { // T and K alone need 15.
		t.Errorf("%d shapes", n)
	}
}

func TestAValueThatNoShapeCanHaveIsRefused(t *testing.T) {
	defer func() {
		if got := recover(); got != "no valid shape has T=8" {
			t.Errorf("got %v", got)
		}
	}()
	Space{Values: map[string][]int{"N": {4, 8}, "T": {2, 8}}, Valid: lanesSpace.Valid}.Pairwise()
}

func TestRandomShapesAreValidAndFollowTheSeed(t *testing.T) {
	shapes := lanesSpace.Random(7, 500)
	if !maps.Equal(pairsIn(shapes), pairsIn(everyShape(lanesSpace))) {
		t.Error("500 shapes do not have just the feasible pairs")
	}
	if !reflect.DeepEqual(shapes, lanesSpace.Random(7, 500)) || reflect.DeepEqual(shapes, lanesSpace.Random(8, 500)) {
		t.Error("the shapes do not follow the seed")
	}
}

func TestOnlyRandomShapesTakeTheFurtherValues(t *testing.T) {
	s := Space{Values: map[string][]int{"K": {1}}, More: map[string][]int{"K": {2}}}
	if merge, nightly := pairsIn(s.Pairwise()), pairsIn(s.Random(1, 20)); merge["K=2"] || !nightly["K=1"] || !nightly["K=2"] {
		t.Errorf("pairwise %v, random %v", merge, nightly)
	}
}

func TestAShapeReachesTheDesign(t *testing.T) {
	shape := Shape{"N": 16, "T": 4, "K": 3, "LweDim": 5, "BaseLog": 6, "Levels": 7, "SwitchBaseLog": 2, "SwitchLevels": 9, "RotateFirst": 0, "Batch": 11}
	c := shape.Config(spec.Merge)
	got := host.Parameters(c.Params, c.Lanes)
	if maps.Copy(got, c.Extra); fmt.Sprint(got) != fmt.Sprint(map[string]int(shape)) {
		t.Errorf("want %v\ngot  %v", shape, got)
	}
	if extra := (Shape{"Batch": 0}).Config(spec.Merge).Extra; len(extra) != 0 {
		t.Errorf("the default batch gives %v", extra)
	}
}
