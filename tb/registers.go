package tb

// Registers is access to a design's registers over any bus, so that one driver of a peripheral serves them all.
// The managers of APB and Wishbone are such, and that of AXI returns one. Each method waits for the bus.
type Registers interface {
	// Read32 and Write32 take a little-endian word, and Read and Write any bytes. An error response or a reset fails the test.
	Read32(addr uint64) uint32
	Write32(addr uint64, value uint32)
	Read(addr uint64, n int) []byte
	Write(addr uint64, data []byte)
	// TryRead and TryWrite return that error instead.
	TryRead(addr uint64, n int) ([]byte, error)
	TryWrite(addr uint64, data []byte) error
}
