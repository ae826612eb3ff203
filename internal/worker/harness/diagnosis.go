package harness

import (
	"cmp"
	"errors"
	"io"
	"strings"
	"sync"

	"github.com/toroid-hdl/toroid/tb"
)

// diagnosis is a second look at a failure, with probes that would slow a first run down.
type diagnosis struct {
	asked, active bool
	finding       string
}

var diagnoses sync.Map // by *tb.Sim

// Diagnose asks that the simulation, if it fails, be run once more. In that run
// alone it returns a function, whose first text is added to the failure.
func Diagnose(s *tb.Sim) (report func(finding string)) {
	stored, ok := diagnoses.Load(s)
	if !ok {
		return nil
	}
	d := stored.(*diagnosis)
	if d.asked = true; !d.active {
		return nil
	}
	return func(finding string) { d.finding = cmp.Or(d.finding, finding) }
}

// attend lets body call Diagnose.
func (d *diagnosis) attend(body func(*tb.Sim)) func(*tb.Sim) {
	return func(s *tb.Sim) {
		diagnoses.Store(s, d)
		defer diagnoses.Delete(s)
		body(s)
	}
}

// diagnose runs a body that failed again, if it asked for that, and adds to its failure.
func (e *Execution) diagnose(d *diagnosis, failure *tb.Failure, run simulation, body func(*tb.Sim)) {
	if !d.asked || e.final(failure) || len(e.Design.Overlay) > 0 { // nobody reads a mutant's failure
		return
	}
	defer e.uncounted()()
	d.active = true
	err := run(io.Discard, d.attend(body))
	if again, ok := errors.AsType[*tb.Failure](err); d.finding == "" && ok && again.Message == failure.Message {
		d.finding = "no probed stage diverged before this"
	} else if d.finding == "" && err != nil {
		headline, _, _ := strings.Cut(err.Error(), "\n")
		d.finding = "the stages could not be probed: " + headline
	}
	failure.Message += "\n" + cmp.Or(d.finding, "a second run, with probes, passed")
}

// Directed is [Once], with a diagnosis of a failure if body asks for one.
func Directed(body func(*tb.Sim)) Test {
	return func(e *Execution) error {
		var d diagnosis
		err := Once(d.attend(body))(e)
		if failure, ok := errors.AsType[*tb.Failure](err); ok {
			e.diagnose(&d, failure, func(log io.Writer, body func(*tb.Sim)) error { return e.simulate(e.Name, log, body) }, body)
		}
		return err
	}
}
