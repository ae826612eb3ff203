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
	// It asks for its operands, it has asked for all, they are on chip, its table has left, and it writes.
	asks, asked, loaded, released, writes int
	done                                  int // never, until its batch has closed
}

// A unit is pbs or keyswitch. Its jobs come in order.
type unit interface {
	// take is offered a job at a cycle, and returns the one at which it takes it.
	take(j *job, now int) int
	// run is told that a batch has closed, and gives its jobs their times.
	run(batch []*job, now int)
}

// A client is a unit as a user of the data port.
type client struct {
	Machine
	beside        *client
	jobs          []*job // the last that it took
	starved       *job   // the last member of the last batch that began as soon as it had loaded
	room          int    // when it would have no words in flight, at the rate that their limit allows
	free, written int    // when the unit and its writer are
}

// back returns the job that was taken so many before the next, or one with every time 0.
func (c *client) back(n int) *job {
	if n > len(c.jobs) {
		return &job{}
	}
	return c.jobs[len(c.jobs)-n]
}

// load asks for a job's operands, from a cycle on.
func (c *client) load(j *job, from, words int) {
	j.asks = max(from, c.back(1).asked)
	c.room = max(c.room, j.asks) + words*c.round()/wordsInFlight
	j.asked = max(j.asks+max(c.stream(words), words+c.beside.share(j.asks, words)), c.room-c.round())
	j.loaded = j.asked + c.readLatency(words/2)
	c.jobs = append(c.jobs[max(len(c.jobs)-3*c.Batch(), 0):], j)
}

// share lets the other client read some words from a cycle on, turn about with the jobs that are loading.
// It returns the cycles that this costs each side.
func (c *client) share(now, words int) (delay int) {
	for _, j := range c.jobs {
		delay += max(min(j.asked, now+words)-max(j.asks, now), 0)
	}
	stalls := c.starved != nil && c.starved.asked > now
	if stalls {
		c.free, c.written = c.free+delay, c.written+delay
	}
	for _, j := range c.jobs {
		if stalls && j.done != never && j.released > now {
			j.released, j.writes, j.done = j.released+delay, j.writes+delay, j.done+delay
		}
		if j.asked > now {
			j.asked, j.loaded = j.asked+delay, j.loaded+delay
		}
		if j.asks > now {
			j.asks += delay
		}
	}
	return delay
}

type bootstrapper struct{ client }

func (u *bootstrapper) take(j *job, now int) int {
	batch := u.Batch()
	now = max(now, u.back(batch+1).asked, u.back(3*batch+1).done)
	u.load(j, max(now+2, u.back(batch).released), u.LWEDim()+1+u.ExtractedDim()+u.Degree())
	return now
}

func (u *bootstrapper) run(batch []*job, now int) {
	last, beats, latency := batch[len(batch)-1], (u.GLWEDim()+1)*u.beats(), u.stepLatency(true)
	step := max(len(batch)*beats, latency, u.stream(keylayout.BootstrapSize(u.Params)/u.busWords())/u.LWEDim())
	start := max(max(now+2, last.loaded+4)+u.readLatency(burst)+burst, u.free)
	if start > u.free {
		u.starved = last
	}
	u.free = start + (u.LWEDim()-1)*step + len(batch)*beats
	for i, j := range batch {
		j.released = start + (i+1)*beats
		j.writes = max(j.released+(u.LWEDim()-1)*step+latency+6, u.written)
		u.written = j.writes + u.stream((1+j.Further)*(u.ExtractedDim()+1))
		j.done = u.written + u.writeLatency(burst)
	}
}

type switcher struct{ client }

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
	u.load(j, now+2, words)
	return now
}

func (u *switcher) run(batch []*job, now int) {
	const mulAddLatency, switchLatency = 50, 52
	last, levels := batch[len(batch)-1], u.SwitchGadget().Levels()
	at := last.loaded + mulAddLatency
	if last.Op == program.KS {
		beats := (u.LWEDim() + 1) * u.GLWEDim() * u.beats()
		work := max(len(batch)*beats, u.stream(keylayout.SwitchSize(u.Params)/u.busWords()))
		at = max(last.loaded, now+u.readLatency(burst)+burst) + work + levels + switchLatency + 3*log2(u.Lanes*levels)
	}
	for _, j := range batch {
		words := u.words(j.Wide)
		at += u.stream(words)
		j.released, j.done = last.loaded, at+u.writeLatency(words)
	}
	u.starved, u.free = last, last.done+1
}
