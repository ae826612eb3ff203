// Package registers is the processor's register map, which docs/processor.md describes.
package registers

// The byte offsets. A counter of 64 bits has its high half at the next one.
const (
	ID uint64 = 4 * iota
	Control
	Status
	Finished
	FaultIndex
	FaultAddress
	PBSBatches
	KSBatches
	BaseLow
	BaseHigh
	Size
	Start
	Count
	Timeout
	Cycles
	_
	PBSBusy
	_
	KSBusy
	_
	Degree
	Lanes
	GLWEDim
	LWEDim
	Gadgets
	Scheme
	Batch
	Window
	End // the first offset without a register
)

// Identity is what ID holds: "TOR", and the version of the map and the instructions.
const Identity = 0x544f5201

// The bits of Control.
const (
	Run = 1 << iota
	Acknowledge
)

// The bits of Status.
const (
	Busy = 1 << iota
	Halted
	Ready
	CauseShift = 4
)
