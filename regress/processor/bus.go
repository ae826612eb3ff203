package processor

import (
	"cmp"

	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
)

// abandons waits for a run that must end early. In a program that writes no word twice, each word
// must then be as it was or as the model leaves it.
func (r *rig) abandons(cause program.Cause, index int) {
	_, fault := r.halt()
	r.sameFault(&program.Fault{Cause: cause, Index: index}, fault)
	for i, got := range r.got.Memory {
		if got != r.before.Memory[i] && got != r.want.Memory[i] {
			r.sim.Failf("word %d of memory is neither its first value nor the model's%s\ngot  %#016x", i, r.writers(uint32(i)), got)
		}
	}
	r.sim.Checked(1)
}

// busSpecs says that a slow, failing or silent memory, or a reset, never gives a wrong word or a hang.
func busSpecs(c bench.Config, it it) {
	mixed := axi.MemoryOptions{Latency: 5, Jitter: 20, Order: axi.Interleaved}

	it("names the instruction whose read or write the memory refuses", func(s *tb.Sim) {
		r := start(s, c, mixed)
		for kind := range wideMulAdd {
			sample := r.draft().blank(kind)
			for i := range sizesOf(c.Params).operands(&sample) {
				d := r.draft()
				earlier, in, later := d.fresh(kind), d.fresh(kind), d.fresh(narrowMulAdd)
				o := d.operands(&in)[i]
				if o.name == "key" {
					in.Key = d.placeKey(o.words)
				}
				later.X = in.Out
				d.add(d.fresh(wideMulAdd), earlier, in, later)
				r.load(d.image())
				r.move(uint64(i%2) << 32)
				bad := *o.address + []uint32{0, o.words - 1}[(kind+i)%2]
				r.respond(bad, 1, []axi.Response{axi.SLVERR, axi.DECERR}[i%2])
				r.Start()
				r.abandons(program.BusError, 2)
				bad += r.shift
				Expect(r.got.Memory[later.Out]).To(Equal(r.before.Memory[later.Out]), "what depends on the instruction")
				if o.name == "output" || o.name == "key" { // the first word of the burst, or of the beat
					Expect(int(bad)-r.read(registers.FaultAddress)).To(And(BeNumerically(">=", 0), BeNumerically("<=", bad%16)), "words after the address")
				} else {
					Expect(r.read(registers.FaultAddress)).To(BeEquivalentTo(bad), "the address")
				}
			}
		}
		r.recovers()
	}, counted, long)

	it("does not blame an older instruction that shares the refused word, and is waiting, finished or on the other unit", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{Latency: 5})
		d := r.draft()
		slow, finished, waiting, refused := d.fresh(pbs), d.fresh(narrowMulAdd), d.fresh(wideMulAdd), d.fresh(narrowMulAdd)
		finished.X, waiting.X, waiting.Y, refused.X, refused.Y = slow.X, slow.Out, slow.X, finished.Out, slow.X
		d.add(slow, finished, waiting, refused)
		r.load(d.image())
		r.Start()
		for s.Signal("m_axi_data_awvalid_o").Uint() == 0 { // by then the first two have read the word
			r.domain.Cycles(1)
		}
		r.respond(slow.X, 1, axi.SLVERR)
		r.abandons(program.BusError, 3)
	})

	it("halts just before an instruction that it cannot fetch", func(s *tb.Sim) {
		r := start(s, c, mixed)
		for word := range uint32(program.InstructionWords) {
			d := r.draft()
			d.chain(narrowMulAdd, narrowMulAdd, narrowMulAdd)
			image := d.image()
			image.Count = 1
			r.load(image) // so the model runs one instruction
			r.Registers.Write32(registers.Count, 3)
			r.respond(image.Start+program.InstructionWords+word, 1, axi.SLVERR)
			r.wantFault = &program.Fault{Cause: program.BusError, Index: 1}
			r.Start()
			r.check()
		}
	}, counted)

	it("halts when a channel falls silent, and a reset recovers it", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		for _, silent := range []struct {
			memory  *axi.Memory
			channel axi.Channel
			index   int
		}{
			{r.Data, axi.AR, 0}, {r.Data, axi.R, 0}, {r.Data, axi.AW, 0}, {r.Data, axi.W, 0}, {r.Data, axi.B, 0},
			{r.SwitchKeys, axi.R, 1}, {r.BootstrapKeys, axi.AR, 2},
		} {
			d := r.draft()
			d.chain(wideMulAdd, ks, pbs)
			r.load(d.image())
			r.Registers.Write32(registers.Timeout, 50)
			silent.memory.SetPace(func() bool { return false }, silent.channel)
			r.Start()
			r.abandons(program.Timeout, silent.index)
			Expect(r.Registers.TryWrite(registers.Control, []byte{registers.Run})).To(MatchError(axi.SLVERR), "a start while the memory owes a response")
			r.reset()
			silent.memory.SetPace(nil)
		}
		r.recovers()
	}, counted)

	it("halts when the memory falls silent after an error", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		d := r.draft()
		d.chain(pbs)
		in := d.chain(narrowMulAdd)[0]
		r.load(d.image())
		r.Registers.Write32(registers.Timeout, 200)
		r.BootstrapKeys.SetPace(func() bool { return false })
		r.respond(in.Out, 1, axi.SLVERR)
		r.Data.SetPace(func() bool { return s.Signal("m_axi_bsk_arvalid_o").Bool() }, axi.B)
		r.Start()
		r.abandons(program.BusError, 1)
		r.reset()
	})

	it("bears a silence that is shorter than its timeout, or any with none", func(s *tb.Sim) {
		const latency = 40
		r := start(s, c, axi.MemoryOptions{Latency: latency})
		d := r.draft()
		d.chain(pbs, ks, narrowMulAdd)
		for _, timeout := range []uint32{latency + 1, 0} {
			r.Registers.Write32(registers.Timeout, timeout)
			r.run(d.image())
		}
		r.Registers.Write32(registers.Timeout, latency)
		r.load(d.image())
		r.Start()
		r.abandons(program.Timeout, 0)
	})

	it("tolerates stalls on every channel, and blocked writes", func(s *tb.Sim) {
		r := start(s, c, mixed)
		r.stall()
		d := r.draft()
		for range r.batch + 1 {
			d.chain(wideMulAdd, ks)
			d.chain(pbs)
		}
		r.Data.SetPace(func() bool { return s.Cycle()/uint64(r.batch*r.pairCycles())%3 == 2 }, axi.W)
		r.run(d.image())
	}, counted, long)

	it("opens no more bursts than it can remember, while the memory holds its responses", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{})
		d := r.draft()
		for range 18 {
			d.chain(pbs)
		}
		r.load(d.image())
		open, most := [2]int{}, [2]int{}
		for i, channel := range []struct {
			request  string
			response axi.Channel
		}{{"ar", axi.R}, {"aw", axi.B}} {
			pin := func(name string) *tb.Signal { return s.Signal("m_axi_data_" + channel.request + name) }
			valid, ready, id, since := pin("valid_o"), pin("ready_i"), pin("id_o"), uint64(0)
			r.Data.SetPace(func() bool { return since == 0 || s.Cycle() > since+400 }, channel.response)
			s.Start("count", func() {
				for ; ; r.domain.Cycles(1) {
					if valid.Bool() && ready.Bool() && id.Uint() == 0 {
						open[i]++
						most[i], since = max(most[i], open[i]), cmp.Or(since, s.Cycle())
					}
				}
			})
		}
		axi.NewMonitor(s, axi.Bind(s, r.domain, "m_axi_data"), func(t axi.Transaction) {
			if t.ID == 0 {
				open[map[bool]int{false: 0, true: 1}[t.Write]]--
			}
		})
		r.Start()
		r.check()
		Expect(max(most[0], most[1])).To(Equal(16), "the most bursts that pbs had open")
	})

	it("recovers from a reset at any stage of a run", func(s *tb.Sim) {
		r := start(s, c, mixed)
		for _, signal := range []string{"m_axi_data_arvalid_o", "m_axi_data_rvalid_i", "m_axi_data_wvalid_o", "m_axi_data_bvalid_i", "m_axi_ksk_rvalid_i", "m_axi_bsk_rvalid_i"} {
			d := r.draft()
			for range 2 {
				d.chain(wideMulAdd, ks, pbs)
			}
			r.load(d.image())
			r.Start()
			s.Wait(s.Signal(signal).Rising()) // so that the reset meets the transfer
			r.reset()
			Expect(r.read(registers.Status)).To(Equal(registers.Ready), "the status")
			r.recovers()
		}
	})
}

// ownWaitSpec says that the time in which the processor forms, holds or sends a burst is no silence of the memory's.
// If a key is longer than its reader's queue, the reader stops in the middle of a burst until its unit makes room.
func ownWaitSpec(c bench.Config, it it, bootstraps, latency int) {
	it("does not count its own waits towards the timeout", func(s *tb.Sim) {
		r := start(s, c, axi.MemoryOptions{Latency: latency})
		d := r.draft()
		for range bootstraps {
			d.chain(pbs, ks, narrowMulAdd)
		}
		slices, _ := c.Extra["AxiSlices"].(int)
		r.Registers.Write32(registers.Timeout, uint32(latency+1+2*slices))
		r.run(d.image())
	})
}
