package host

import (
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

// A Processor runs one program after another on a device, with keys that stay in its memory.
// It is not for concurrent use.
type Processor struct {
	// Progress, if set, hears of the counters now and then during a run.
	Progress func(Report)

	device                    Device
	params                    refmodel.Params
	words, keysStart          int
	bootstrapKeys, switchKeys []uint32 // addresses, by number
}

// Open checks that the device is a processor for p, and puts the keys at the end of its memory.
// Every key in the lists must be for p.
func Open(ctx context.Context, device Device, p refmodel.Params, keys program.Keys) (*Processor, error) {
	if _, err := refmodel.NewParams(p.Literal()); err != nil {
		return nil, err
	}
	base, words := device.Memory()
	if base%4096 != 0 {
		return nil, fmt.Errorf("the memory starts at %#x, want a multiple of 4,096", base)
	}
	c := panel{Device: device, params: p}
	c.identify()
	c.awaitReady(ctx)
	proc := &Processor{device: device, params: p, words: min(words, math.MaxUint32)}
	proc.keysStart = proc.words
	for _, key := range keys.Bootstrap {
		proc.bootstrapKeys = append(proc.bootstrapKeys, proc.load(&c, key.Params(), keylayout.BootstrapSize(p), keylayout.BootstrapEntries(key)))
	}
	for _, key := range keys.Switch {
		whole := slices.Values([][]uint64{program.SwitchKeyWords(key)})
		proc.switchKeys = append(proc.switchKeys, proc.load(&c, key.Params(), keylayout.SwitchSize(p), whole))
	}
	if c.err != nil {
		return nil, c.err
	}
	return proc, nil
}

// load puts a key below the others, and returns its address.
func (p *Processor) load(c *panel, madeFor refmodel.Params, size int, parts iter.Seq[[]uint64]) uint32 {
	made := madeFor.Literal()
	if made.Order = p.params.Order(); made != p.params.Literal() { // no key depends on the order
		c.failf("a key is for parameter set %v, want %v", madeFor, p.params)
	}
	if p.keysStart = (p.keysStart - size) &^ (program.KeyAlignment - 1); p.keysStart < 0 {
		c.failf("the keys do not fit in the memory's %d words", p.words)
	}
	at := p.keysStart
	for words := range parts {
		if c.err != nil {
			break
		}
		c.err, at = c.WriteMemory(at, words), at+len(words)
	}
	return uint32(p.keysStart)
}

// Run runs a program on some inputs, and returns its outputs. If the processor halts early,
// the error is a [*program.Fault]. A run whose context ends goes on, and the next one waits for it.
func (p *Processor) Run(ctx context.Context, prog *program.Program, inputs []refmodel.LWE) ([]refmodel.LWE, Report, error) {
	if prog.Params() != p.params {
		return nil, Report{}, fmt.Errorf("the program is for parameter set %v, want %v", prog.Params(), p.params)
	}
	image, err := prog.LinkWithoutKeys(p.bootstrapKeys, p.switchKeys, inputs)
	if err != nil {
		return nil, Report{}, err
	}
	if len(image.Memory) > p.keysStart {
		return nil, Report{}, fmt.Errorf("the program needs %d words of memory, and the keys leave %d", len(image.Memory), p.keysStart)
	}
	report, err := (&panel{Device: p.device, params: p.params}).run(ctx, image, p.words, p.Progress)
	if err != nil {
		return nil, report, err
	}
	outputs, err := prog.Results(image)
	return outputs, report, err
}
