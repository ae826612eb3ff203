package runner

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/internal/sys/process"
)

// entry is a way to start workers: one Go test of a package, or the built-in suites.
type entry struct {
	command []string
	dir     string
	pkg     string // import path
	test    string
	seed    int    // how far beyond the run's first
	share   *share // of a Ginkgo suite; nil for all of it
}

// settingsOf returns the settings of an entry's workers. Each of several seeds has its own folder for waves.
func (r *run) settingsOf(e entry) settings.Settings {
	s := r.Settings
	if seed := r.ownSeed(e); seed != nil {
		s.Seed, s.Out = *seed, filepath.Join(s.Out, fmt.Sprintf("seed-%d", *seed))
	}
	return s
}

// ownSeed returns an entry's seed, or nil if the run has only one.
func (r *run) ownSeed(e entry) *uint64 {
	if r.Seeds <= 1 {
		return nil
	}
	return new(r.Settings.Seed + uint64(e.seed))
}

// exit is how a worker ended.
type exit struct {
	err     error // nil for status 0
	output  string
	faulted bool // it reported a fault of the whole suite
}

// work runs one worker to its end. It deals with the events that concern the
// whole run, and passes every event on to handle.
func (r *run) work(ctx context.Context, e entry, job wire.Job, handle func(wire.Event)) exit {
	if err := ctx.Err(); err != nil {
		return exit{err: err}
	}
	job.Version, job.Runner, job.Filter = wire.Version, os.Getpid(), r.Filter
	job.Overlay, job.Survey, job.Lint, job.Inspect = r.Overlay, r.survey != nil, r.Lint, r.Inspect
	job.Settings, job.Mutation, job.Terse = r.settingsOf(e).Values(), r.mutation, true
	job.Remeasured, job.Proving = r.Remeasured, r.Proving
	jobFile, err := r.writeJob(job)
	if err != nil {
		return exit{err: err}
	}
	events, workerEnd, err := os.Pipe()
	if err != nil {
		return exit{err: err}
	}
	defer func() { _ = events.Close() }()

	var output process.Output
	cmd := exec.Command(e.command[0], e.command[1:]...)
	cmd.Dir = e.dir
	cmd.Env = slices.Concat(cmd.Environ(), job.Environ(), []string{wire.JobVariable + "=" + jobFile})
	cmd.Stdout, cmd.Stderr, cmd.ExtraFiles = &output, &output, []*os.File{workerEnd}
	ended := make(chan error, 1)
	go func() {
		err := process.Run(ctx, cmd)
		_ = workerEnd.Close()
		// A daemon that a test left behind may hold the pipe open.
		_ = events.SetReadDeadline(time.Now().Add(10 * time.Second))
		ended <- err
	}()

	faulted, readErr := r.readEvents(events, e, handle)
	err = errors.Join(<-ended, readErr)
	return exit{err: err, output: output.String(), faulted: faulted}
}

func (r *run) readEvents(events io.Reader, e entry, handle func(wire.Event)) (faulted bool, err error) {
	reader := wire.NewReader(events)
	for {
		event, err := reader.Next()
		if errors.Is(err, io.EOF) || errors.Is(err, os.ErrDeadlineExceeded) {
			return faulted, nil
		} else if err != nil {
			_, _ = io.Copy(io.Discard, events)
			return faulted, fmt.Errorf("unreadable report: %w", err)
		}
		if event.Fault != "" {
			faulted = true
			r.fault(event.Fault)
		}
		r.mu.Lock()
		if event.Unit != "" {
			r.units[event.Unit] = true
		}
		if event.Use != nil && r.survey != nil {
			event.Use.Spec.Package, event.Use.Test = e.pkg, e.test
			r.survey(*event.Use)
		}
		if event.Claimed != "" && e.pkg != "" {
			r.claimed = append(r.claimed, event.Claimed)
		}
		r.rtlAsked = r.rtlAsked || event.RTLAsked
		r.mu.Unlock()
		if event.Started != nil {
			s := *event.Started
			s.Seed = r.ownSeed(e)
			r.progress.Running(s.Title(), "")
		}
		handle(event)
	}
}

func (r *run) writeJob(job wire.Job) (string, error) {
	file, err := os.CreateTemp(r.scratch, "job-*.json")
	if err != nil {
		return "", err
	}
	return file.Name(), errors.Join(json.NewEncoder(file).Encode(job), file.Close())
}

// explain describes a worker's end, with what it printed.
func (x exit) explain(what string) string {
	status := "exit status 0"
	if x.err != nil {
		status = x.err.Error()
	}
	return strings.TrimSpace(fmt.Sprintf("%s (%s)\n%s", what, status, indent(x.output)))
}

// failedTests reports whether the worker exited as a test binary does after a failure.
func (x exit) failedTests() bool {
	var status *exec.ExitError
	return errors.As(x.err, &status) && status.ExitCode() == 1
}
