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

// A window is the model of an instruction_window.
type window struct {
	entries []*entry
	oldest  uint32 // the index of the first

	inPass, admitting, blaming, stale bool
	unvisited, unfinished             []*entry // of this pass
	visited                           *entry
}

// A dispatcher is the model of one, and of the unit behind it.
type dispatcher struct {
	running  []*entry
	open     int // members of the open batch, which are the last of running
	key      uint32
	offering bool
}

func (u *dispatcher) busy() bool { return len(u.running) > u.open }

// A schedule is the model of a scheduler.
type schedule struct {
	window
	units                                [2]dispatcher
	pbsWaits, mulAddRefused, mulAddFirst bool // in this pass, this pass and the last
}

// checkBlame drives the refused access, which is at an edge of some operand, and checks whom the window blames for it.
func (w *window) checkBlame(d *dut, passEnds bool) {
	address, guilty := d.number(32), false
	onPBS, write := d.setBit("blame_pbs_i", d.oneIn(2)), d.setBit("blame_write_i", d.oneIn(3))
	if e := w.visited; e != nil {
		s := e.spans[d.rng.IntN(4)*int(bench.Bit(!write || d.oneIn(4)))]
		address = d.near([]uint64{s.start, s.end - 1}[d.rng.IntN(2)], 32)
		spans := e.spans[1:]
		if write {
			spans = e.spans[:1]
		}
		guilty = e.started && !e.finished && onPBS == (e.Op == program.PBS) && slices.ContainsFunc(spans, span{address, address + 1}.shares)
	}
	d.set("blame_addr_i", address)
	switch d.wantBits("blamed_o", w.blaming && (guilty || passEnds)); {
	case w.blaming && guilty:
		d.want("blamed_index_o", uint64(w.visited.index))
	case w.blaming && passEnds:
		d.want("blamed_index_o", uint64(w.oldest))
	}
}

// dispatch checks and drives the units' ports. ready is the instruction that may start, if any. settled says that
// no pass could add to a batch. It returns the instructions that finish, and whether anything has changed.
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
		flush[i] = settled && done == [2]bool{} && goes[i] && u.open > 0 && !u.offering
		changed = changed || flush[i] || done[i] || u.offering && accepts[i]
		u.offering = u.offering && !accepts[i]
		if e := ready; e != nil && e.unit() == i && !u.offering {
			joins := e.Op != program.MulAdd && (u.open == 0 || e.Key == u.key)
			yields := e.Op == program.KS && u.open == 0 && s.mulAddFirst
			if joins && !yields || !joins && u.open == 0 {
				u.running, u.open, u.key, u.offering = append(u.running, e), u.open+int(bench.Bit(joins)), e.Key, true
				e.started, changed = true, true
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
	full, retires := len(s.entries) == size, len(s.entries) > 0 && s.entries[0].finished
	admissible := offered != nil && !full
	passStarts := !s.inPass && (s.stale || admissible || blame)
	passEnds := s.inPass && len(s.unvisited) == 0 && s.visited == nil
	admits = passEnds && s.admitting
	d.wantBits("in_ready_o", admits)
	d.wantBits("empty_o", len(s.entries) == 0)
	d.want("oldest_o", uint64(s.oldest))
	s.checkBlame(d, passEnds)

	var ready *entry
	e := s.visited
	waiting := e != nil && !e.started
	if waiting && !blame && !slices.ContainsFunc(s.unfinished, e.waitsFor) {
		ready = e
	}
	finished, changed := s.dispatch(d, batch, ready, !s.inPass && !passStarts && !retires && (full || ended), ended)
	s.pbsWaits = s.pbsWaits || waiting && e.Op == program.PBS
	s.mulAddRefused = s.mulAddRefused || ready != nil && e.Op == program.MulAdd && !e.started
	if e != nil && !e.finished {
		s.unfinished = append(s.unfinished, e)
	}
	for _, e := range finished {
		e.finished = true
	}

	if s.visited = nil; len(s.unvisited) > 0 {
		s.visited, s.unvisited = s.unvisited[0], s.unvisited[1:]
	}
	if passStarts {
		s.unvisited, s.unfinished, s.admitting, s.blaming, s.stale = s.entries, nil, admissible, blame, false
		s.pbsWaits, s.mulAddRefused, s.mulAddFirst = false, false, s.mulAddRefused
	}
	s.inPass, s.stale = passStarts || s.inPass && !passEnds, s.stale || changed || admits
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
	length := 60 + 20*size
	cycle := func() {
		if age++; age == 2 { // After its first cycle, each run's indices leap to just below another power of two, from 2^32 down.
			s.oldest, place, runs = uint32(1<<(32-runs%30)-1-d.rng.Uint64N(4)), d.number(32), runs+1
			d.set("i_window.oldest_o", uint64(s.oldest))
			d.set("i_window.next_q", uint64(s.oldest))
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
	d.steady(size*(size+12)/2+20, cycle, "finish0", "finish1", "switch", "end", "refuse") // One unit takes the whole window.
	d.random(6000/length, length, cycle)
}
