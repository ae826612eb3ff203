package host

import (
	"cmp"
	"fmt"

	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// A Driver is the host and the memory around a simulated processor. It fails the test on an error.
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

// use works the processor's panel.
func (d *Driver) use(work func(*panel)) {
	c := panel{Device: &simulated{Driver: d}, params: d.image.Params}
	if work(&c); c.err != nil {
		d.sim.Failf("%v", c.err)
	}
}

// Load copies an image to the byte address base, a multiple of 4,096, and points
// the registers at it. It fails the test if the processor is of another set.
func (d *Driver) Load(image program.Image, base uint64) {
	if base%4096 != 0 || len(image.Memory) > simulatedWords {
		d.sim.Failf("%d words at %#x: want fewer than 2^32, at a multiple of 4,096", len(image.Memory), base)
	}
	d.image, d.base = image, base
	d.use(func(c *panel) {
		if c.identify(); c.err == nil {
			c.err = c.WriteMemory(0, image.Memory)
		}
		c.point(base, len(image.Memory), image)
	})
}

// Unload copies the memory back into the loaded image.
func (d *Driver) Unload() { d.use(func(c *panel) { c.err = c.ReadMemory(0, d.image.Memory) }) }

// Start starts the loaded program.
func (d *Driver) Start() { d.Registers.Write32(registers.Control, registers.Run) }

// Wait waits until irq_o says that the run has ended, for at most so many cycles, and reports whether it has.
func (d *Driver) Wait(cycles int) bool {
	irq := d.sim.Signal("irq_o")
	return irq.Bool() || d.sim.First(irq.Rising(), d.domain.Clock.Cycles(cycles)) == 0
}

// Counters reads the counters, also during a run.
func (d *Driver) Counters() (report Report) {
	d.use(func(c *panel) { report = c.counters() })
	return report
}

// Result returns the counters of a run that has ended and, if it ended early, a [*program.Fault].
func (d *Driver) Result() (report Report, fault error) {
	d.use(func(c *panel) { report, fault = c.result(d.image.Count) })
	return report, fault
}
