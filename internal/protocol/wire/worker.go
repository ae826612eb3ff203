package wire

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"sync"
	"syscall"
)

const eventsDescriptor = 3

var (
	job    *Job
	events *json.Encoder
	sent   = map[int]bool{} // by [Use.Sources]
	mu     sync.Mutex
)

// The descriptor is claimed at start-up, before any child process could inherit it.
func init() {
	path := os.Getenv(JobVariable)
	if path == "" {
		return
	}
	var j Job
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &j)
	}
	switch {
	case err != nil:
		quit(fmt.Errorf("%s: %w", JobVariable, err))
	case j.Runner != os.Getppid():
		return
	case j.Version != Version:
		quit(fmt.Errorf("the toroid command speaks protocol %d and this suite's framework speaks %d: build both from one release", j.Version, Version))
	}
	if err := j.takeEffect(); err != nil {
		quit(err)
	}
	syscall.CloseOnExec(eventsDescriptor)
	job, events = &j, json.NewEncoder(os.NewFile(eventsDescriptor, "events"))
}

// Assigned returns this process's job, or nil if no runner started it.
func Assigned() *Job { return job }

// Send tells the runner of an event. Without a runner it does nothing.
func Send(e Event) {
	if job == nil {
		return
	}
	mu.Lock()
	defer mu.Unlock()
	if e.Use != nil && e.Use.Sources != 0 && job.Terse {
		if sent[e.Use.Sources] {
			e.Use = new(*e.Use)
			e.Use.Files, e.Use.Inputs = nil, nil
		}
		sent[e.Use.Sources] = true
	}
	if err := events.Encode(e); err != nil {
		quit(fmt.Errorf("reporting to the runner: %w", err))
	}
}

func quit(err error) {
	fmt.Fprintln(os.Stderr, "toroid:", err)
	os.Exit(2)
}

// Keeps reports whether a spec of this name and unit passes the filter.
func (f Filter) Keeps(name, unit string) bool {
	return (len(f.Units) == 0 || slices.Contains(f.Units, unit)) && (f.Focus == nil || f.Focus.MatchString(name))
}
