package axi

import "fmt"

const pageSize = 1 << 16

// Storage is a sparse array of 2^64 bytes, all 0 at first. It takes memory in
// pages of 64 KB, where it is written. Its zero value is ready for use.
//
// Its methods take no simulated time. They panic on a range that passes the
// last address.
type Storage struct {
	pages map[uint64]*[pageSize]byte
}

// Write copies data to the bytes from addr up.
func (s *Storage) Write(addr uint64, data []byte) {
	requireRange(addr, len(data))
	for len(data) > 0 {
		page := s.pages[addr/pageSize]
		if page == nil {
			if s.pages == nil {
				s.pages = map[uint64]*[pageSize]byte{}
			}
			page = new([pageSize]byte)
			s.pages[addr/pageSize] = page
		}
		n := copy(page[addr%pageSize:], data)
		addr, data = addr+uint64(n), data[n:]
	}
}

// Read returns a copy of the n bytes from addr up.
func (s *Storage) Read(addr uint64, n int) []byte {
	requireRange(addr, n)
	data := make([]byte, n)
	s.readTo(data, addr)
	return data
}

func (s *Storage) readTo(data []byte, addr uint64) {
	for len(data) > 0 {
		n := min(len(data), int(pageSize-addr%pageSize))
		if page := s.pages[addr/pageSize]; page != nil {
			copy(data, page[addr%pageSize:])
		} else {
			clear(data[:n])
		}
		addr, data = addr+uint64(n), data[n:]
	}
}

func requireRange(addr uint64, n int) {
	if !fits(addr, n, 64) {
		panic(fmt.Sprintf("axi.Storage: %d bytes at %#x are not a range of addresses", n, addr))
	}
}

// fits reports whether n bytes from addr all have addresses of the given width.
func fits(addr uint64, n, width int) bool {
	top := uint64(1)<<width - 1
	return n >= 0 && addr <= top && (n == 0 || uint64(n-1) <= top-addr)
}
