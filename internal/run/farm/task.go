package farm

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/settings"
	"github.com/toroid-hdl/toroid/internal/run/runner"
)

// TaskFlag makes "toroid regress" or "toroid fuzz" call [RunTask]. It is given once for each word of [runner.Options.Program].
const TaskFlag = "task-of"

// The files that a task's folder has beside its reports.
const (
	logFile      = "task.log"
	failuresFile = "failures.jsonl"
)

//go:embed task.sh
var script string

// taskArguments returns the command line for a shard of the run, but for the program, --shard and --out.
func taskArguments(o runner.Options) []string {
	words, operands := []string{"regress"}, o.Packages
	flag := func(name, value string) { words = append(words, "--"+name+"="+value) }
	for _, name := range settings.Names {
		if value := o.Settings.Value(name); value != "" && name != "out" && (o.Fuzz == nil || name != "coverage" && name != "proofs") {
			flag(name, value)
		}
	}
	flag("jobs", strconv.Itoa(o.Jobs))
	if o.Filter.Focus != nil {
		flag("focus", o.Filter.Focus.String())
	}
	for _, word := range o.Program {
		flag(TaskFlag, word)
	}
	if o.Fuzz != nil {
		words[0], operands = "fuzz", append([]string{o.Filter.Units[0]}, operands...)
		flag("for", o.Fuzz.For.String())
	} else {
		flag("seeds", strconv.Itoa(max(o.Seeds, 1)))
		flag("max-failures", strconv.Itoa(o.MaxFailures))
		for _, unit := range o.Filter.Units {
			flag("unit", unit)
		}
	}
	return append(append(words, "--"), operands...)
}

// RunTask runs a shard on a node. It notes each failed check at once, so that a second
// attempt cannot hide one. A failed check is no error, as the task has done its job.
func RunTask(ctx context.Context, options runner.Options) error {
	var noteErr error
	options.Finished = func(s results.Spec) {
		if s.State == results.Failed && s.Cause == results.Check && ctx.Err() == nil {
			noteErr = cmp.Or(noteErr, noteFailure(options.Settings.Out, s))
		}
	}
	options.Failing = options.Finished
	options.Announce()
	run := runner.Run(ctx, options)
	err := cmp.Or(noteErr, run.Write(options.Settings.Out))
	if run.Summarize(options.Progress); err != nil {
		return err
	}
	if run.Verdict == results.RunBroken {
		return errors.New("the shard has no verdict")
	}
	return nil
}

func noteFailure(dir string, s results.Spec) error {
	file, err := os.OpenFile(filepath.Join(dir, failuresFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	s.Coverage = nil
	return errors.Join(json.NewEncoder(file).Encode(s), file.Sync(), file.Close())
}

// notedFailures returns the failed checks of the attempt in dir.
func notedFailures(dir string) (specs []results.Spec, err error) {
	path := filepath.Join(dir, failuresFile)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for line := range bytes.Lines(data) {
		var s results.Spec
		if err := json.Unmarshal(line, &s); err != nil {
			return specs, fmt.Errorf("a check failed, but its record in %s is damaged: %w", path, err)
		}
		specs = append(specs, s)
	}
	return specs, err
}

// logTail returns the last lines of an attempt's log, or none if it has no log.
func logTail(dir string) []string {
	const mostBytes, mostLines = 4096, 10
	file, err := os.Open(filepath.Join(dir, logFile))
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }()
	_, _ = file.Seek(-mostBytes, io.SeekEnd) // a shorter file is read whole
	data, _ := io.ReadAll(file)
	lines := strings.Split(strings.TrimSpace(string(data)), "\n")
	return lines[max(len(lines)-mostLines, 0):]
}

// specsDone returns how many specs a running attempt has logged as finished.
func specsDone(dir string) (done int) {
	for _, line := range logTail(dir) {
		_, _ = fmt.Sscanf(line, "[%d/", &done) // other lines leave it as it is
	}
	return done
}
