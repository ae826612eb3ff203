package vpi

// #include <stdlib.h>
// #include "host.h"
import "C"

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"unsafe"

	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
)

// idleLibraries holds the loaded copies of models that no simulation is using.
// Verilator has global state, so each open simulation has a copy to itself.
var idleLibraries = struct {
	sync.Mutex
	byProduct map[string][]*C.toroid_library
	loaded    map[string]bool
}{byProduct: map[string][]*C.toroid_library{}, loaded: map[string]bool{}}

// inProcess is a connection to a Verilator model.
type inProcess struct {
	link    *link
	library *C.toroid_library
	product string
	// hasC is set if the design has C of its own, whose variables must start afresh in each simulation.
	hasC    bool
	imports imports

	described *vl.Design         // What Verilator's tree said.
	inputs    map[string][]*Cell // By port: those attached before the first evaluation.
	first     *vl.Start          // Set from then on.
}

func (verilator) start(m *Model, _ *OpenOptions) (connection, error) {
	var library *C.toroid_library
	hasC := len(m.stage.Foreign) > 0
	described, err := loadDesign(m.product)
	if err == nil && hasC {
		library, err = loadCopy(m.product)
	} else if err == nil {
		library, err = acquireLibrary(m.product)
	}
	if err != nil {
		return nil, fmt.Errorf("loading the model (if the build cache is damaged, delete %s): %w", filepath.Dir(m.product), err)
	}
	c := &inProcess{library: library, product: m.product, hasC: hasC, described: described, inputs: map[string][]*Cell{}}
	if c.link, err = mapLink(-1); err != nil {
		c.release()
		return nil, err
	}
	C.toroid_lend(library, c.link)
	return c, nil
}

func (verilator) unsettled(detail string) bool { return vl.DidNotSettle(detail) }

func (verilator) advice(string) string { return "" }

func (c *inProcess) open(s *Sim) error {
	s.unstarted = true
	if c.imports.open(s, c.library, c.described.Imports); c.hasC { // It may have threads and locks.
		s.link.shortcuts = 0
	}
	key := s.model.coverKey()
	table, known := coverTables.Load(key)
	err := s.requestOpen(c.described.OwnStops, key != "" && !known)
	if err != nil || key == "" {
		return err
	}
	if known {
		s.coverTable = table.(*CoverTable)
	} else if s.coverTable, err = s.readCoverTable(); err == nil {
		coverTables.Store(key, s.coverTable)
	}
	return err
}

func (*inProcess) notice() string { return "" }

func (c *inProcess) shared() *link { return c.link }

func (c *inProcess) exchange() bool {
	l := c.library
	if l.ruined == 0 || c.link.op == C.TOROID_FINISH || c.link.op == C.TOROID_COUNTERS {
		C.toroid_call(C.uintptr_t(uintptr(unsafe.Pointer(l))))
	}
	return l.ruined == 0
}

// epitaph has nothing to add: a model is abandoned only when it has stalled.
func (*inProcess) epitaph() (string, string) { return "", "" }

func (c *inProcess) abandon() bool { return C.toroid_kick(c.library) == 0 }

func (c *inProcess) close() {
	c.link.op, c.link.interrupt = C.TOROID_CLOSE, 0
	if c.exchange() {
		c.release()
	}
	c.imports.close()
	unmapLink(c.link)
}

func acquireLibrary(product string) (*C.toroid_library, error) {
	pool := &idleLibraries
	pool.Lock()
	defer pool.Unlock()
	if idle := pool.byProduct[product]; len(idle) > 0 {
		pool.byProduct[product] = idle[:len(idle)-1]
		return idle[len(idle)-1], nil
	}
	if !pool.loaded[product] {
		pool.loaded[product] = true
		return loadLibrary(product)
	}
	return loadCopy(product)
}

// copies numbers the files of loadCopy, since the loader takes a name that it knows for the image that it has.
var copies atomic.Uint64

// loadCopy loads a further image of a library, for which the loader needs another file.
func loadCopy(product string) (*C.toroid_library, error) {
	data, err := os.ReadFile(product)
	if err != nil {
		return nil, err
	}
	f, err := os.CreateTemp(filepath.Dir(product), fmt.Sprintf(".copy%d-*.so", copies.Add(1)))
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.Remove(f.Name()) }()
	_, err = f.Write(data)
	if err := errors.Join(err, f.Close()); err != nil {
		return nil, err
	}
	return loadLibrary(f.Name())
}

func (c *inProcess) release() {
	if c.hasC {
		C.toroid_unload(c.library)
		return
	}
	idleLibraries.Lock()
	defer idleLibraries.Unlock()
	idleLibraries.byProduct[c.product] = append(idleLibraries.byProduct[c.product], c.library)
}

func loadLibrary(path string) (*C.toroid_library, error) {
	name := C.CString(path)
	defer C.free(unsafe.Pointer(name))
	var reason [1024]C.char
	if library := C.toroid_load(name, &reason[0], C.size_t(len(reason))); library != nil {
		return library, nil
	}
	return nil, errors.New(C.GoString(&reason[0]))
}
