package axi

import "github.com/toroid-hdl/toroid/tb"

// Registers returns the manager as the interface that every bus for registers has. Each access takes the options.
func (m *Manager) Registers(options ...Option) tb.Registers { return registers{m, options} }

type registers struct {
	manager *Manager
	options []Option
}

func (r registers) Read32(addr uint64) uint32 { return r.manager.Read32(addr, r.options...) }

func (r registers) Write32(addr uint64, value uint32) { r.manager.Write32(addr, value, r.options...) }

func (r registers) Read(addr uint64, n int) []byte { return r.manager.Read(addr, n, r.options...) }

func (r registers) Write(addr uint64, data []byte) { r.manager.Write(addr, data, r.options...) }

func (r registers) TryRead(addr uint64, n int) ([]byte, error) {
	return r.manager.TryRead(addr, n, r.options...)
}

func (r registers) TryWrite(addr uint64, data []byte) error {
	return r.manager.TryWrite(addr, data, r.options...)
}
