package vpi

// #include <stdlib.h>
// #include "host.h"
import "C"

import (
	"errors"
	"fmt"
	"runtime/cgo"
	"slices"
	"strings"
	"unsafe"

	"github.com/toroid-hdl/toroid/internal/sim/dpi"
	"github.com/toroid-hdl/toroid/internal/sim/traits"
)

// Import has a Go function serve the design's DPI import of that name in C. Its parameters follow
// the import's: integers, bools, floats and strings; a pointer for an output; and a slice
// for an array, or for the words of a value of more than 64 bits. It must not use the Sim.
func (s *Sim) Import(name string, function any) error {
	c, ok := s.conn.(*inProcess)
	switch {
	case s.err != nil:
		return s.err
	case !ok:
		return errors.New("only " + traits.Titles(func(t traits.Traits) bool { return t.DPI }) + " has DPI")
	}
	return c.imports.bind(name, function)
}

var errInImport = errors.New("the Go function for a DPI import uses the simulation, which it may not in the middle of a time step")

// imports serves the calls of a simulation's stubs.
type imports struct {
	sim       *Sim
	library   *C.toroid_library
	declared  []dpi.Import
	functions []*dpi.Function // By the stubs' index.
	handle    cgo.Handle
	places    *C.toroid_place // Those of the call in progress.
	texts     []*C.char       // Those that the last call gave to the design.
	failure   error
}

func (m *imports) open(s *Sim, library *C.toroid_library, declared []dpi.Import) {
	if len(declared) > 0 {
		*m = imports{sim: s, library: library, declared: declared, functions: make([]*dpi.Function, len(declared)), handle: cgo.NewHandle(m)}
		s.link.caller = C.uintptr_t(m.handle)
	}
}

func (m *imports) close() {
	if m.freeTexts(); m.handle != 0 {
		m.handle.Delete()
	}
}

func (m *imports) bind(name string, function any) error {
	at := slices.IndexFunc(m.declared, func(i dpi.Import) bool { return i.Name == name })
	if at < 0 {
		names := []string{"none"}
		for i, declared := range m.declared {
			names = append(names[:i], declared.Name)
		}
		slices.Sort(names)
		return fmt.Errorf("the design has no DPI import called %q in C; it has %s", name, strings.Join(names, ", "))
	}
	f, err := m.declared[at].Bind(function)
	if err == nil {
		m.functions[at] = f
	}
	return err
}

//export toroid_serve_import
func toroid_serve_import(caller C.uintptr_t, index C.uint32_t, places *C.toroid_place) C.int {
	m := cgo.Handle(caller).Value().(*imports)
	name, earlier, returned := m.declared[index].Name, m.sim.err, false
	m.freeTexts()
	m.places, m.sim.err = places, errInImport
	defer func() {
		if m.sim.err = earlier; returned {
			return
		}
		if value := recover(); value != nil {
			m.failure = fmt.Errorf("the Go function for the DPI import %s panicked: %v", name, value)
		} else { // A Goexit leaves through the model's frames.
			m.sim.err = errors.New("the Go function for the DPI import " + name + " called runtime.Goexit")
			C.toroid_forsake(m.library)
		}
	}()
	if f := m.functions[index]; f != nil {
		m.failure = f.Call(m)
	} else {
		m.failure = fmt.Errorf("the design called the DPI import %s, which nothing defines: add its C or C++ to the design's sources, "+
			"or give it a Go function with Import, before the test first waits or reads an output", name)
	}
	returned = true
	return C.int(flag(m.failure == nil))
}

func (m *imports) freeTexts() {
	for _, text := range m.texts {
		C.free(unsafe.Pointer(text))
	}
	m.texts = m.texts[:0]
}

func (m *imports) Memory(place, size, count int) []byte {
	p := unsafe.Slice(m.places, place+1)[place]
	if p.count >= 0 {
		count = int(p.count)
	}
	return unsafe.Slice((*byte)(p.data), size*count)
}

func (*imports) Text(pointer []byte) string {
	return C.GoString(*(**C.char)(unsafe.Pointer(&pointer[0])))
}

func (m *imports) SetText(pointer []byte, text string) {
	m.texts = append(m.texts, C.CString(text))
	*(*uintptr)(unsafe.Pointer(&pointer[0])) = uintptr(unsafe.Pointer(m.texts[len(m.texts)-1]))
}

func inCLibrary(name string) bool {
	text := C.CString(name)
	defer C.free(unsafe.Pointer(text))
	return C.toroid_in_c_library(text) != 0
}
