package host

import (
	"errors"
	"fmt"
	"os"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"

	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
)

const pollInterval = 200 * time.Microsecond

// Files is a [Device] whose registers and memory are files that can be mapped, as the resource files of a PCIe
// board's address regions can. It needs a little-endian host. It has been tested against the simulated processor
// behind ordinary files, and has met no board.
type Files struct {
	registers, memory []byte
	base              uint64
}

// MapFiles maps both files whole. The processor sees the memory's first byte at the address base.
func MapFiles(registerFile, memoryFile string, base uint64) (*Files, error) {
	f := &Files{base: base}
	var err error
	if f.registers, err = mapFile(registerFile, int64(registers.End)); err == nil {
		f.memory, err = mapFile(memoryFile, 8)
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

func mapFile(path string, least int64) ([]byte, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_SYNC, 0)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // The mapping outlives it.
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() < least {
		return nil, fmt.Errorf("%s has %d bytes, want at least %d", path, info.Size(), least)
	}
	bytes, err := syscall.Mmap(int(file.Fd()), 0, int(info.Size()), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_SHARED)
	if err != nil {
		return nil, fmt.Errorf("cannot map %s: %w", path, err)
	}
	return bytes, nil
}

// Close unmaps the files. Any access is then an error.
func (f *Files) Close() (err error) {
	for _, mapping := range []*[]byte{&f.registers, &f.memory} {
		if *mapping != nil {
			err, *mapping = errors.Join(err, syscall.Munmap(*mapping)), nil
		}
	}
	return err
}

// view returns some items of a mapping, from the given one on. A device needs each to be moved whole.
func view[T uint32 | uint64](mapping []byte, first, count int) ([]T, error) {
	all := unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(mapping))), len(mapping)/int(unsafe.Sizeof(T(0))))
	if first < 0 || count > len(all)-first {
		return nil, fmt.Errorf("%d words from word %d pass the %d that are mapped", count, first, len(all))
	}
	return all[first:][:count], nil
}

func (f *Files) register(offset int) ([]uint32, error) {
	if offset%4 != 0 {
		return nil, fmt.Errorf("the register's offset is %d, want a multiple of 4", offset)
	}
	return view[uint32](f.registers, offset/4, 1)
}

// ReadRegister reads 32 bits in one access.
func (f *Files) ReadRegister(offset int) (uint32, error) {
	register, err := f.register(offset)
	if err != nil {
		return 0, err
	}
	return atomic.LoadUint32(&register[0]), nil
}

// WriteRegister writes 32 bits in one access. It reads nothing, unlike an atomic store, which some hosts make an exchange.
func (f *Files) WriteRegister(offset int, value uint32) error {
	register, err := f.register(offset)
	if err != nil {
		return err
	}
	var fence atomic.Uint32 // so that earlier writes to memory come first
	fence.Store(1)
	register[0] = value
	return nil
}

// Memory returns the base that [MapFiles] was given, and the words in the memory's file.
func (f *Files) Memory() (base uint64, words int) { return f.base, len(f.memory) / 8 }

// ReadMemory copies words out of the memory.
func (f *Files) ReadMemory(offset int, words []uint64) error {
	memory, err := view[uint64](f.memory, offset, len(words))
	copy(words, memory)
	return err
}

// WriteMemory copies words into the memory.
func (f *Files) WriteMemory(offset int, words []uint64) error {
	memory, err := view[uint64](f.memory, offset, len(words))
	copy(memory, words)
	return err
}

// Idle sleeps for a moment, as it has no interrupt to wait for.
func (f *Files) Idle() { time.Sleep(pollInterval) }
