package word

import (
	"slices"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/internal/handshake"
)

// Store carries out a memory's transfers.
type Store struct {
	checker *Checker
	storage *axi.Storage
	faults  [][2]uint64 // The first and the last byte of each range.
	junk    func() uint64
}

// NewStore returns a store on the given bytes.
func NewStore(c *Checker, storage *axi.Storage) *Store {
	return &Store{checker: c, storage: storage, junk: c.Sim.Rand("junk from the memory of " + c.Name).Uint64}
}

// SetError has the n bytes from addr refused. errorSignal is the one that would say so.
func (m *Store) SetError(addr, n uint64, errorSignal *tb.Signal) {
	if n == 0 || addr+(n-1) < addr {
		m.checker.Sim.Failf("%d bytes at %#x are not a range of addresses", n, addr)
	} else if errorSignal == nil {
		m.checker.Sim.Failf("%s has no signal for an error", m.checker.Name)
	}
	m.faults = append(m.faults, [2]uint64{addr, addr + (n - 1)})
}

// Serve carries out a request, puts a read's data on the bus among seeded junk, and reports whether it is refused.
func (m *Store) Serve(t Transfer) (refused bool) {
	b := m.checker
	base, data := t.Addr&^uint64(b.Bytes-1), m.junk()&laneMask(b.AllLanes())
	for lane := range b.Bytes {
		at := base + uint64(lane)
		refused = refused || t.Lanes>>lane&1 == 1 && slices.ContainsFunc(m.faults, func(f [2]uint64) bool { return f[0] <= at && at <= f[1] })
	}
	for lane, stored := range m.storage.Read(base, b.Bytes) {
		switch {
		case refused || t.Lanes>>lane&1 == 0:
		case t.Write:
			m.storage.Write(base+uint64(lane), []byte{byte(t.Data >> (8 * lane))})
		default:
			data = data&^(0xff<<(8*lane)) | uint64(stored)<<(8*lane)
		}
	}
	handshake.Put(b.ReadData, data)
	return refused
}

// Idle puts junk on the data.
func (m *Store) Idle() { handshake.Put(m.checker.ReadData, m.junk()&laneMask(m.checker.AllLanes())) }
