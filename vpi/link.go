package vpi

// #cgo LDFLAGS: -ldl -lpthread
// #include "host.h"
import "C"

import (
	"fmt"
	"unsafe"

	"golang.org/x/sys/unix"
)

// link is the memory shared with a simulator; native/link.h describes it.
type link = C.toroid_link

// connection carries requests on a link to one running simulation.
type connection interface {
	shared() *link
	// exchange makes the request in the link, and returns false if the
	// simulation did not survive it.
	exchange() bool
	// epitaph says why it did not, if it knows, and returns the output it had left.
	epitaph() (cause, output string)
	// abandon ends an exchange that is in progress. It is called from another
	// goroutine, after the link's interrupt flag is set, until it returns true.
	abandon() bool
	// close frees everything, the link too.
	close()

	// open makes the first request, with [Sim.requestOpen]. It sets the simulation's coverTable if
	// the model counts, and its unstarted if the initial blocks are put off until begin.
	open(s *Sim) error
	begin(s *Sim) error
	// complete adds what the simulator left out of its list of the scope at path. It also
	// returns the ports that the list lacks.
	complete(path string, top bool, listed []*Node) (nodes []*Node, missing []string)
	// adopt returns the last argument of the request that attaches a new cell.
	adopt(c *Cell) uint64
	// watching is called as a watch begins. It may change the value that the next one is compared with.
	watching(c *Cell)
	// notice begins a remark of the simulator's own, which is kept out of the design's output. It may be empty.
	notice() string
}

// mapLink maps a link from a file, or from private memory if fd is -1. Only
// the pages in use cost anything.
func mapLink(fd int) (*link, error) {
	flags := unix.MAP_SHARED
	if fd < 0 {
		flags = unix.MAP_PRIVATE | unix.MAP_ANONYMOUS
	}
	memory, err := unix.MmapPtr(fd, 0, nil, C.sizeof_toroid_link, unix.PROT_READ|unix.PROT_WRITE, flags|unix.MAP_NORESERVE)
	if err != nil {
		return nil, fmt.Errorf("mapping memory for the simulation: %w", err)
	}
	// Clearing a huge page would take longer than a small test.
	_ = unix.Madvise(unsafe.Slice((*byte)(memory), C.sizeof_toroid_link), unix.MADV_NOHUGEPAGE)
	return (*link)(memory), nil
}

func unmapLink(l *link) { _ = unix.MunmapPtr(unsafe.Pointer(l), C.sizeof_toroid_link) }

func textOf(l *link) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&l.text)), len(l.text))
}

func outputOf(l *link) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&l.output)), l.output_length)
}
