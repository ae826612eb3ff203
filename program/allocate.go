package program

import (
	"fmt"
	"maps"
	"slices"

	"github.com/toroid-hdl/toroid/internal/tfhe/keylayout"
	"github.com/toroid-hdl/toroid/refmodel"
)

const (
	maxImageWords = 1 << 30
	// reuseDistance is the number of instructions for which a dead value's place
	// stays empty. Writing it sooner could make the processor wait for its readers.
	reuseDistance = 1024
)

// A layout says what is where in memory. The code is at 0, and the keys are last.
type layout struct {
	params                    refmodel.Params
	size, keysStart           int
	code                      []uint64
	inputs, outputs           []slot
	constants                 map[slot]int     // messages
	tables                    map[uint32][]int // messages, by address
	bootstrapKeys, switchKeys map[int]uint32   // addresses, by number
}

// A slot is the place of a ciphertext.
type slot struct {
	address uint32
	wide    bool
}

// A room is the place of one instruction's results.
type room struct {
	first       slot
	count       int
	live, since int // the results that are still needed, and the instruction that last touched it
}

type roomSize struct {
	wide  bool
	count int
}

type constant struct {
	message int
	wide    bool
}

type allocator struct {
	layout
	slots         map[*value]slot
	constantSlots map[constant]slot
	tableAt       map[*table]uint32
	rooms         map[slot]*room
	vacancies     map[roomSize][]*room // oldest first
}

func (d *dataflow) allocate() (layout, error) {
	a := allocator{
		layout{params: d.params, size: InstructionWords * len(d.steps), constants: map[slot]int{}, tables: map[uint32][]int{}},
		map[*value]slot{}, map[constant]slot{}, map[*table]uint32{}, map[slot]*room{}, map[roomSize][]*room{},
	}
	for _, v := range d.inputs {
		a.slots[v] = a.newRoom(roomSize{v.wide(), 1}).first
		a.inputs = append(a.inputs, a.slots[v])
	}
	code, reads := make([]Instruction, len(d.steps)), map[*value]int{}
	for i, s := range d.steps {
		code[i] = a.place(s, i)
		for _, v := range s.finishes(reads) {
			if at, owned := a.slots[v]; owned {
				a.vacate(at, i)
			}
		}
	}
	for _, o := range d.outputs {
		a.outputs = append(a.outputs, a.find(o.value))
	}
	a.keysStart = a.size
	a.bootstrapKeys = a.reserveKeys(d.steps, PBS, keylayout.BootstrapSize(d.params))
	a.switchKeys = a.reserveKeys(d.steps, KS, keylayout.SwitchSize(d.params))
	if a.size > maxImageWords {
		return layout{}, fmt.Errorf("the program and its keys need %.2f GiB of memory, and the limit is %d GiB", float64(a.size)/(1<<27), maxImageWords>>27)
	}
	for i, in := range code {
		in.Key = a.keys(in.Op)[d.steps[i].key]
		words := in.Encode()
		a.code = append(a.code, words[:]...)
	}
	return a.layout, nil
}

// keys returns the addresses of the keys that an operation uses, by number.
func (l *layout) keys(op Op) map[int]uint32 {
	switch op {
	case PBS:
		return l.bootstrapKeys
	case KS:
		return l.switchKeys
	}
	return nil
}

// place returns a step's instruction, but for its key.
func (a *allocator) place(s step, now int) Instruction {
	in := Instruction{Op: s.op, X: a.find(s.operands[0]).address, Index: s.index, Further: len(s.outs) - 1, Stride: s.stride, Factor: s.factor}
	switch s.op {
	case PBS:
		if _, placed := a.tableAt[s.table]; !placed {
			a.tableAt[s.table] = a.reserve(tableSize(a.params))
			a.tables[a.tableAt[s.table]] = s.table.messages
		}
		in.Y = a.tableAt[s.table]
	case MulAdd:
		in.Y, in.Wide = a.find(s.operands[1]).address, s.outs[0].wide()
	}
	at := a.resultSlot(s, now)
	in.Out = at.address
	for _, out := range s.outs {
		a.slots[out], at = at, a.next(at)
	}
	return in
}

// resultSlot works in place if the source does, and no other instruction reads
// the old value. Otherwise a reassigned name moves, which saves a hazard.
func (a *allocator) resultSlot(s step, now int) slot {
	out := s.outs[0]
	for _, v := range s.operands {
		onlyHere := v.uses == 1 || v.uses == 2 && len(s.operands) == 2 && s.operands[0] == s.operands[1]
		if v.name.Text == out.name.Text && v.wide() == out.wide() && onlyHere {
			at := a.slots[v]
			delete(a.slots, v)
			return at
		}
	}
	size := roomSize{out.wide(), len(s.outs)}
	if free := a.vacancies[size]; len(free) > 0 && now-free[0].since > reuseDistance {
		a.vacancies[size], free[0].live = free[1:], size.count
		return free[0].first
	}
	return a.newRoom(size).first
}

func (a *allocator) newRoom(size roomSize) *room {
	r := &room{first: slot{uint32(a.size), size.wide}, count: size.count, live: size.count}
	for range size.count {
		a.rooms[a.newSlot(size.wide)] = r
	}
	return r
}

func (a *allocator) vacate(at slot, now int) {
	r := a.rooms[at]
	if r.live, r.since = r.live-1, now; r.live == 0 {
		size := roomSize{at.wide, r.count}
		a.vacancies[size] = append(a.vacancies[size], r)
	}
}

// next returns the slot that follows one.
func (l *layout) next(at slot) slot { return slot{uint32(l.span(at).end), at.wide} }

func (a *allocator) find(v *value) slot {
	if !v.constant {
		return a.slots[v]
	}
	c := constant{v.message, v.wide()}
	if _, placed := a.constantSlots[c]; !placed {
		a.constantSlots[c] = a.newSlot(c.wide)
		a.constants[a.constantSlots[c]] = c.message
	}
	return a.constantSlots[c]
}

func (a *allocator) reserveKeys(steps []step, op Op, words int) map[int]uint32 {
	keys := map[int]uint32{}
	for _, s := range steps {
		if s.op == op {
			keys[s.key] = 0
		}
	}
	for _, number := range slices.Sorted(maps.Keys(keys)) {
		a.reserve(-a.size & (KeyAlignment - 1))
		keys[number] = a.reserve(words)
	}
	return keys
}

func (a *allocator) newSlot(wide bool) slot { return slot{a.reserve(lweSize(a.params, wide)), wide} }

func (a *allocator) reserve(words int) uint32 {
	a.size += words
	return uint32(a.size - words)
}
