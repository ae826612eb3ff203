package processor

import (
	"fmt"

	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// stripeSpecs are for a build whose keys have several ports, each a word wide.
func stripeSpecs(c bench.Config, it it) {
	const stripe = 16 // beats
	ports := c.Extra["KeyPorts"].(int)

	it("reads each word of a key once, through the port of its stripe, while every channel stalls", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{Latency: 3, Jitter: 20})
		d := r.draft()
		d.chain(pbs)
		d.chain(ks)
		d.chain(ks)
		got, want := map[string]int{}, map[string]int{}
		for bus, key := range map[string][2]uint32{"bsk": {d.bootstrapKey, d.bootstrapSize}, "ksk": {d.switchKey, d.switchSize}} {
			for word := range key[1] {
				want[fmt.Sprint(bus, " port ", int(word)/stripe%ports, " word ", key[0]+word)] = 1
			}
		}
		for i := range 2 * ports {
			bus, port := []string{"bsk", "ksk"}[i%2], i/2
			axi.NewMonitor(s, axi.Bind(s, r.domain, fmt.Sprintf("m_axi_%s[%d]", bus, port)), func(t axi.Transaction) {
				for beat := range uint64(t.Beats) {
					got[fmt.Sprint(bus, " port ", port, " word ", (t.Addr-r.base)/8+beat)]++
				}
			})
		}
		r.stall()
		report := r.run(d.image())
		Expect([]int{report.PBSBatches, report.KSBatches}).To(Equal([]int{1, 1}), "batches")
		Expect(got).To(Equal(want), "readings of each word")
		r.recovers()
	})

	it("names the word that any one port is refused, and recovers", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		for port := range uint32(ports) {
			d := r.draft()
			d.chain(ks)
			r.load(d.image())
			word := d.switchKey + stripe*port + 5
			r.respond(word, 1, axi.SLVERR)
			r.Start()
			r.abandons(program.BusError, 0)
			Expect(r.read(registers.FaultAddress)).To(Equal(int(word)), "the refused word")
		}
		r.recovers()
	})
}

// rereadSpec says that each reading of a key starts at the first port, though the last one has ended at another.
func rereadSpec(c bench.Config, it it) {
	it("reads a striped key twice in one run", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		d := r.draft()
		for range r.batch + 1 {
			d.chain(pbs)
			d.chain(ks)
		}
		report := r.run(d.image())
		Expect(min(report.PBSBatches, report.KSBatches)).To(BeNumerically(">=", 2), "readings of each key")
	})
}
