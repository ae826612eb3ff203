package savedcase

import (
	"encoding"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// sparseFrom is the length from which a list that is mostly zero names only its other elements.
const sparseFrom = 16

type textual interface {
	encoding.TextMarshaler
	encoding.TextUnmarshaler
}

// asText returns v's own way to be text, if it has one. A way that it may have
// inherited from an embedded field would lose its other fields.
func asText(v reflect.Value) (textual, bool) {
	for i := 0; v.Kind() == reflect.Struct && i < v.NumField(); i++ {
		if v.Type().Field(i).Anonymous {
			return nil, false
		}
	}
	return reflect.TypeAssert[textual](v.Addr())
}

// field returns a struct's field, to read or set whether it is exported or not.
func field(v reflect.Value, i int) reflect.Value {
	return reflect.NewAt(v.Field(i).Type(), v.Field(i).Addr().UnsafePointer()).Elem()
}

func addressable(v reflect.Value) reflect.Value {
	c := reflect.New(v.Type()).Elem()
	c.Set(v)
	return c
}

// unsigned writes x in decimal below a limit, and from there as hexadecimal text.
func unsigned(x, limit uint64) node {
	if x < limit {
		return word(strconv.FormatUint(x, 10))
	}
	return fmt.Sprintf("%#x", x)
}

// encode turns an addressable value into a node.
func encode(v reflect.Value, depth int) (node, error) {
	if depth >= maxDepth {
		return nil, errTooDeep
	}
	if t, ok := asText(v); ok {
		text, err := t.MarshalText()
		return string(text), err
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface, reflect.Slice, reflect.Map, reflect.Func, reflect.Chan:
		if v.IsNil() {
			return null, nil
		}
	}
	switch v.Kind() {
	case reflect.Pointer:
		return encode(v.Elem(), depth+1)
	case reflect.Interface:
		n, err := encode(addressable(v.Elem()), depth+1)
		return object{{v.Elem().Type().String(), n}}, err
	case reflect.Struct:
		return encodeStruct(v, depth)
	case reflect.Slice, reflect.Array:
		return encodeList(v, depth)
	case reflect.Map:
		return encodeMap(v, depth)
	case reflect.String:
		if !utf8.ValidString(v.String()) {
			return encode(addressable(reflect.ValueOf([]byte(v.String()))), depth)
		}
		return v.String(), nil
	}
	return encodeScalar(v)
}

func encodeScalar(v reflect.Value) (node, error) {
	switch {
	case v.Kind() == reflect.Bool:
		return word(strconv.FormatBool(v.Bool())), nil
	case v.CanUint():
		return unsigned(v.Uint(), 1<<16), nil
	case v.CanInt() && v.Int() > -1<<53 && v.Int() < 1<<53: // beyond that, other readers of JSON round
		return word(strconv.FormatInt(v.Int(), 10)), nil
	case v.CanInt():
		return fmt.Sprintf("%#x", v.Int()), nil
	case v.CanFloat():
		text := strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits())
		if math.IsNaN(v.Float()) || math.IsInf(v.Float(), 0) {
			return text, nil
		}
		return word(text), nil
	case v.CanComplex():
		return strconv.FormatComplex(v.Complex(), 'g', -1, v.Type().Bits()), nil
	}
	return nil, fmt.Errorf("it holds a %v, which is not data", v.Type())
}

func encodeStruct(v reflect.Value, depth int) (node, error) {
	o := object{}
	for i := range v.NumField() {
		if v.Field(i).IsZero() {
			continue
		}
		n, err := encode(field(v, i), depth+1)
		if err != nil {
			return nil, err
		}
		o = append(o, member{v.Type().Field(i).Name, n})
	}
	return o, nil
}

func encodeList(v reflect.Value, depth int) (node, error) {
	all, sparse := list{}, object{{"length", word(strconv.Itoa(v.Len()))}}
	for i := range v.Len() {
		n, err := encode(v.Index(i), depth+1)
		if err != nil {
			return nil, err
		}
		if all = append(all, n); !v.Index(i).IsZero() {
			sparse = append(sparse, member{strconv.Itoa(i), n})
		}
	}
	if len(all) >= sparseFrom && len(sparse) <= len(all)/4 {
		return sparse, nil
	}
	return all, nil
}

// encodeMap gives pairs of a key and a value, in a fixed order.
func encodeMap(v reflect.Value, depth int) (node, error) {
	pairs := list{}
	for key, value := range v.Seq2() {
		pair := list{}
		for _, part := range []reflect.Value{key, value} {
			n, err := encode(addressable(part), depth+2)
			if err != nil {
				return nil, err
			}
			pair = append(pair, n)
		}
		pairs = append(pairs, pair)
	}
	slices.SortFunc(pairs, func(a, b node) int { return strings.Compare(render(a, ""), render(b, "")) })
	return pairs, nil
}
