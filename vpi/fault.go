package vpi

// #include "native/link.h"
import "C"

import (
	"fmt"
	"os"
	"strings"
	"time"
)

// Fault is an end to a simulation that its design, or its simulator's death,
// brought about.
type Fault struct {
	// Message is one line, and the same on each simulator where it can be.
	Message string
	// Stalled is set if time had stopped advancing.
	Stalled bool
	// Crashed is set if the simulator died, which says nothing about the design.
	Crashed bool
}

func (f *Fault) Error() string { return f.Message }

func stalled(limit time.Duration) *Fault {
	return &Fault{Stalled: true, Message: fmt.Sprintf("simulated time has not advanced for %v: "+
		"a combinational loop, or a loop without a delay in the design or the test", limit)}
}

// diagnose says why the last exchange failed. output is what was printed in it.
func (s *Sim) diagnose(output string) error {
	l := s.link
	if c, ok := s.conn.(*inProcess); ok && c.imports.failure != nil {
		return &Fault{Message: c.imports.failure.Error()}
	}
	if l.fault == 0 || l.fault == C.TOROID_INTERRUPTED {
		if err := s.watchdog.verdict(); err != nil {
			return err
		}
		cause, rest := s.conn.epitaph()
		if cause == "" {
			return stalled(s.options.StallLimit)
		}
		if rest = strings.TrimSpace(rest); rest != "" {
			s.print(rest + "\n")
			cause += "; its last words: " + strings.Join(strings.Fields(lastLines(s.lastOutput, 3)), " ")
		}
		return &Fault{Message: cause, Crashed: true}
	}
	file, detail, _ := strings.Cut(string(textOf(l)[:l.text_length]), "\x00")
	where := ""
	if file != "" {
		where = fmt.Sprintf(" at %s:%d", s.model.stage.Restore(file), l.fault_line)
	}
	message, reported := s.model.backend.explain(s.model.stage.Restore(output[min(int(l.report_at), len(output)):]))
	switch {
	case l.fault == C.TOROID_FINISHED:
		message = "the design called $finish" + where + " before the test had ended"
	case l.fault == C.TOROID_FATAL && s.model.backend.unsettled(detail):
		message = "the design does not settle: it has a combinational loop"
	case l.fault == C.TOROID_FATAL:
		message = "the simulator stopped" + where + ": " + s.model.stage.Restore(detail)
	case l.fault == C.TOROID_UNLOADED:
		here, _ := os.Getwd()
		detail = strings.TrimPrefix(strings.TrimPrefix(s.model.stage.Restore(detail), "ERROR: "), "WARNING: ")
		message = fmt.Sprintf("the design could not load a memory (its files are looked for in %s): %s", here, strings.TrimSuffix(detail, "."))
	case !reported && len(output) == C.TOROID_OUTPUT_BYTES:
		message = "the design reported an error, or called $stop," + where + " " + outputDropped
	case !reported:
		message = "the design called $stop" + where
	case strings.TrimSpace(message) == "":
		message = "an assertion failed, or the design reported an error," + where
	default:
		message = "the design reported an error" + where + ": " + strings.TrimSpace(message)
	}
	return &Fault{Message: message}
}

func lastLines(text string, n int) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return strings.Join(lines[max(0, len(lines)-n):], "\n")
}
