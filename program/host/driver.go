package host

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// A Report is the processor's counters, since its last start.
type Report struct {
	// Finished counts instructions.
	Finished int
	// Cycles is the length of the run. PBSBusy and KSBusy are those in which a unit had a batch or a MULADD under way.
	Cycles, PBSBusy, KSBusy uint64
	// Each batch reads its key once.
	PBSBatches, KSBatches             int
	BootstrapKeyBytes, SwitchKeyBytes uint64
}

// A Driver is the host and the memory around a simulated processor.
type Driver struct {
	// Registers is the manager of the AXI4-Lite port.
	Registers *axi.Manager
	// The memories of the three manager ports, which share their bytes.
	Data, BootstrapKeys, SwitchKeys *axi.Memory
	// Stripes are the memories of each key's further ports, if the processor's KeyPorts is above 1.
	Stripes []*axi.Memory

	sim    *tb.Sim
	domain tb.Domain
	image  program.Image
	base   uint64
}

// Attach starts the models of every bus of the top module, a processor. Reset it afterwards.
func Attach(s *tb.Sim, domain tb.Domain, options axi.MemoryOptions) *Driver {
	options.Storage = cmp.Or(options.Storage, &axi.Storage{})
	memory := func(prefix string) *axi.Memory { return axi.NewMemory(s, axi.Bind(s, domain, prefix), options) }
	d := &Driver{Registers: axi.NewManager(s, axi.BindLite(s, domain, "s_axil")), Data: memory("m_axi_data"), sim: s, domain: domain}
	valid, found := s.Find("m_axi_bsk_arvalid_o") // A wrapper may spell its ports in any way that axi.Bind takes.
	if !found || valid.Width() == 1 {
		d.BootstrapKeys, d.SwitchKeys = memory("m_axi_bsk"), memory("m_axi_ksk")
		return d
	}
	d.BootstrapKeys, d.SwitchKeys = memory("m_axi_bsk[0]"), memory("m_axi_ksk[0]")
	for port := 1; port < valid.Width(); port++ {
		d.Stripes = append(d.Stripes, memory(fmt.Sprintf("m_axi_bsk[%d]", port)), memory(fmt.Sprintf("m_axi_ksk[%d]", port)))
	}
	return d
}

const chunkWords = 1 << 13

// Load copies an image to the byte address base, a multiple of 4,096, and points
// the registers at it. It fails the test if the processor is of another set.
func (d *Driver) Load(image program.Image, base uint64) {
	if base%4096 != 0 || len(image.Memory) > math.MaxUint32 {
		d.sim.Failf("%d words at %#x: want fewer than 2^32, at a multiple of 4,096", len(image.Memory), base)
	}
	p := image.Params
	gadgets := p.Gadget().BaseLog() | p.Gadget().Levels()<<8 | p.SwitchGadget().BaseLog()<<16 | p.SwitchGadget().Levels()<<24
	for _, r := range []struct {
		name   string
		offset uint64
		want   int
	}{
		{"ID", registers.ID, registers.Identity}, {"N", registers.Degree, p.Degree()}, {"K", registers.GLWEDim, p.GLWEDim()},
		{"LWE_DIM", registers.LWEDim, p.LWEDim()}, {"GADGETS", registers.Gadgets, gadgets}, {"ROTATE_FIRST", registers.RotateFirst, rotateFirst(p)},
	} {
		if got := d.Registers.Read32(r.offset); int(got) != r.want {
			d.sim.Failf("the processor's register %s does not suit the set %v\nwant %#x\ngot  %#x", r.name, p, r.want, got)
		}
	}

	d.image, d.base = image, base
	var bytes []byte
	for words := range slices.Chunk(image.Memory, chunkWords) {
		bytes = bytes[:0]
		for _, word := range words {
			bytes = binary.LittleEndian.AppendUint64(bytes, word)
		}
		d.Data.Write(base, bytes)
		base += uint64(len(bytes))
	}
	d.Registers.Write32(registers.BaseLow, uint32(d.base))
	d.Registers.Write32(registers.BaseHigh, uint32(d.base>>32))
	d.Registers.Write32(registers.Size, uint32(len(image.Memory)))
	d.Registers.Write32(registers.Start, image.Start)
	d.Registers.Write32(registers.Count, image.Count)
}

// Unload copies the memory back into the loaded image.
func (d *Driver) Unload() {
	at := d.base
	for words := range slices.Chunk(d.image.Memory, chunkWords) {
		bytes := d.Data.Read(at, 8*len(words))
		for i := range words {
			words[i] = binary.LittleEndian.Uint64(bytes[8*i:])
		}
		at += uint64(len(bytes))
	}
}

// Start starts the loaded program.
func (d *Driver) Start() { d.Registers.Write32(registers.Control, registers.Run) }

// Wait waits until irq_o says that the run has ended, for at most so many cycles, and reports whether it has.
func (d *Driver) Wait(cycles int) bool {
	irq := d.sim.Signal("irq_o")
	return irq.Bool() || d.sim.First(irq.Rising(), d.domain.Clock.Cycles(cycles)) == 0
}

// Counters reads the counters, also during a run.
func (d *Driver) Counters() Report {
	read := d.Registers.Read32
	long := func(offset uint64) uint64 {
		for {
			if high, low := read(offset+4), read(offset); read(offset+4) == high {
				return uint64(high)<<32 | uint64(low)
			}
		}
	}
	r := Report{
		Finished: int(read(registers.Finished)), PBSBatches: int(read(registers.PBSBatches)), KSBatches: int(read(registers.KSBatches)),
		PBSBusy: long(registers.PBSBusy), KSBusy: long(registers.KSBusy), Cycles: long(registers.Cycles),
	}
	r.BootstrapKeyBytes = 8 * uint64(r.PBSBatches) * uint64(keylayout.BootstrapSize(d.image.Params))
	r.SwitchKeyBytes = 8 * uint64(r.KSBatches) * uint64(keylayout.SwitchSize(d.image.Params))
	return r
}

// Result returns the counters of a run that has ended and, if it ended early, a [*program.Fault].
func (d *Driver) Result() (Report, error) {
	status := d.Registers.Read32(registers.Status)
	if status&(registers.Busy|registers.Halted) != registers.Halted {
		d.sim.Failf("the processor has not halted: its status is %#x", status)
	}
	report := d.Counters()
	if cause := program.Cause(status >> registers.CauseShift); cause != 0 {
		return report, &program.Fault{Cause: cause, Index: int(d.Registers.Read32(registers.FaultIndex))}
	}
	if report.Finished != int(d.image.Count) {
		d.sim.Failf("the processor halted without a fault, after %d of %d instructions", report.Finished, d.image.Count)
	}
	return report, nil
}
