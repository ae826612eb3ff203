package scoreboards

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

const (
	maxShown = 400 // Bytes of a value in a message.
	maxDepth = 16  // Levels of a value that a message goes into.
)

// equal is reflect.DeepEqual, without its allocations for the commonest items.
func equal[T any](want, got T) bool {
	switch w := any(want).(type) {
	case uint64:
		g, ok := any(got).(uint64)
		return ok && w == g
	case []uint64:
		g, ok := any(got).([]uint64)
		return ok && slices.Equal(w, g)
	case []byte:
		g, ok := any(got).([]byte)
		return ok && bytes.Equal(w, g)
	}
	return deepEqual(want, got)
}

func deepEqual[T any](want, got T) bool { return reflect.DeepEqual(want, got) }

// difference is where two items first differ, as in ", coefficient 517", and
// what each holds there.
type difference struct{ path, want, got string }

func firstDifference(want, got any, element string) difference {
	w, g := reflect.ValueOf(want), reflect.ValueOf(got)
	d, found := descend(w, g, element, 0)
	if !found {
		d = difference{"", format(w, 0), format(g, 0)}
	}
	if d.want == d.got { // As for a nil slice and an empty one.
		d.want, d.got = clip(fmt.Sprintf("%#v", want)), clip(fmt.Sprintf("%#v", got))
	}
	return d
}

func descend(want, got reflect.Value, element string, depth int) (difference, bool) {
	here := func() (difference, bool) {
		d := difference{"", format(want, depth), format(got, depth)}
		return d, d.want != d.got
	}
	if !want.IsValid() || !got.IsValid() || want.Type() != got.Type() || depth > maxDepth || isStringer(want) {
		return here()
	}
	switch want.Kind() {
	case reflect.Pointer, reflect.Interface:
		return descend(want.Elem(), got.Elem(), element, depth+1)
	case reflect.Struct:
		for i := range want.NumField() {
			if d, found := descend(want.Field(i), got.Field(i), element, depth+1); found {
				d.path = ", " + want.Type().Field(i).Name + d.path
				return d, true
			}
		}
		return difference{}, false
	case reflect.Slice, reflect.Array:
		for i := range min(want.Len(), got.Len()) {
			if d, found := descend(want.Index(i), got.Index(i), element, depth+1); found {
				if strings.Contains(d.path, ", "+element+" ") { // The name is for the innermost list.
					element = "part"
				}
				d.path = fmt.Sprintf(", %s %d%s", element, i, d.path)
				return d, true
			}
		}
		return difference{", length", fmt.Sprint(want.Len()), fmt.Sprint(got.Len())}, want.Len() != got.Len()
	default:
		return here()
	}
}

// isStringer reports whether a value that is not a list prints itself.
func isStringer(v reflect.Value) bool {
	if !v.CanInterface() || v.Kind() == reflect.Slice || v.Kind() == reflect.Array {
		return false
	}
	_, ok := v.Interface().(fmt.Stringer)
	return ok
}

func show(item any) string { return format(reflect.ValueOf(item), 0) }

// format writes unsigned numbers in hexadecimal, at their type's full width.
func format(v reflect.Value, depth int) string {
	var parts []string
	switch {
	case !v.IsValid():
		return "nil"
	case depth > maxDepth:
		return "..."
	case isStringer(v):
	case v.CanUint():
		return fmt.Sprintf("0x%0*x", 2*v.Type().Size(), v.Uint())
	case v.Kind() == reflect.Pointer, v.Kind() == reflect.Interface:
		return format(v.Elem(), depth+1)
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			parts = append(parts, v.Type().Field(i).Name+": "+format(v.Field(i), depth+1))
		}
		return clip("{" + strings.Join(parts, ", ") + "}")
	case v.Kind() == reflect.Slice, v.Kind() == reflect.Array:
		for i := range min(v.Len(), maxShown) {
			parts = append(parts, format(v.Index(i), depth+1))
		}
		return clip("[" + strings.Join(parts, " ") + "]")
	}
	return clip(fmt.Sprint(v))
}

func clip(text string) string {
	if len(text) <= maxShown {
		return text
	}
	return strings.ToValidUTF8(text[:maxShown], "") + "..."
}
