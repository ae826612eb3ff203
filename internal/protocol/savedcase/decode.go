package savedcase

import (
	"fmt"
	"reflect"
	"regexp"
	"strconv"
)

// basics are of the types that may stand in any interface.
var basics = []any{
	false, "", 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0), uint32(0), uint64(0),
	float32(0), float64(0), []byte{}, []any{},
}

// A decoder's errors start with the path to the fault, as in "[2].Input: ".
type decoder struct {
	types    map[string]reflect.Type // that may stand in an interface, by name
	elements int
}

// learn notes the types that stand in v's interfaces.
func (d *decoder) learn(v reflect.Value, depth int) {
	switch kind := v.Kind(); {
	case depth > maxDepth:
	case (kind == reflect.Interface || kind == reflect.Pointer) && !v.IsNil():
		d.types[v.Elem().Type().String()] = v.Elem().Type()
		d.learn(v.Elem(), depth+1)
	case kind == reflect.Struct:
		for i := range v.NumField() {
			d.learn(v.Field(i), depth+1)
		}
	case kind == reflect.Slice || kind == reflect.Array || kind == reflect.Map:
		for key, element := range v.Seq2() {
			d.learn(key, depth+1)
			d.learn(element, depth+1)
		}
	}
}

func misfit(n node, v reflect.Value) error {
	return fmt.Errorf(": %s is not a value of type %v", brief(n), v.Type())
}

// decode sets v, which is addressable and zero.
func (d *decoder) decode(n node, v reflect.Value) error {
	if t, ok := asText(v); ok {
		text, ok := scalar(n)
		if !ok {
			return misfit(n, v)
		}
		if err := t.UnmarshalText([]byte(text)); err != nil {
			return fmt.Errorf(": %w", err)
		}
		return nil
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface, reflect.Slice, reflect.Map, reflect.Func, reflect.Chan:
		if n == null {
			return nil
		}
	}
	switch v.Kind() {
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		return d.decode(n, v.Elem())
	case reflect.Interface:
		return d.decodeInterface(n, v)
	case reflect.Struct:
		return d.decodeStruct(n, v)
	case reflect.Slice, reflect.Array:
		return d.decodeList(n, v)
	case reflect.Map:
		return d.decodeMap(n, v)
	case reflect.String:
		text, ok := n.(string)
		if _, isBytes := n.(list); isBytes {
			var raw []byte
			ok = d.decode(n, reflect.ValueOf(&raw).Elem()) == nil
			text = string(raw)
		}
		if v.SetString(text); !ok {
			return misfit(n, v)
		}
		return nil
	}
	if text, ok := scalar(n); !ok || !setScalar(text, v) {
		return misfit(n, v)
	}
	return nil
}

func scalar(n node) (string, bool) {
	if w, ok := n.(word); ok {
		return string(w), w != null
	}
	text, ok := n.(string)
	return text, ok
}

// octal matches what Go reads in base 8, although its writer may not have meant that.
var octal = regexp.MustCompile(`^[-+]?0[0-9_]`)

func setScalar(text string, v reflect.Value) bool {
	var err error
	switch {
	case octal.MatchString(text):
		return false
	case v.Kind() == reflect.Bool:
		v.SetBool(text == "true")
		return text == "true" || text == "false"
	case v.CanUint():
		var x uint64
		x, err = strconv.ParseUint(text, 0, v.Type().Bits())
		v.SetUint(x)
	case v.CanInt():
		var x int64
		x, err = strconv.ParseInt(text, 0, v.Type().Bits())
		v.SetInt(x)
	case v.CanFloat():
		var x float64
		x, err = strconv.ParseFloat(text, v.Type().Bits())
		v.SetFloat(x)
	case v.CanComplex():
		var x complex128
		x, err = strconv.ParseComplex(text, v.Type().Bits())
		v.SetComplex(x)
	default:
		return false
	}
	return err == nil
}

func (d *decoder) decodeInterface(n node, v reflect.Value) error {
	o, _ := n.(object)
	if len(o) != 1 {
		return misfit(n, v)
	}
	t := d.types[o[0].name]
	if t == nil || !t.AssignableTo(v.Type()) {
		return fmt.Errorf(": the generator gives no %s here", o[0].name)
	}
	inner := reflect.New(t).Elem()
	err := d.decode(o[0].value, inner)
	v.Set(inner)
	return err
}

func (d *decoder) decodeStruct(n node, v reflect.Value) error {
	o, ok := n.(object)
	if !ok {
		return misfit(n, v)
	}
	for _, m := range o {
		f, ok := v.Type().FieldByName(m.name)
		if !ok || len(f.Index) != 1 {
			return fmt.Errorf(": %v has no field %q", v.Type(), m.name)
		}
		if err := d.decode(m.value, field(v, f.Index[0])); err != nil {
			return fmt.Errorf(".%s%w", m.name, err)
		}
	}
	return nil
}

func (d *decoder) decodeList(n node, v reflect.Value) error {
	items, ok := n.(list)
	if sparse, isSparse := n.(object); isSparse {
		var err error
		if items, err = d.expand(sparse); err != nil {
			return err
		}
	} else if !ok {
		return misfit(n, v)
	}
	if v.Kind() == reflect.Slice {
		v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	} else if len(items) != v.Len() {
		return fmt.Errorf(": %d elements do not make a %v", len(items), v.Type())
	}
	for i, item := range items {
		if item == nil {
			continue
		}
		if err := d.decode(item, v.Index(i)); err != nil {
			return fmt.Errorf("[%d]%w", i, err)
		}
	}
	return nil
}

// expand returns the elements of a sparse list, with nil for those that it leaves out.
func (d *decoder) expand(sparse object) (list, error) {
	stated, _ := sparse.get("length")
	text, _ := stated.(word)
	length, err := strconv.Atoi(string(text))
	if err != nil || length < 0 {
		return nil, fmt.Errorf(`: want a list, or an object with a "length"`)
	} else if length > maxElements-d.elements {
		return nil, fmt.Errorf(": the lists pass the limit of %d elements", maxElements)
	}
	d.elements += length
	items := make(list, length)
	for _, m := range sparse {
		if m.name == "length" {
			continue
		}
		i, err := strconv.Atoi(m.name)
		if err != nil || i < 0 || i >= length || strconv.Itoa(i) != m.name {
			return nil, fmt.Errorf(": %q is no index of a list of length %d", m.name, length)
		}
		items[i] = m.value
	}
	return items, nil
}

func (d *decoder) decodeMap(n node, v reflect.Value) error {
	pairs, ok := n.(list)
	if !ok {
		return misfit(n, v)
	}
	v.Set(reflect.MakeMap(v.Type()))
	for i, item := range pairs {
		pair, _ := item.(list)
		if len(pair) != 2 {
			return fmt.Errorf("[%d]: want a key and a value", i)
		}
		key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		for j, part := range []reflect.Value{key, value} {
			if err := d.decode(pair[j], part); err != nil {
				return fmt.Errorf("[%d][%d]%w", i, j, err)
			}
		}
		if !key.Comparable() || v.MapIndex(key).IsValid() {
			return fmt.Errorf("[%d]: the key is given twice, or cannot be one", i)
		}
		v.SetMapIndex(key, value)
	}
	return nil
}
