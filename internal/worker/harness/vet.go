package harness

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"

	"github.com/onsi/gomega/matchers"
	"github.com/onsi/gomega/types"

	"github.com/toroid-hdl/toroid/tb"
)

// guard is a matcher that fails, negated or not, where vet objects to it.
type guard struct {
	types.GomegaMatcher
	negated bool
}

func (g guard) Match(actual any) (bool, error) {
	if err := vet(g.GomegaMatcher, actual, g.negated); err != nil {
		return false, err
	}
	return g.GomegaMatcher.Match(actual)
}

// guarded returns a copy of a matcher with a guard on each of its leaves. So a guard
// sees what a transform or a field gives, and no function of the user's is called twice.
func guarded(matcher types.GomegaMatcher, negated bool) types.GomegaMatcher {
	each := func(parts []types.GomegaMatcher) (all []types.GomegaMatcher) {
		for _, part := range parts {
			all = append(all, guarded(part, negated))
		}
		return all
	}
	switch m := matcher.(type) {
	case *matchers.NotMatcher:
		return &matchers.NotMatcher{Matcher: guarded(m.Matcher, !negated)}
	case *matchers.AndMatcher:
		return &matchers.AndMatcher{Matchers: each(m.Matchers)}
	case *matchers.OrMatcher:
		return &matchers.OrMatcher{Matchers: each(m.Matchers)}
	case *matchers.HaveValueMatcher:
		return &matchers.HaveValueMatcher{Matcher: guarded(m.Matcher, negated)}
	case *matchers.HaveFieldMatcher:
		return &matchers.HaveFieldMatcher{Field: m.Field, Expected: guarded(asMatcher(m.Expected), negated)}
	case *matchers.WithTransformMatcher:
		return matchers.NewWithTransformMatcher(m.Transform, guarded(m.Matcher, negated))
	}
	return guard{matcher, negated}
}

func asMatcher(want any) types.GomegaMatcher {
	if m, ok := want.(types.GomegaMatcher); ok {
		return m
	}
	return &matchers.EqualMatcher{Expected: want}
}

// vet objects to a matcher that would change a value to compare it, or whose negation cannot fail.
func vet(matcher types.GomegaMatcher, actual any, negated bool) error {
	all := func(wants, actuals []any) (err error) {
		for _, want := range wants {
			for _, actual := range actuals {
				err = cmp.Or(err, vet(asMatcher(want), actual, negated))
			}
		}
		return err
	}
	inElements := func(wants ...any) error {
		wants = flatten(wants)
		return all(wants, contents(actual, false, wants))
	}
	switch m := matcher.(type) {
	case *matchers.BeEquivalentToMatcher:
		return vetConversion(actual, m.Expected, negated)
	case *matchers.BeNumericallyMatcher:
		return vetRounding(actual, m.CompareTo)
	case *matchers.EqualMatcher:
		return vetTypes(actual, m.Expected, negated)
	case *matchers.BeIdenticalToMatcher:
		return vetTypes(actual, m.Expected, negated)
	case *matchers.BeComparableToMatcher:
		return vetTypes(actual, m.Expected, negated && len(m.Options) == 0)
	case *matchers.BeZeroMatcher:
		return vetHandle(actual, negated)
	case *matchers.BeElementOfMatcher:
		return all(flatten(m.Elements), []any{actual})
	case *matchers.BeKeyOfMatcher:
		return all(contents(m.Map, true, nil), []any{actual})
	case *matchers.HaveKeyMatcher:
		return all([]any{m.Key}, contents(actual, true, []any{m.Key}))
	case *matchers.HaveKeyWithValueMatcher:
		return cmp.Or(vet(&matchers.HaveKeyMatcher{Key: m.Key}, actual, negated), inElements([]any{m.Value}))
	case *matchers.ContainElementMatcher:
		return inElements([]any{m.Element})
	case *matchers.HaveEachMatcher:
		return inElements([]any{m.Element})
	case *matchers.ContainElementsMatcher:
		return inElements(m.Elements...)
	case *matchers.ConsistOfMatcher:
		return inElements(m.Elements...)
	case *matchers.HaveExactElementsMatcher:
		return vetInOrder(flatten(m.Elements), flatten([]any{actual}), negated)
	case *matchers.NotMatcher: // These three are here only as the matcher of an element.
		return vet(m.Matcher, actual, !negated)
	case *matchers.AndMatcher:
		return all(flatten([]any{m.Matchers}), []any{actual})
	case *matchers.OrMatcher:
		return all(flatten([]any{m.Matchers}), []any{actual})
	}
	return nil
}

func vetInOrder(wants, actuals []any, negated bool) (err error) {
	for i := range min(len(wants), len(actuals)) {
		err = cmp.Or(err, vet(asMatcher(wants[i]), actuals[i], negated))
	}
	return err
}

// flatten spreads a lone slice, as Gomega does with a list of elements.
func flatten(list []any) []any {
	if len(list) != 1 || !isList(reflect.TypeOf(list[0])) {
		return list
	}
	var all []any
	for _, element := range reflect.ValueOf(list[0]).Seq2() {
		all = append(all, element.Interface())
	}
	return all
}

func isList(t reflect.Type) bool {
	return t != nil && (t.Kind() == reflect.Slice || t.Kind() == reflect.Array)
}

// contents returns the keys or the values of a collection whose members have one type. Unless
// one of wants is a matcher only that type matters, and then a zero value stands for them all.
func contents(collection any, keys bool, wants []any) (members []any) {
	t := reflect.TypeOf(collection)
	if t == nil || t.Kind() != reflect.Map && (keys || !isList(t)) {
		return nil
	}
	member := t.Elem()
	if keys {
		member = t.Key()
	}
	if member.Kind() == reflect.Interface {
		return nil
	}
	members = append(members, reflect.Zero(member).Interface())
	if !slices.ContainsFunc(wants, func(want any) bool { _, ok := want.(types.GomegaMatcher); return ok }) {
		return members
	}
	for key, value := range reflect.ValueOf(collection).Seq2() {
		if keys {
			value = key
		}
		members = append(members, value.Interface())
	}
	return members
}

const advice = "convert one of them, or match a signal with tb.Be"

func vetTypes(actual, want any, negated bool) error {
	a, w := reflect.TypeOf(actual), reflect.TypeOf(want)
	if !negated || a == nil || w == nil {
		return nil
	}
	if x, y := asBig(actual), asBig(want); x != nil && y != nil && x.Cmp(y) == 0 && !reflect.DeepEqual(x, y) {
		return fmt.Errorf("both are %v, and differ only in how big.Int stores that: compare them with Cmp, or match a signal with tb.Be", x)
	}
	if failure := reflect.TypeFor[error](); a == w || !isData(a) && !isData(w) || a.Implements(failure) || w.Implements(failure) {
		return nil // Values of an interface, such as errors, may well differ in their types.
	}
	return fmt.Errorf("a %T never Equals a %T, so this cannot fail: %s", actual, want, advice)
}

func asBig(value any) *big.Int {
	n, _ := value.(*big.Int)
	return n
}

// isData reports whether a type is a number, a string, a truth value, or a list of such.
func isData(t reflect.Type) bool {
	if isList(t) {
		return t.Elem() != t && isData(t.Elem())
	}
	return t.Kind() <= reflect.Complex128 || t.Kind() == reflect.String || t == reflect.TypeFor[*big.Int]()
}

func vetHandle(actual any, negated bool) error {
	if _, ok := actual.(*tb.Signal); ok && negated {
		return errors.New("a *tb.Signal is a handle, and never zero, so this cannot fail: use tb.Be(0)")
	}
	return nil
}

// vetConversion follows BeEquivalentTo, which converts the actual value to the other's type.
func vetConversion(actual, want any, negated bool) error {
	a, w := reflect.ValueOf(actual), reflect.ValueOf(want)
	if !a.IsValid() || !w.IsValid() {
		return nil
	} else if !a.CanConvert(w.Type()) || a.Type() == w.Type() {
		return vetTypes(actual, want, negated)
	}
	converted, before := a.Convert(w.Type()), exactly(a)
	after := exactly(converted)
	changed := before != nil && (after == nil || before.Cmp(after) != 0) || a.Kind() == reflect.Slice && w.Kind() == reflect.Array && a.Len() != w.Len()
	// A large uint64 that turns into a negative int still differs from 5.
	harmless := after != nil && w.Type().Size() >= a.Type().Size() && !converted.Equal(w)
	if changed && !harmless {
		return fmt.Errorf("BeEquivalentTo would turn the %T %#v into the %T %#v before it compares: %s", actual, actual, want, converted, advice)
	}
	return nil
}

// vetRounding follows BeNumerically, which compares as float64s if either side is not an integer.
func vetRounding(actual any, operands []any) error {
	if len(operands) != 1 { // With a tolerance, the comparison is not meant to be exact.
		return nil
	}
	integer, other := reflect.ValueOf(actual), reflect.ValueOf(operands[0])
	if integer.CanFloat() {
		integer, other = other, integer
	}
	if n := exactly(integer); n != nil && other.CanFloat() {
		if rounded, accuracy := n.Float64(); accuracy != big.Exact && rounded == other.Float() {
			return fmt.Errorf("BeNumerically would round %v to the float64 %.0f before it compares: use an integer on both sides", integer, rounded)
		}
	}
	return nil
}

// exactly returns a number's value, and nil for anything else.
func exactly(v reflect.Value) *big.Float {
	switch {
	case v.CanInt():
		return new(big.Float).SetInt64(v.Int())
	case v.CanUint():
		return new(big.Float).SetUint64(v.Uint())
	case v.CanFloat() && !math.IsNaN(v.Float()):
		return big.NewFloat(v.Float())
	}
	return nil
}
