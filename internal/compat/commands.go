package main

import (
	_ "embed"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
)

// describer joins cmd/toroid for one build, so that the command itself needs no code for this check.
//
//go:embed testdata/describe.go
var describer []byte

// commands has the facts of the command line. A release promises those that its help
// shows, and a later one may keep them as hidden or deprecated commands and flags.
type commands struct{ shown, all string }

func readCommands(checkout string) (surface, error) {
	dir, err := filepath.Abs(filepath.Join(checkout, "cmd", "toroid"))
	if err != nil {
		return nil, err
	}
	work, err := os.MkdirTemp("", "toroid-compat-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(work) }()
	source, overlay, program := filepath.Join(work, "describe.go"), filepath.Join(work, "overlay.json"), filepath.Join(work, "describe")
	// Files are initialised in the order of their names, and the others must have added their commands.
	replace, err := json.Marshal(map[string]any{"Replace": map[string]string{filepath.Join(dir, "zzz_describe.go"): source}})
	if err := errors.Join(err, os.WriteFile(source, describer, 0o666), os.WriteFile(overlay, replace, 0o666)); err != nil {
		return nil, err
	}
	if _, err := output(dir, "go", "build", "-buildvcs=false", "-ldflags=-s -w", "-overlay", overlay, "-o", program, "."); err != nil {
		return nil, err
	}
	// No default is 61 but that which follows the number of cores.
	shown, err := output(work, "env", "GOMAXPROCS=61", program, "shown")
	if err != nil {
		return nil, err
	}
	all, err := output(work, "env", "GOMAXPROCS=61", program, "all")
	return commands{string(shown), string(all)}, err
}

func (c commands) baseline() (string, error) {
	_, err := parseFacts(c.shown)
	return c.shown, err
}

func (c commands) breaks(baseline string) ([]string, error) {
	released, err := parseFacts(baseline)
	now, nowErr := parseFacts(c.all)
	return released.lostIn(now), errors.Join(err, nowErr)
}
