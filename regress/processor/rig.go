package processor

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/registers"
	"github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/program/host"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/axi"
	"github.com/toroid-hdl/toroid/tb/stream"
)

// A rig is the processor with its host and memory. Any access outside the loaded image gets an error.
type rig struct {
	*host.Driver
	sim           *tb.Sim
	config        bench.Config
	domain        tb.Domain
	rng           *rand.Rand
	latency       int
	batch, window int
	base          uint64 // the byte address of the image
	shift         uint32 // the processor's address of its first word

	before, want, got program.Image
	wantFault         error
}

func design(c bench.Config) tb.Design {
	parameters := host.Parameters(c.Params, c.Lanes)
	maps.Copy(parameters, c.Extra)
	design := bench.Design("processor", parameters)
	design.QuickBuild = c.Brief(design.Top)
	return design
}

func start(s *tb.Sim, c bench.Config, memory axi.MemoryOptions) *rig {
	r := &rig{sim: s, config: c, rng: s.Rand("data"), latency: memory.Latency + memory.Jitter, base: 0xffff_f000} // so addresses carry
	r.domain = bench.PowerUpWith(s, func(d tb.Domain) { r.Driver = host.Attach(s, d, memory) })
	r.batch, r.window = r.read(registers.Batch), r.read(registers.Window)
	return r
}

func (r *rig) read(register uint64) int { return int(r.Registers.Read32(register)) }

func (r *rig) draft() *draft { return newDraft(r.config.Params, r.rng) }

func (r *rig) memories() []*axi.Memory {
	return append([]*axi.Memory{r.Data, r.BootstrapKeys, r.SwitchKeys}, r.Stripes...)
}

// respond gives some words of the image a response, on every port.
func (r *rig) respond(address, words uint32, response axi.Response) {
	for _, m := range r.memories() {
		m.SetResponse(r.base+8*uint64(address), 8*uint64(words), response)
	}
}

// stall makes every channel pause in bursts.
func (r *rig) stall() {
	rng := r.sim.Rand("stalls")
	for _, channel := range []axi.Channel{axi.AW, axi.W, axi.B, axi.AR, axi.R} {
		r.Registers.SetPace(stream.Bursts(rng, 3, 3), channel)
		for _, m := range r.memories() {
			m.SetPace(stream.Bursts(rng, 12, 12), channel)
		}
	}
}

// load puts an image in memory, and runs the model on it.
func (r *rig) load(image program.Image) {
	r.before, r.want, r.got = image, image, image
	r.want.Memory, r.got.Memory = slices.Clone(image.Memory), slices.Clone(image.Memory)
	r.wantFault = program.Interpret(context.Background(), r.want, nil)
	if _, halts := errors.AsType[*program.Fault](r.wantFault); r.wantFault != nil && !halts {
		r.sim.Failf("the model cannot run the program: %v", r.wantFault)
	}
	for _, m := range r.memories() {
		m.SetResponse(0, math.MaxUint64, axi.DECERR)
	}
	r.respond(0, uint32(len(image.Memory)), axi.OKAY)
	r.sim.SetTimeLimit(r.sim.Now() + tb.Time(1_000_000+4*r.patience())*bench.Period)
	r.shift = 0
	r.Load(r.got, r.base)
}

// move adds to every address in the loaded program, and takes as much from the base. It stops short of the last address.
func (r *rig) move(words uint64) {
	size, sizes := uint32(len(r.got.Memory)), sizesOf(r.config.Params)
	r.shift = uint32(min(words, uint64(math.MaxUint32-size))) &^ (program.KeyAlignment - 1)
	for i, in := range r.instructions() {
		for _, o := range sizes.operands(&in) {
			*o.address += r.shift
		}
		for _, image := range []program.Image{r.before, r.want, r.got} {
			words := in.Encode()
			copy(image.Memory[int(image.Start)+len(words)*i:], words[:])
		}
	}
	r.Load(r.got, r.base)
	base := r.base - 8*uint64(r.shift)
	r.Registers.Write32(registers.BaseLow, uint32(base))
	r.Registers.Write32(registers.BaseHigh, uint32(base>>32))
	r.Registers.Write32(registers.Size, size+r.shift)
	r.Registers.Write32(registers.Start, r.got.Start+r.shift)
}

// instructions returns the loaded program, as far as it decodes.
func (r *rig) instructions() (all []program.Instruction) {
	rest := r.before.Memory[min(int(r.before.Start), len(r.before.Memory)):]
	for ; len(all) < int(r.before.Count) && len(rest) >= program.InstructionWords; rest = rest[program.InstructionWords:] {
		in, err := program.Decode(r.config.Params, [program.InstructionWords]uint64(rest))
		if err != nil {
			break
		}
		all = append(all, in)
	}
	return all
}

// pairCycles is the time that the paper takes for a bootstrap.
func (r *rig) pairCycles() int { return r.config.LWEDim() * r.config.Beats() }

// patience is more cycles than the loaded program takes, if each instruction is a batch of its own.
func (r *rig) patience() int {
	return 1000 + min(int(r.before.Count), 10_000)*(2*r.batch*r.pairCycles()+8*r.latency+2*r.window+200)
}

// halt waits for the end of the run, and returns what the registers say of it.
func (r *rig) halt() (host.Report, error) {
	if !r.Wait(r.patience()) {
		r.sim.Failf("the processor hangs, with %d of %d instructions finished", r.read(registers.Finished), r.before.Count)
	}
	r.Unload()
	return r.Result()
}

// check waits for the end of the run, which must be the model's, as must every word of memory.
func (r *rig) check() host.Report {
	report, fault := r.halt()
	r.sameFault(r.wantFault, fault)
	if halted, ok := errors.AsType[*program.Fault](fault); ok && report.Finished != halted.Index {
		r.sim.Failf("it %v, with %d instructions finished", fault, report.Finished)
	}
	for i, want := range r.want.Memory {
		if got := r.got.Memory[i]; got != want {
			r.sim.Failf("word %d of memory differs from the model's%s\nwant %#016x\ngot  %#016x", i, r.writers(uint32(i)), want, got)
		}
	}
	r.sim.Checked(1 + report.Finished)
	return report
}

func (r *rig) sameFault(want, got error) {
	text := func(err error) string {
		if err == nil {
			return "no fault"
		}
		return err.Error()
	}
	if text(got) != text(want) {
		r.sim.Failf("the run ended wrongly\nwant %s\ngot  %s", text(want), text(got))
	}
}

// writers names the instructions that write a word, for a message.
func (r *rig) writers(address uint32) (text string) {
	sizes := sizesOf(r.config.Params)
	for i, in := range r.instructions() {
		if word := address + r.shift - in.Out; word < sizes.operands(&in)[0].words {
			text += fmt.Sprintf("; it is word %d of the output of instruction %d (%v)", word, i, in.Op)
		}
	}
	return text
}

// run runs an image and checks it.
func (r *rig) run(image program.Image) host.Report {
	r.load(image)
	r.Start()
	return r.check()
}

// recovers checks that the processor now runs an instruction of each kind.
func (r *rig) recovers() {
	d := r.draft()
	for kind := range kinds {
		d.add(d.fresh(kind))
	}
	r.run(d.image())
}

func (r *rig) reset() { unit.Reset(r.domain, 1, func() {}) }
