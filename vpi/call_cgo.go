//go:build !go1.26 || go1.27 || toroid_plain_cgo

package vpi

// #include "host.h"
import "C"

// callBriefly is an ordinary cgo call where call_direct.go does not apply.
func callBriefly(library *C.toroid_library) { C.toroid_call(library) }
