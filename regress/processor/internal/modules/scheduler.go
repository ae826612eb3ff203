package modules

import (
	"slices"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/regress/internal/bench"
)

// An entry is an instruction that has entered the window.
type entry struct {
	program.Instruction
	spans             [4]span // the output first
	index             uint32
	started, finished bool
}

func (e *entry) unit() int { return int(bench.Bit(e.Op != program.PBS)) }

func (e *entry) waitsFor(older *entry) bool {
	return slices.ContainsFunc(older.spans[:], e.spans[0].shares) || slices.ContainsFunc(e.spans[:], older.spans[0].shares)
}

// A visit is an instruction in one of the four stages of a pass, or the end of the pass.
type visit struct {
	*entry
	ends                    bool
	wasStarted, wasFinished bool // in stage 1
	ready                   bool // from stage 2
	suspect                 bool // from stage 3: it runs on the unit that made the refused access
	writes, reads           bool // from stage 3: the refused word
}

// A window is the model of an instruction_window.
type window struct {
	entries []*entry
	oldest  uint32 // the index of the first

	inPass, reading, admitting, blaming, stale bool
	retires, retired                           bool     // the oldest leaves in this cycle, or one left in the last
	taken                                      bool     // a dispatcher took an instruction in the last cycle
	unvisited, unfinished                      []*entry // of this pass
	stages                                     [5]visit // from 1
	refused                                    uint64   // the address in the last cycle
}

// A dispatcher is the model of one, and of the unit behind it.
type dispatcher struct {
	running  []*entry
	open     int // members of the open batch, which are the last of running
	key      uint32
	offering bool
	closing  bool // the last cycle found that an open batch should go
}

func (u *dispatcher) busy() bool { return len(u.running) > u.open }

// A schedule is the model of a scheduler.
type schedule struct {
	window
	units                                [2]dispatcher
	pbsWaits, mulAddRefused, mulAddFirst bool // in this pass, this pass and the last
}

// checkBlame checks whom the window blames, and drives the refused access, which is at an edge of an operand that is about to be compared.
func (w *window) checkBlame(d *dut) {
	onPBS, write := d.setBit("blame_pbs_i", d.oneIn(2)), d.setBit("blame_write_i", d.oneIn(3))
	noted := w.stages[4]
	guilty := noted.suspect && (write && noted.writes || !write && noted.reads)
	switch d.wantBits("blamed_o", w.blaming && (guilty || noted.ends)); {
	case w.blaming && guilty:
		d.want("blamed_index_o", uint64(noted.index))
	case w.blaming && noted.ends:
		d.want("blamed_index_o", uint64(w.oldest))
	}
	if v, word := &w.stages[3], (span{w.refused, w.refused + 1}); v.entry != nil {
		v.suspect = v.wasStarted && !v.wasFinished && onPBS == (v.Op == program.PBS)
		v.writes, v.reads = word.shares(v.spans[0]), slices.ContainsFunc(v.spans[1:], word.shares)
	}
	if w.refused = d.number(32); w.stages[2].entry != nil {
		s := w.stages[2].spans[d.rng.IntN(4)*d.rng.IntN(2)]
		w.refused = d.near([]uint64{s.start, s.end - 1}[d.rng.IntN(2)], 32)
	}
	d.set("blame_addr_i", w.refused)
}

// advance moves each visit to its next stage.
func (w *window) advance(blame bool) {
	if v := &w.stages[2]; v.entry != nil {
		v.ready = !v.wasStarted && !blame && !slices.ContainsFunc(w.unfinished, v.waitsFor)
		if !v.wasFinished {
			w.unfinished = append(w.unfinished, v.entry)
		}
	}
	if v := &w.stages[1]; v.entry != nil {
		v.wasStarted, v.wasFinished = v.started, v.finished
	}
	copy(w.stages[2:], w.stages[1:])
	switch w.stages[1] = (visit{}); {
	case w.reading && len(w.unvisited) > 0:
		w.stages[1].entry, w.unvisited = w.unvisited[0], w.unvisited[1:]
	case w.reading:
		w.stages[1].ends, w.reading = true, false
	}
}

// dispatch checks and drives the units' ports. ready is the instruction that may start, if any. settled says that
// no pass could add to a batch. It returns the instructions that finish, and whether anything else has changed.
func (s *schedule) dispatch(d *dut, batch int, ready *entry, settled, ended bool) (finished []*entry, changed bool) {
	var valid, accepts, done, flush, busy, closes [2]bool
	for i, u := range s.units {
		valid[i], accepts[i], busy[i] = u.offering, d.chance("accept"+string(rune('0'+i))), u.busy()
		done[i] = len(u.running) > max(u.open, int(bench.Bit(u.offering))) && d.chance("finish"+string(rune('0'+i))) && d.oneIn(6)
		if u.offering {
			words := u.running[len(u.running)-1].Encode()
			d.wantOf("cmd_instruction_o", d.pin("cmd_instruction_o").Slice(192*i+191, 192*i), words[:])
		}
	}
	ksIdle, writing := len(s.units[1].running) == 0, d.flag("pbs_writing_i")
	goes := [2]bool{ended && (ksIdle || !s.pbsWaits) || !ended && ksIdle && !busy[0], !writing}
	for i := range s.units {
		u := &s.units[i]
		flush[i], u.closing = u.closing && u.open > 0, settled && done == [2]bool{} && goes[i] && !u.offering
		changed = changed || flush[i] || done[i] || u.offering && accepts[i]
		u.offering = u.offering && !accepts[i]
		if e := ready; e != nil && e.unit() == i && !u.offering {
			joins := e.Op != program.MulAdd && (u.open == 0 || e.Key == u.key)
			yields := e.Op == program.KS && u.open == 0 && s.mulAddFirst
			if joins && !yields || !joins && u.open == 0 {
				u.running, u.open, u.key, u.offering = append(u.running, e), u.open+int(bench.Bit(joins)), e.Key, true
				e.started, s.taken = true, true
			}
		}
		if closes[i] = flush[i] || u.open == batch; closes[i] {
			u.open = 0
		}
		if done[i] {
			finished, u.running = append(finished, u.running[0]), u.running[1:]
		}
	}
	d.set("cmd_ready_i", mask(accepts[:]...))
	d.set("done_i", mask(done[:]...))
	d.wantBits("cmd_valid_o", valid[:]...)
	d.wantBits("flush_o", flush[:]...)
	d.wantBits("busy_o", busy[:]...)
	d.wantBits("batch_o", closes[:]...)
	return finished, changed
}

// cycle takes the scheduler through one cycle, and reports whether it admits the instruction on offer.
func (s *schedule) cycle(d *dut, size, batch int, offered *entry, ended, blame bool) (admits bool) {
	full, passEnds := len(s.entries) == size, s.stages[4].ends
	admissible := offered != nil && !full
	passStarts := !s.inPass && (s.stale || admissible || blame)
	admits = passEnds && s.admitting
	d.wantBits("in_ready_o", admits)
	d.wantBits("empty_o", len(s.entries) == 0)
	d.want("oldest_o", uint64(s.oldest))
	s.checkBlame(d)

	var ready *entry
	v, wasTaken := s.stages[3], s.taken
	if s.taken = false; v.ready {
		ready = v.entry
	}
	finished, changed := s.dispatch(d, batch, ready, !s.inPass && !passStarts && !s.retires && !s.retired && (full || ended), ended)
	s.pbsWaits = s.pbsWaits || v.entry != nil && !v.wasStarted && v.Op == program.PBS
	s.mulAddRefused = s.mulAddRefused || ready != nil && v.Op == program.MulAdd && !v.started
	s.advance(blame)
	retires := s.retires
	s.retires, s.retired = !retires && len(s.entries) > 0 && s.entries[0].finished, retires
	for _, e := range finished {
		e.finished = true
	}

	if passStarts {
		s.unvisited, s.unfinished, s.reading, s.admitting, s.blaming, s.stale = s.entries, nil, true, admissible, blame, false
		s.pbsWaits, s.mulAddRefused, s.mulAddFirst = false, false, s.mulAddRefused
	}
	s.inPass, s.stale = passStarts || s.inPass && !passEnds, s.stale || changed || wasTaken || admits
	if admits {
		offered.index = s.oldest + uint32(len(s.entries))
		s.entries = append(s.entries, offered)
	}
	if retires {
		s.entries, s.oldest = s.entries[1:], s.oldest+1
	}
	return admits
}

// nextEntry draws an instruction. Its operands are far apart, or crowd round a place, or differ from there in one bit.
func nextEntry(d *dut, place uint64) *entry {
	address := func() uint32 {
		if d.chance("apart") || d.oneIn(2) {
			return d.rng.Uint32()
		}
		return uint32(d.near(place+d.rng.Uint64N(24)-12, 32))
	}
	key := func() uint32 {
		return uint32(place+8) ^ uint32(bench.Bit(!d.chance("one key") && d.oneIn(2)))<<d.rng.IntN(32)
	}
	op := program.MulAdd
	if d.chance("keyed") || d.oneIn(3) {
		op = program.PBS + program.Op(bench.Bit(d.chance("switch")))
	}
	in := smallSizes.instruction(d, op, address, key)
	return &entry{Instruction: in, spans: smallSizes.spans(in)}
}

func scheduler(d *dut) {
	size, batch := d.parameter("Window"), d.parameter("Batch")
	var (
		s            schedule
		offered      *entry
		ended, blame bool
		place        uint64
		runs, age    int
	)
	length := 100 + 25*size
	cycle := func() {
		if age++; age == 2 { // After its first cycle, each run's indices leap to just below another power of two, from 2^32 down.
			s.oldest, place, runs = uint32(1<<(32-runs%30)-1-d.rng.Uint64N(4)), d.number(32), runs+1
			d.set("i_window.oldest_o", uint64(s.oldest))
			d.set("i_window.next_q", uint64(s.oldest)%uint64(2*size))
		}
		if age > 1 && offered == nil && !ended && d.chance("offer") {
			offered = nextEntry(d, place)
		}
		if d.setBit("in_valid_i", offered != nil); offered != nil {
			words := offered.Encode()
			d.set("in_data_i", words[:]...)
		}
		ended = d.setBit("ended_i", offered == nil && ended != (d.oneIn(20) && d.chance("end") != ended))
		blame = d.setBit("blame_i", blame || age > length && d.chance("refuse") && d.oneIn(8))
		if s.cycle(d, size, batch, offered, ended, blame) {
			offered = nil
		}
		if d.reset {
			s, offered, blame, age = schedule{}, nil, false, 0
		}
	}
	d.steady(size*(size+20)/2+30, cycle, "finish0", "finish1", "switch", "end", "refuse") // One unit takes the whole window.
	d.random(9000/length, length, cycle)
}
