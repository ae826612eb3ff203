package dpi

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
)

// words is how many Go values one element takes.
func (v *Value) words() int { return max(1, (v.Width+63)/64) }

func (v *Value) isSlice() bool { return v.Len > 0 || v.Open || v.words() > 1 }

func (v *Value) describe() string {
	text := map[Layout]string{Double: "a real", Text: "a string"}[v.Layout]
	if text == "" {
		text = fmt.Sprintf("%d bits", v.Width)
	}
	if v.Len > 0 || v.Open {
		text = "an array, each element " + text
	}
	if v.Out && v.Name != "" {
		text = "an output of " + text
	}
	return text
}

// usualType is that of one Go value.
func (v *Value) usualType() reflect.Type {
	switch {
	case v.Layout == Double:
		return reflect.TypeFor[float64]()
	case v.Layout == Text:
		return reflect.TypeFor[string]()
	case v.Signed && v.words() == 1:
		return reflect.TypeFor[int64]()
	}
	return reflect.TypeFor[uint64]()
}

func (v *Value) suits(t reflect.Type) bool {
	if v.isSlice() {
		return t.Kind() == reflect.Slice && v.suitsOne(t.Elem())
	} else if v.Out {
		return t.Kind() == reflect.Pointer && v.suitsOne(t.Elem())
	}
	return v.suitsOne(t)
}

func (v *Value) suitsOne(t reflect.Type) bool {
	if v.Layout == Double || v.Layout == Text || v.words() > 1 {
		return t.Kind() == v.usualType().Kind()
	}
	zero := reflect.Zero(t)
	return t.Kind() == reflect.Bool && v.Width == 1 || (zero.CanInt() || zero.CanUint()) && t.Bits() >= v.Width
}

// each calls visit with every Go value in holder, the memory of its element, and which word of that it is.
func (v *Value) each(memory []byte, holder reflect.Value, visit func(one reflect.Value, element []byte, word int)) {
	if holder.Kind() != reflect.Slice {
		visit(reflect.Indirect(holder), memory, 0)
		return
	}
	for i := range holder.Len() {
		visit(holder.Index(i), memory[i/v.words()*v.Bytes:][:v.Bytes], i%v.words())
	}
}

// load returns a fresh argument of type t, so that the function may keep it. An output starts at zero.
func (v *Value) load(frame Frame, place int, t reflect.Type) (holder reflect.Value) {
	memory := frame.Memory(place, v.Bytes, max(v.Len, 1))
	switch n := len(memory) / v.Bytes * v.words(); {
	case v.isSlice():
		holder = reflect.MakeSlice(t, n, n)
	case v.Out:
		holder = reflect.New(t.Elem())
	default:
		holder = reflect.New(t).Elem()
	}
	if !v.In {
		return holder
	}
	v.each(memory, holder, func(one reflect.Value, element []byte, word int) {
		if v.Layout == Text {
			one.SetString(frame.Text(element))
			return
		}
		switch bits, spare := v.read(element, word), v.spare(word); {
		case v.Layout == Double:
			one.SetFloat(math.Float64frombits(bits))
		case one.Kind() == reflect.Bool:
			one.SetBool(bits&1 != 0)
		case one.CanUint():
			one.SetUint(bits << spare >> spare)
		case v.Signed:
			one.SetInt(int64(bits<<spare) >> spare)
		default:
			one.SetInt(int64(bits << spare >> spare))
		}
	})
	return holder
}

func (v *Value) store(frame Frame, place int, holder reflect.Value) (err error) {
	v.each(frame.Memory(place, v.Bytes, max(v.Len, 1)), holder, func(one reflect.Value, element []byte, word int) {
		var bits uint64
		fits, spare := true, v.spare(word)
		switch {
		case v.Layout == Text:
			if frame.SetText(element, one.String()); strings.ContainsRune(one.String(), 0) {
				err = errors.New("gave a string that holds a NUL")
			}
			return
		case v.Layout == Double:
			bits = math.Float64bits(one.Float())
		case one.Kind() == reflect.Bool:
			if one.Bool() {
				bits = 1
			}
		case one.CanInt() && (v.Signed || one.Type().Bits() == v.Width): // A type of the same width gives its bits.
			bits, fits = uint64(one.Int()), one.Int()<<spare>>spare == one.Int()
		case one.CanInt():
			bits = uint64(one.Int())
			fits = one.Int() >= 0 && bits<<spare>>spare == bits
		default:
			bits = one.Uint()
			fits = bits<<spare>>spare == bits
		}
		if v.write(element, word, bits<<spare>>spare); !fits && err == nil {
			err = v.overflow(one, word)
		}
	})
	return err
}

func (v *Value) overflow(one reflect.Value, word int) error {
	where := "its result"
	if v.Name != "" {
		where = v.Name
	}
	if word > 0 {
		where = "the last word of " + where
	}
	sign := map[bool]string{true: "signed", false: "unsigned"}[v.Signed]
	return fmt.Errorf("gave %d for %s, which has %d bits and is %s", one.Interface(), where, 64-v.spare(word), sign)
}

// spare counts the bits of a word that lie above the value.
func (v *Value) spare(word int) int {
	if v.Layout == Double {
		return 0
	}
	return max(0, 64*(word+1)-v.Width)
}

// halves returns the memory of a word's low 32 bits and of its high ones, where those exist.
func (v *Value) halves(element []byte, word int) (low, high []byte) {
	step := 4
	if v.Layout == FourStates {
		step = 8
	}
	element = element[2*step*word:]
	low, element = element[:min(step, len(element))], element[min(step, len(element)):]
	return low, element[:min(step, len(element))]
}

// read takes memory as little-endian, as every platform of Toroid's is.
func (v *Value) read(element []byte, word int) uint64 {
	var bits [8]byte
	low, high := v.halves(element, word)
	copy(bits[:4], low)
	copy(bits[4:], high)
	return binary.LittleEndian.Uint64(bits[:])
}

func (v *Value) write(element []byte, word int, value uint64) {
	var bits [8]byte
	binary.LittleEndian.PutUint64(bits[:], value)
	low, high := v.halves(element, word)
	clear(low)
	clear(high)
	copy(low, bits[:4])
	copy(high, bits[4:])
}
