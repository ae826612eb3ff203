// Package goroutine tells whose the calling goroutine is. Gomega's Expect is one
// function for the whole process, and must find its simulation among several.
package goroutine

import (
	"bytes"
	"runtime"
	"strings"
	"sync"
)

// owners holds what each goroutine was claimed for, by its number.
var owners sync.Map

// Claim gives the calling goroutine an owner, until release is called.
func Claim(owner any) (release func()) {
	var head [len("goroutine 18446744073709551615 ")]byte
	number := numberAfter(head[:runtime.Stack(head[:], false)], "goroutine ")
	if number == "" {
		return func() {}
	}
	if outer, nested := owners.Swap(number, owner); nested {
		return func() { owners.Store(number, outer) }
	}
	return func() { owners.Delete(number) }
}

// Owner returns the owner of the calling goroutine, or else of the one that started it. It returns nil if neither has one.
func Owner() any {
	var buffer [16 << 10]byte
	trace := buffer[:runtime.Stack(buffer[:], false)]
	owner, ok := owners.Load(numberAfter(trace, "goroutine "))
	if _, origin, found := bytes.Cut(trace, []byte("\ncreated by ")); !ok && found {
		owner, _ = owners.Load(numberAfter(origin, " in goroutine "))
	}
	return owner
}

func numberAfter(trace []byte, lead string) string {
	_, rest, _ := bytes.Cut(trace, []byte(lead))
	return string(rest[:len(rest)-len(bytes.TrimLeft(rest, "0123456789"))])
}

// Panicking reports whether the caller is in a deferred call that a panic set off.
func Panicking() bool {
	var stack [64]uintptr
	for _, pc := range stack[:runtime.Callers(2, stack[:])] {
		if strings.HasPrefix(runtime.FuncForPC(pc-1).Name(), "runtime.gopanic") {
			return true
		}
	}
	return false
}
