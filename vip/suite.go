package vip

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/leanovate/gopter"

	engine "github.com/toroid-hdl/toroid/internal/unit"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/tb/unit"
)

// A suite is what all of them share.
type suite struct {
	Wiring
	kind    string // the exported type's name
	form    Form
	modulus refmodel.Modulus
	element string // what a failure calls a result
	values  int    // in an input, if that may take many beats
	work    int    // about how many multiplications an item takes, if those are many
	sided   bool   // the input port may have a Side
}

// An item is an input and how to judge its output.
type item struct {
	in      []uint64
	side    uint64
	results int
	judge   func(got []result) error
	cover   func() // if not nil, it samples the item's values once its output has passed
}

// A model is started in each simulation, after the first reset. What it returns is called as each input is queued.
type model[T any] func(*engine.Watcher) func(T) item

// accepts reports whether the options are right, and otherwise stops the run. It is given the errors in a kind's own.
func (s suite) accepts(errs ...error) bool {
	if s.Design.Top == "" || s.Clock == "" || s.Reset == "" || s.In.Valid == "" || s.Out.Valid == "" || len(s.In.Data) == 0 || len(s.Out.Data) == 0 {
		errs = append(errs, errors.New("its Wiring needs a Design, a Clock and a Reset, and for both In and Out a Valid and Data"))
	}
	if s.form < Reduced || s.form > Signed {
		errs = append(errs, fmt.Errorf("its Results are %d, want Reduced, Congruent or Signed", s.form))
	}
	if s.In.Width != 0 && s.In.Width < 64 || s.Out.Width < 0 {
		errs = append(errs, fmt.Errorf("its ports have Widths of %d and %d, want at least 64 for In and 1 for Out", s.In.Width, s.Out.Width))
	}
	if s.Out.Side != "" || s.In.Side != "" && !s.sided {
		errs = append(errs, errors.New("it has a Side, which only the input of a PBS may have"))
	}
	err := cmp.Or(errs...)
	if err != nil {
		spec.Refuse(fmt.Errorf("vip.%s of %q: %w", s.kind, s.Design.Top, err))
	}
	return err == nil
}

// require returns an error with the text, unless the condition holds.
func require(condition bool, format string, args ...any) error {
	if condition {
		return nil
	}
	return fmt.Errorf(format, args...)
}

// equal returns an item whose output must be want, in the suite's modulus.
func (s suite) equal(in []uint64, want ...refmodel.Element) item {
	return item{in: in, results: len(want), judge: func(got []result) error {
		for i, r := range got {
			if r.Element != want[i] {
				return fmt.Errorf("%s %d is wrong\nwant %v\ngot  %v", s.element, i, want[i], r)
			}
		}
		return nil
	}}
}

// declare declares the harness's specs.
func declare[T any](s suite, gen gopter.Gen, corners func() []T, m model[T]) {
	h := harness(s, "values", m)
	h.Gen, h.Corners = gen, corners
	h.Specs()
}

// harness returns the harness of a model, whose coverage has the given name after the design's.
func harness[T any](s suite, group string, m model[T]) unit.Harness[T] {
	s.In.Width, s.Out.Width = cmp.Or(s.In.Width, 64), cmp.Or(s.Out.Width, 64)
	if s.Patience == 0 && s.Latency == 0 && s.LatencyParameter == "" {
		s.Patience = 10_000 + 4*s.work
	}
	h := unit.Harness[T]{Wiring: s.Wiring}
	if s.values > 0 {
		h.Span = 32 + 4*s.values + max(s.Latency, 0)
	}
	var (
		next     func(T) item // A process runs one simulation at a time.
		covering bool
	)
	h.Attach = func(sim *tb.Sim, domain tb.Domain) func(T) {
		// Real sizes outlast the usual time limit. Only the loading of a key needs one, as the patience bounds all else.
		sim.SetTimeLimit(sim.Now() + tb.Time(1_000_000+16*s.work)*cmp.Or(s.Period, 10*tb.NS))
		w := &engine.Watcher{Sim: sim, Domain: domain}
		if group != "" {
			w.Group = sim.Cover(s.Design.Top + " " + group)
		}
		next, covering = m(w), sim.Covering()
		sim.SetTimeLimit(math.MaxInt64)
		return nil
	}
	h.Model = func(input T) unit.Case {
		it := next(input)
		if !covering {
			it.cover = nil
		}
		return s.onPorts(it)
	}
	return h
}

// onPorts puts an item in the ports' words.
func (s suite) onPorts(it item) unit.Case {
	inWords, outWords := engine.ValueWords(s.In.Width), engine.ValueWords(s.Out.Width)
	c := unit.Case{In: make([]uint64, inWords*len(it.in)), Side: it.side, Want: make([]uint64, outWords*it.results)}
	for i, value := range it.in {
		c.In[i*inWords] = value
	}
	c.Judge = func(words []uint64) error {
		var got []result
		for value := range slices.Chunk(words, outWords) {
			r, allowed := s.form.read(s.modulus, value, s.Out.Width)
			if !allowed {
				return fmt.Errorf("%s %d is not reduced\nwant a number below %v, unless the suite's Results are Congruent or Signed\ngot  %v", s.element, len(got), s.modulus, r)
			}
			got = append(got, r)
		}
		err := it.judge(got)
		if err == nil && it.cover != nil {
			it.cover()
		}
		return err
	}
	return c
}

// must is for calls to the reference model whose arguments have been checked.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
