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
	"unsafe"

	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
)

// idleLibraries holds the loaded copies of models that no simulation is using.
// Verilator has global state, so each open simulation has a copy to itself.
var idleLibraries = struct {
	sync.Mutex
	byProduct map[string][]*C.toroid_library
	loaded    map[string]int
}{byProduct: map[string][]*C.toroid_library{}, loaded: map[string]int{}}

// inProcess is a connection to a Verilator model.
type inProcess struct {
	link    *link
	library *C.toroid_library
	product string

	described *vl.Design         // What Verilator's tree said.
	inputs    map[string][]*Cell // By port: those attached before the first evaluation.
	first     *vl.Start          // Set from then on.
}

func (verilator) start(m *Model, _ *OpenOptions) (connection, error) {
	var library *C.toroid_library
	described, err := loadDesign(m.product)
	if err == nil {
		library, err = acquireLibrary(m.product)
	}
	if err != nil {
		return nil, fmt.Errorf("loading the model (if the build cache is damaged, delete %s): %w", filepath.Dir(m.product), err)
	}
	l, err := mapLink(-1)
	if err != nil {
		releaseLibrary(m.product, library)
		return nil, err
	}
	C.toroid_lend(library, l)
	return &inProcess{link: l, library: library, product: m.product, described: described, inputs: map[string][]*Cell{}}, nil
}

func (verilator) unsettled(detail string) bool { return vl.DidNotSettle(detail) }

func (verilator) advice(string) string { return "" }

func (c *inProcess) open(s *Sim) error {
	s.unstarted = true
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
		releaseLibrary(c.product, c.library)
	}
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
	pool.loaded[product]++
	if pool.loaded[product] == 1 {
		return loadLibrary(product)
	}
	// The loader gives one image for one file, so a further copy needs its own.
	data, err := os.ReadFile(product)
	if err != nil {
		return nil, err
	}
	f, err := os.CreateTemp(filepath.Dir(product), fmt.Sprintf(".copy%d-*.so", pool.loaded[product]))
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

func releaseLibrary(product string, library *C.toroid_library) {
	idleLibraries.Lock()
	defer idleLibraries.Unlock()
	idleLibraries.byProduct[product] = append(idleLibraries.byProduct[product], library)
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
