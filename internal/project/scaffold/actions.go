package scaffold

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/project/bindgen"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

const (
	period      = 10 // ns
	resetCycles = 4
	stepCycles  = 8
)

// action is one statement of the spec, both as Go source and as what that source does.
type action struct {
	code string
	do   func(*tb.Sim, observed)
}

func (f *firstSpec) play(s *tb.Sim, seen observed) {
	for _, a := range f.actions() {
		if a.do != nil {
			a.do(s, seen)
		}
	}
}

// code is the body of the spec.
func (f *firstSpec) code() string {
	var lines []string
	for _, a := range f.actions() {
		if a.code != "" {
			lines = append(lines, a.code)
		}
	}
	bind := "Bind" + bindgen.TypeName(f.top) + "(s)"
	if slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, "dut.") }) {
		bind = "dut := " + bind
	}
	return bind + "\n" + strings.Join(lines, "\n")
}

func (f *firstSpec) actions() []action {
	var actions []action
	for _, p := range f.ports[clock] {
		actions = append(actions, action{fmt.Sprintf("s.StartClock(%s, %d*tb.NS)", f.field(p), period),
			func(s *tb.Sim, _ observed) { s.StartClock(s.Signal(p.Name), period*tb.NS) }})
	}
	for i, inputs := range f.steps {
		actions = append(actions, action{code: " "})
		for _, p := range f.ports[data] {
			actions = append(actions, f.set(p, inputs[p.Name]))
		}
		if i == 0 && len(f.ports[resetHigh])+len(f.ports[resetLow]) > 0 {
			actions = slices.Concat(actions, f.setResets(1), []action{f.wait(resetCycles)}, f.setResets(0))
		}
		actions = append(actions, f.wait(stepCycles))
		for _, p := range f.ports[output] {
			actions = append(actions, f.expect(sample{i, p.Name}, p))
		}
	}
	return actions
}

func (f *firstSpec) setResets(active uint64) (actions []action) {
	for _, p := range f.ports[resetHigh] {
		actions = append(actions, f.set(p, active))
	}
	for _, p := range f.ports[resetLow] {
		actions = append(actions, f.set(p, 1-active))
	}
	return actions
}

func (f *firstSpec) set(p vpi.Port, value uint64) action {
	code := fmt.Sprintf("%s.Set(%d)", f.field(p), value)
	if value > 9 {
		code = fmt.Sprintf("%s.Set(%#x)", f.field(p), value)
	}
	return action{code, func(s *tb.Sim, _ observed) { s.Signal(p.Name).Set(value) }}
}

func (f *firstSpec) wait(cycles int) action {
	if len(f.ports[clock]) == 0 {
		return action{fmt.Sprintf("s.Wait(tb.After(%d * tb.NS))", period), func(s *tb.Sim, _ observed) { s.Wait(tb.After(period * tb.NS)) }}
	}
	p := f.ports[clock][0]
	return action{fmt.Sprintf("s.Wait(%s.Cycles(%d))", f.field(p), cycles), func(s *tb.Sim, _ observed) { s.Wait(s.Signal(p.Name).Cycles(cycles)) }}
}

func (f *firstSpec) expect(at sample, p vpi.Port) action {
	a := action{do: func(s *tb.Sim, seen observed) {
		if sig := s.Signal(p.Name); sig.Logic().IsKnown() {
			seen[at] = sig.Big().Text(16)
		}
	}}
	if value, ok := f.expected[at]; ok && p.Width <= 64 {
		a.code = fmt.Sprintf("Expect(%s.Uint()).To(Equal(uint64(0x%s)))", f.field(p), value)
	} else if ok {
		a.code = fmt.Sprintf("Expect(%s.Big().Text(16)).To(Equal(%q))", f.field(p), value)
	}
	return a
}

func (f *firstSpec) field(p vpi.Port) string { return "dut." + f.module.Field(p.Name) }
