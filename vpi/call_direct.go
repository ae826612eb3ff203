//go:build go1.26 && !go1.27 && !toroid_plain_cgo

package vpi

// #include "host.h"
import "C"

import "unsafe"

// asmcgocall is the last step of every cgo call: it calls a C function on the
// thread's own stack. It is no public interface, hence the build constraint,
// which names the releases of Go that this is tested on.
//
//go:linkname asmcgocall runtime.asmcgocall
//go:noescape
func asmcgocall(function, argument unsafe.Pointer) int32

// callBriefly makes an exchange without telling Go's scheduler, which would take
// longer than a small design's clock cycle. The garbage collector must wait for
// the call, so it is only for short ones; host.c rescues one that hangs.
func callBriefly(library *C.toroid_library) {
	asmcgocall(C.toroid_call, unsafe.Pointer(library))
}
