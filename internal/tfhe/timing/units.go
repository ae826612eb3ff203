package timing

import (
	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/program"
)

// A job is an instruction, and the cycles at which things happen to it.
type job struct {
	program.Instruction
	waitsFor []*job
	started  bool
	// Its operands have been asked for, they are on chip, its table has left, and it writes.
	asked, loaded, released, writes int
	done                            int // never, until its batch has closed
}

// A unit is pbs or keyswitch. Its jobs come in order.
type unit interface {
	// take is offered a job at a cycle, and returns the one at which it takes it.
	take(j *job, now int) int
	// run is told that a batch has closed, and gives its jobs their times.
	run(batch []*job, now int)
}

type bootstrapper struct {
	Machine
	jobs          []*job
	free, written int // when the loop and the writer are
}

// back returns the job that was taken so many before the next, or one with every time 0.
func (u *bootstrapper) back(n int) *job {
	if n > len(u.jobs) {
		return &job{}
	}
	return u.jobs[len(u.jobs)-n]
}

func (u *bootstrapper) take(j *job, now int) int {
	batch, words := u.Batch(), u.LWEDim()+1+u.ExtractedDim()+u.Degree()
	now = max(now, u.back(batch+1).asked, u.back(3*batch+1).done)
	j.asked = max(now+2, u.back(1).asked, u.back(batch).released) + u.stream(words)
	j.loaded = j.asked + u.readLatency(burst) + 4
	u.jobs = append(u.jobs[max(len(u.jobs)-3*batch, 0):], j)
	return now
}

func (u *bootstrapper) run(batch []*job, now int) {
	beats, latency := (u.GLWEDim()+1)*u.beats(), u.stepLatency(true)
	step := max(len(batch)*beats, latency, u.stream(keylayout.BootstrapSize(u.Params)/u.busWords())/u.LWEDim())
	start := max(max(now+2, batch[len(batch)-1].loaded)+u.readLatency(burst)+burst, u.free)
	u.free = start + (u.LWEDim()-1)*step + len(batch)*beats
	for i, j := range batch {
		j.released = start + (i+1)*beats
		j.writes = max(j.released+(u.LWEDim()-1)*step+latency+6, u.written)
		u.written = j.writes + u.stream((1+j.Further)*(u.ExtractedDim()+1))
		j.done = u.written + u.writeLatency(burst)
	}
}

type switcher struct {
	Machine
	asked, free int // when the last job's operands have been asked for, and when the last batch is done
}

func (u *switcher) words(wide bool) int {
	if wide {
		return u.ExtractedDim() + 1
	}
	return u.LWEDim() + 1
}

func (u *switcher) take(j *job, now int) int {
	words := u.words(true)
	if j.Op == program.MulAdd {
		words = 2 * u.words(j.Wide)
	}
	now = max(now, u.free)
	u.asked = max(now+2, u.asked) + u.stream(words)
	j.loaded = u.asked + u.readLatency(words/2)
	return now
}

func (u *switcher) run(batch []*job, now int) {
	const mulAddLatency = 26
	last, levels := batch[len(batch)-1], u.SwitchGadget().Levels()
	at := last.loaded + mulAddLatency
	if last.Op == program.KS {
		beats := (u.LWEDim() + 1) * u.GLWEDim() * u.beats()
		work := max(len(batch)*beats, u.stream(keylayout.SwitchSize(u.Params)/u.busWords()))
		at = max(last.loaded, now+u.readLatency(burst)+burst) + work + levels + 28 + 3*log2(u.Lanes*levels)
	}
	for _, j := range batch {
		words := u.words(j.Wide)
		at += u.stream(words)
		j.done = at + u.writeLatency(words)
	}
	u.free = last.done + 1
}
