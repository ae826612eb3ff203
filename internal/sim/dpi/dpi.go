// Package dpi lets a Go function serve a DPI import. It matches the function's
// type to the import's, and converts the arguments of each call.
package dpi

import (
	"cmp"
	"fmt"
	"reflect"
)

// Layout is how C holds one value.
type Layout uint8

// The layouts.
const (
	Unknown Layout = iota
	// Integer is an integer of C, of Value.Bytes bytes.
	Integer
	// TwoStates is words of 32 bits. FourStates follows each with one that marks its X and Z bits.
	TwoStates
	FourStates
	Double
	Text
)

// Value describes an argument or a result.
type Value struct {
	Name    string
	In, Out bool
	Layout  Layout
	// Bytes and Width are those of one element.
	Bytes, Width int
	Signed       bool
	// Len counts the elements of an unpacked array, and is otherwise 0. An Open array gets its length from each call.
	Len  int
	Open bool
}

// Import is a function or a task that a design imports.
type Import struct {
	// Name is the one in C.
	Name      string
	Arguments []Value
	Result    *Value
	// Refusal says why Go cannot serve it, if that is so.
	Refusal string
}

// Frame is the memory of one call. Place 0 is the result, and the arguments follow.
type Frame interface {
	// Memory returns the elements at a place, each of size bytes: count of them, or all of an open array.
	Memory(place, size, count int) []byte
	// Text reads the string that a pointer in that memory leads to. SetText points it at a copy of text.
	Text(pointer []byte) string
	SetText(pointer []byte, text string)
}

// Function is a Go function that suits an import. It is not for concurrent use.
type Function struct {
	*Import
	function  reflect.Value
	arguments []reflect.Value
}

// Bind checks that function suits the import.
func (i *Import) Bind(function any) (*Function, error) {
	f := reflect.ValueOf(function)
	switch {
	case i.Refusal != "":
		return nil, fmt.Errorf("a Go function cannot serve the DPI import %s: %s", i.Name, i.Refusal)
	case f.Kind() != reflect.Func || f.IsNil():
		return nil, fmt.Errorf("the DPI import %s needs a function such as %s, and got %#v", i.Name, i.signature(), function)
	}
	if fault := i.misfit(f.Type()); fault != "" {
		return nil, fmt.Errorf("%s does not suit the DPI import %s: %s\nthis type would: %s", f.Type(), i.Name, fault, i.signature())
	}
	return &Function{i, f, make([]reflect.Value, len(i.Arguments))}, nil
}

func (i *Import) misfit(t reflect.Type) string {
	switch {
	case t.NumIn() != len(i.Arguments) || t.IsVariadic():
		return fmt.Sprintf("the number of arguments must be %d", len(i.Arguments))
	case i.Result == nil && t.NumOut() != 0:
		return "it must return nothing"
	case i.Result != nil && (t.NumOut() != 1 || !i.Result.suitsOne(t.Out(0))):
		return "it must return one value that holds " + i.Result.describe()
	}
	for at, v := range i.Arguments {
		if !v.suits(t.In(at)) {
			return fmt.Sprintf("argument %d, %s, is %s", at+1, v.Name, v.describe())
		}
	}
	return ""
}

func (i *Import) signature() reflect.Type {
	var in, out []reflect.Type
	for _, v := range i.Arguments {
		t := v.usualType()
		if v.isSlice() {
			t = reflect.SliceOf(t)
		} else if v.Out {
			t = reflect.PointerTo(t)
		}
		in = append(in, t)
	}
	if i.Result != nil {
		out = append(out, i.Result.usualType())
	}
	return reflect.FuncOf(in, out, false)
}

// Call runs the function on a frame. It returns an error if a value from Go does not fit.
func (f *Function) Call(frame Frame) error {
	for at, v := range f.Arguments {
		f.arguments[at] = v.load(frame, at+1, f.function.Type().In(at))
	}
	results := f.function.Call(f.arguments)
	var fault error
	for at, v := range f.Arguments {
		if v.Out {
			fault = cmp.Or(fault, v.store(frame, at+1, f.arguments[at]))
		}
	}
	if f.Result != nil {
		fault = cmp.Or(fault, f.Result.store(frame, 0, results[0]))
	}
	if fault != nil {
		return fmt.Errorf("the Go function for the DPI import %s %w", f.Name, fault)
	}
	return nil
}
