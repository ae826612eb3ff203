package host

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

// A Device is a processor's registers and its memory, as a host reaches them.
// [Simulate] gives one, and [MapFiles] another.
type Device interface {
	// ReadRegister and WriteRegister take a byte offset from docs/processor.md.
	ReadRegister(offset int) (uint32, error)
	WriteRegister(offset int, value uint32) error
	// Memory returns the byte address at which the processor sees the memory, a multiple of 4,096, and its size in words.
	Memory() (base uint64, words int)
	// ReadMemory and WriteMemory take an offset in words.
	ReadMemory(offset int, words []uint64) error
	WriteMemory(offset int, words []uint64) error
	// Idle lets the processor work for a while. It may return early if the run ends.
	Idle()
}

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

// A panel works a device's registers. After its first error it keeps that, and reads only zeros.
type panel struct {
	Device
	params refmodel.Params
	err    error
}

func (c *panel) read(register uint64) (value uint32) {
	if c.err == nil {
		value, c.err = c.ReadRegister(int(register))
	}
	return value
}

func (c *panel) write(register uint64, value uint32) {
	if c.err == nil {
		c.err = c.WriteRegister(int(register), value)
	}
}

func (c *panel) failf(format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
}

// identify fails unless the device is a processor for the set.
func (c *panel) identify() {
	p, built := c.params, Parameters(c.params, 0)
	gadgets := p.Gadget().BaseLog() | p.Gadget().Levels()<<8 | p.SwitchGadget().BaseLog()<<16 | p.SwitchGadget().Levels()<<24
	scheme := 0
	for bit, name := range []string{"RotateFirst", "Native", "CentredSwitch"} {
		if built[name] == 1 {
			scheme |= 1 << bit
		}
	}
	for _, r := range []struct {
		name   string
		offset uint64
		want   int
	}{
		{"ID", registers.ID, registers.Identity}, {"N", registers.Degree, p.Degree()}, {"K", registers.GLWEDim, p.GLWEDim()},
		{"LWE_DIM", registers.LWEDim, p.LWEDim()}, {"GADGETS", registers.Gadgets, gadgets}, {"SCHEME", registers.Scheme, scheme},
	} {
		if got := c.read(r.offset); int(got) != r.want {
			c.failf("the processor's register %s does not suit the set %v\nwant %#x\ngot  %#x", r.name, p, r.want, got)
		}
	}
}

// point tells the processor where its memory is, and the image's program.
func (c *panel) point(base uint64, words int, image program.Image) {
	c.write(registers.BaseLow, uint32(base))
	c.write(registers.BaseHigh, uint32(base>>32))
	c.write(registers.Size, uint32(words))
	c.write(registers.Start, image.Start)
	c.write(registers.Count, image.Count)
}

// await idles until some bits of the status have a value. It calls meanwhile, if that is not nil, before each wait.
func (c *panel) await(ctx context.Context, bits, want uint32, meanwhile func()) {
	for c.err == nil {
		switch status := c.read(registers.Status); {
		case status == 1<<32-1:
			c.err = errors.New("the processor does not answer: its status reads as all ones")
		case status&bits == want || c.err != nil:
			return
		default:
			if meanwhile != nil {
				meanwhile()
			}
			c.Idle()
			c.err = cmp.Or(c.err, context.Cause(ctx))
		}
	}
}

// awaitReady waits for an earlier run, and acknowledges its end, which could be taken for that of the next.
func (c *panel) awaitReady(ctx context.Context) {
	c.await(ctx, registers.Ready, registers.Ready, nil)
	if c.read(registers.Status)&registers.Halted != 0 {
		c.write(registers.Control, registers.Acknowledge)
		c.await(ctx, registers.Halted, 0, nil)
	}
}

func (c *panel) counters() Report {
	long := func(offset uint64) uint64 {
		for {
			if high, low := c.read(offset+4), c.read(offset); c.read(offset+4) == high {
				return uint64(high)<<32 | uint64(low)
			}
		}
	}
	r := Report{
		Finished: int(c.read(registers.Finished)), PBSBatches: int(c.read(registers.PBSBatches)), KSBatches: int(c.read(registers.KSBatches)),
		PBSBusy: long(registers.PBSBusy), KSBusy: long(registers.KSBusy), Cycles: long(registers.Cycles),
	}
	r.BootstrapKeyBytes = 8 * uint64(r.PBSBatches) * uint64(keylayout.BootstrapSize(c.params))
	r.SwitchKeyBytes = 8 * uint64(r.KSBatches) * uint64(keylayout.SwitchSize(c.params))
	return r
}

// result returns the counters of a run of so many instructions that has ended, and its [*program.Fault] if it ended early.
func (c *panel) result(count uint32) (Report, error) {
	status := c.read(registers.Status)
	if status&(registers.Busy|registers.Halted) != registers.Halted {
		c.failf("the processor has not halted: its status is %#x", status)
	}
	report := c.counters()
	if cause := program.Cause(status >> registers.CauseShift); cause != 0 {
		return report, &program.Fault{Cause: cause, Index: int(c.read(registers.FaultIndex))}
	}
	if report.Finished != int(count) {
		c.failf("the processor halted without a fault, after %d of %d instructions", report.Finished, count)
	}
	return report, nil
}

// run runs an image in the device's first words of memory, and reads it back.
func (c *panel) run(ctx context.Context, image program.Image, words int, progress func(Report)) (Report, error) {
	if c.awaitReady(ctx); c.err == nil {
		c.err = c.WriteMemory(0, image.Memory)
	}
	base, _ := c.Memory()
	c.point(base, words, image)
	c.write(registers.Control, registers.Run)
	c.await(ctx, registers.Halted, registers.Halted, func() {
		if progress != nil {
			progress(c.counters())
		}
	})
	report, fault := c.result(image.Count)
	if c.err == nil {
		c.err = c.ReadMemory(0, image.Memory)
	}
	return report, cmp.Or(c.err, fault)
}
