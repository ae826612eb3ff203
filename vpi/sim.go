package vpi

// #include "native/link.h"
import "C"

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// OpenOptions are the choices that need no new build.
type OpenOptions struct {
	// Seed sets the values that Verilator's registers start with.
	Seed uint64
	// Waves is the file to record to. The model must be built for waves.
	Waves string
	// Output gets each line that the design prints.
	Output func(line string)
	// StallLimit is how long the simulator may work without advancing time. The
	// default is 30 s.
	StallLimit time.Duration
}

const (
	defaultStallLimit = 30 * time.Second
	outputDropped     = "(more output was dropped: the limit is 4 MiB in one time step)"
)

// Sim is one running simulation, which is not for concurrent use. Times are in
// ticks of 10^Precision seconds.
//
// Once a method has returned an error, all that simulate return the same one.
type Sim struct {
	model    *Model
	options  OpenOptions
	conn     connection
	link     *link
	watchdog *watchdog
	err      error
	finished bool
	// afterFinish is set once the design has called a $finish that was allowed. It is the error for going on.
	afterFinish error

	unstarted     bool // The initial blocks have been put off.
	coverTable    *CoverTable
	countsAtStart []uint32

	partialLine  string
	lastOutput   string
	partialWaves string
	notice       string // The connection's.

	cells    uint32 // How many are attached.
	used     uint32 // Words of the arena.
	wakes    uint64
	mirrored []*Cell
	watched  []*Cell
}

// Open starts a fresh simulation, at the start of step 0. If ctx ends, so does
// the simulation.
func (m *Model) Open(ctx context.Context, options OpenOptions) (*Sim, error) {
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	shortcuts, err := shortcutsWanted()
	if err != nil {
		return nil, err
	}
	options.StallLimit = cmp.Or(options.StallLimit, defaultStallLimit)
	s := &Sim{model: m, options: options, used: cellAlignment, wakes: 1}
	if options.Waves != "" {
		if err := s.prepareWaves(); err != nil {
			return nil, fmt.Errorf("waves %s: %w", options.Waves, err)
		}
		options.Waves = s.partialWaves
	}
	if s.conn, err = m.backend.start(m, &options); err != nil {
		_ = os.Remove(s.partialWaves)
		return nil, err
	}
	s.link = s.conn.shared()
	s.link.shortcuts = C.uint32_t(flag(shortcuts && m.tested))
	s.watchdog = watch(ctx, s.conn, options.StallLimit)
	s.notice = s.conn.notice()
	if err := s.conn.open(s); err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// shortcutsWanted reads the one switch for all that only buys speed.
func shortcutsWanted() (bool, error) {
	const variable = "TOROID_SHORTCUTS"
	value := cmp.Or(os.Getenv(variable), "on")
	if value != "on" && value != "off" {
		return false, fmt.Errorf("%s is %q: set it to on or off", variable, value)
	}
	return value == "on", nil
}

// requestOpen makes a TOROID_OPEN; see native/link.h.
func (s *Sim) requestOpen(ownStops string, points bool) error {
	request := strings.Join(append([]string{s.model.plan.Root(s.model.design.Top), s.partialWaves, ownStops}, s.model.plusargs()...), "\x00") + "\x00"
	s.link.text_length = C.uint32_t(copy(textOf(s.link), request))
	return s.request(C.TOROID_OPEN, s.options.Seed, uint64(flag(points)))
}

// start runs the initial blocks, unless they have run.
func (s *Sim) start() error {
	if !s.unstarted {
		return s.err
	}
	if s.unstarted = false; s.err != nil {
		return s.err
	}
	if err := s.conn.begin(s); err != nil {
		return err
	}
	if s.coverTable != nil {
		s.countsAtStart = s.counts()
	}
	return nil
}

// prepareWaves makes the file that becomes the waves when the simulation closes.
func (s *Sim) prepareWaves() error {
	if s.model.options.Waves == "" {
		return errors.New("the model was built without waves")
	}
	dir := filepath.Dir(s.options.Waves)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	f, err := os.CreateTemp(dir, ".partial-*."+s.model.options.Waves)
	if err != nil {
		return err
	}
	s.partialWaves = f.Name()
	return errors.Join(f.Chmod(0o644), f.Close())
}

func (m *Model) plusargs() []string {
	var args []string
	for _, arg := range m.design.Plusargs {
		args = append(args, "+"+strings.TrimPrefix(arg, "+"))
	}
	return args
}

// Precision returns the power of ten, in seconds, of one tick.
func (s *Sim) Precision() int { return int(s.link.precision) }

// Now returns the time.
func (s *Sim) Now() uint64 { return uint64(s.link.now) }

// AtStart reports whether nothing of the current step has happened yet: no
// clock has toggled, and every signal holds its value from the step before.
func (s *Sim) AtStart() bool { return s.link.at_start != 0 }

// Settled reports whether this step has begun and no write is queued.
func (s *Sim) Settled() bool {
	return s.link.at_start == 0 && s.link.first_queued == 0 || s.afterFinish != nil
}

// AllowFinish makes a call of $finish end [Sim.Run], and no fault. Cells can still be read after it, but time cannot pass.
func (s *Sim) AllowFinish() {
	if s.err == nil {
		s.link.may_finish = 1
	}
}

// Finished reports whether the design has called a $finish that was allowed.
func (s *Sim) Finished() bool { return s.afterFinish != nil }

// Run simulates. Within a step the clocks toggle, the design reacts, and then
// the queued writes are applied. Run returns when a watched cell has an event,
// or else, if settle is set, once this step is [Sim.Settled], or else at the
// start of the step at until, which must lie ahead.
func (s *Sim) Run(until uint64, settle bool) error {
	if s.err != nil || s.unstarted || s.afterFinish != nil {
		if s.err = cmp.Or(s.err, s.afterFinish); s.start() != nil || s.afterFinish != nil {
			return s.err
		}
	}
	if s.wakes++; s.wakes%mirrorPeriod == 0 {
		s.pruneMirrored()
	}
	l := s.link
	l.op, l.until, l.settle = C.TOROID_RUN, C.uint64_t(until), flag(settle)
	alive := s.conn.exchange()
	if alive && l.fault|l.output_length == 0 {
		return nil
	}
	return s.completeRun(alive)
}

func flag(set bool) C.uint8_t {
	if set {
		return 1
	}
	return 0
}

// completeRun follows a run's first exchange. It repeats the request for as long
// as the simulator returns only to hand over output.
func (s *Sim) completeRun(alive bool) error {
	for {
		if err := s.check(alive); err != nil || s.link.only_output == 0 {
			return err
		}
		s.link.only_output = 0
		alive = s.conn.exchange()
	}
}

// StartClock makes the simulator toggle a cell of one bit, which it takes to be
// low until firstRise.
func (s *Sim) StartClock(c *Cell, firstRise, high, low uint64) error {
	return s.request(C.TOROID_START_CLOCK, uint64(c.index), firstRise, high, low)
}

// StopClock stops a clock after the current step.
func (s *Sim) StopClock(c *Cell) error { return s.request(C.TOROID_STOP_CLOCK, uint64(c.index)) }

// Finish runs the design's final blocks. Only Close may follow.
func (s *Sim) Finish() error {
	s.finished = s.start() == nil
	err := s.request(C.TOROID_FINISH)
	s.err = cmp.Or(err, errors.New("the simulation has finished"))
	return err
}

// Close frees the simulation and puts the waves in place. Its cells must not be
// used afterwards.
func (s *Sim) Close() {
	if s.conn == nil {
		return
	}
	if !s.finished && s.partialWaves != "" {
		_ = s.start()
		s.link.op = C.TOROID_FINISH
		s.conn.exchange()
	}
	s.watchdog.stop()
	if s.partialLine != "" {
		s.print("\n")
	}
	s.conn.close()
	s.conn, s.link, s.err = nil, nil, errors.New("the simulation is closed")
	if s.partialWaves != "" && os.Rename(s.partialWaves, s.options.Waves) != nil {
		_ = os.Remove(s.partialWaves)
	}
}

func (s *Sim) request(op C.uint8_t, args ...uint64) error {
	if s.err != nil {
		return s.err
	}
	s.link.op = op
	for i, arg := range args {
		s.link.arg[i] = C.uint64_t(arg)
	}
	return s.check(s.conn.exchange())
}

// check passes on the design's output, and turns the end of an exchange into an error.
func (s *Sim) check(alive bool) error {
	output := string(outputOf(s.link))
	s.link.output_length = 0
	if len(output) == C.TOROID_OUTPUT_BYTES {
		s.print(strings.TrimSuffix(output, "\x00") + "\n" + outputDropped + "\n")
	} else if output != "" {
		s.print(output)
	}
	if !alive || s.link.fault != 0 {
		s.err = s.diagnose(output)
	}
	if alive && s.link.fault == C.TOROID_FINISHED && s.link.may_finish != 0 {
		s.afterFinish, s.err, s.link.fault, s.link.only_output = cmp.Or(s.afterFinish, s.err), nil, 0, 0
		s.wakes += mirrorPeriod // The simulator stopped without bringing any cell up to date.
		s.pruneMirrored()
	}
	return s.err
}

func (s *Sim) print(text string) {
	s.lastOutput = s.model.stage.Restore(text)
	if s.options.Output == nil {
		return
	}
	lines := strings.Split(s.partialLine+s.lastOutput, "\n")
	s.partialLine = lines[len(lines)-1]
	for _, line := range lines[:len(lines)-1] {
		if own, _, noticed := strings.Cut(line, s.notice); s.notice == "" || !noticed {
			s.options.Output(line)
		} else if own != "" {
			s.options.Output(own)
		}
	}
}
