package mutate

import (
	"slices"
	"strconv"
)

const (
	signalTypes = "logic reg wire bit tri wand wor input output inout ref var"
	otherTypes  = "parameter localparam genvar int integer byte shortint longint real time"
)

// A declaration is what a file says of a name.
type declaration struct {
	constant         bool
	packed, unpacked []int // each dimension's size, or 0 if it is no plain number
}

// resolve ties each name to the declaration that is in scope there. Names of a user's types stay unknown.
func (f *file) resolve() {
	f.declared = make([]*declaration, len(f.tokens))
	scopes := []map[string]*declaration{{}}
	for i := 0; i < len(f.tokens); i++ {
		switch t := f.at(i); {
		case t.is("begin module macromodule function task package"):
			scopes = append(scopes, map[string]*declaration{})
		case t.is("end endmodule endfunction endtask endpackage") && len(scopes) > 1:
			scopes = scopes[:len(scopes)-1]
		case t.is("typedef"):
			i = f.next(i, ";")
		case t.is("struct union enum"):
			i = max(i, f.at(f.next(i, "{ ;")).partner)
		case f.isType(i) && !f.isType(i-1):
			f.declare(i, scopes[len(scopes)-1])
		case t.kind == word && !f.at(i-1).is(". ::"):
			for _, scope := range slices.Backward(scopes) {
				if f.declared[i] = scope[t.text]; f.declared[i] != nil {
					break
				}
			}
		}
	}
}

func (f *file) isType(i int) bool {
	return f.at(i).is(signalTypes) || f.at(i).is(otherTypes) || f.at(i).is("signed unsigned")
}

// declare enters the names of the declaration that starts at i.
func (f *file) declare(i int, scope map[string]*declaration) {
	constant := f.at(i).is("parameter localparam genvar")
	for f.isType(i) {
		i++
	}
	packed, i := f.dimensions(i)
	for f.at(i).kind == word && !f.isType(i) {
		unpacked, after := f.dimensions(i + 1)
		if !f.at(after).is(", ; = )") {
			return // the name of a type or a function
		}
		scope[f.at(i).text] = &declaration{constant, packed, unpacked}
		if i = f.next(after, ", ;") + 1; !f.at(i - 1).is(",") {
			return
		}
	}
}

// dimensions returns the sizes of the brackets from token i on, and the token after them.
func (f *file) dimensions(i int) (sizes []int, after int) {
	for ; f.at(i).is("[") && f.at(i).partner > i; i = f.at(i).partner + 1 {
		size, _ := f.rangeSize(i)
		sizes = append(sizes, size)
	}
	return sizes, i
}

// rangeSize reports whether the [ at i opens a range, and gives its size if that is a plain number.
func (f *file) rangeSize(i int) (size int, isRange bool) {
	colon, end := f.next(i+1, ": +: -: ?"), f.at(i).partner
	if !f.at(colon).is(": +: -:") {
		return 0, false
	}
	right, err := strconv.Atoi(f.at(colon + 1).text)
	if err != nil || colon+2 != end {
		return 0, true
	}
	if !f.at(colon).is(":") {
		return right, true
	}
	left, err := strconv.Atoi(f.at(i + 1).text)
	if err != nil || colon != i+2 {
		return 0, true
	}
	return max(left-right, right-left) + 1, true
}

// A vector is the tokens of a signal, with its selects, that may have more than one bit.
type vector struct {
	first, last int
	width       int // 0 if it is no plain number
}

// vectorAt returns the vector whose name is token i, if there is one.
func (f *file) vectorAt(i int) (vector, bool) {
	if f.at(i).kind != word || f.declared[i] == nil || f.declared[i].constant {
		return vector{}, false
	}
	d := f.declared[i]
	selects, after := f.dimensions(i + 1)
	used := len(selects) - len(d.unpacked) // of the packed dimensions
	if used < 0 || used > len(d.packed) || f.at(after).is(". :: (") {
		return vector{}, false
	}
	left := slices.Clone(d.packed[used:])
	if used > 0 {
		if size, isRange := f.rangeSize(f.at(after - 1).partner); isRange {
			left = append(left, size)
		}
	}
	width := 1
	for _, size := range left {
		width *= size
	}
	return vector{i, after - 1, width}, width != 1
}
