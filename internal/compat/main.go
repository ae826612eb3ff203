// Compat holds a checkout of Toroid to the API of each release: its exported Go names, its
// commands and flags, and its RTL's ports and parameters. It needs no git history.
//
//	compat check RELEASES CHECKOUT    compare CHECKOUT with each folder RELEASES/NAME/api
//	compat record RELEASE CHECKOUT    write the folder RELEASE/api, which must not exist
//
// It exits with 0 if nothing breaks, 1 for a break, and 2 if it could not tell.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	apiFolder = "api"
	// header starts each file of a baseline, and holds the version of their format.
	header = "// Toroid's released API, format 1. \"make record-api\" wrote this file. Do not edit it.\n"
)

// A surface is one part of a checkout's API.
type surface interface {
	// baseline returns the text that later checkouts are held to.
	baseline() (string, error)
	// breaks returns what fails a user of the release that has the baseline.
	breaks(baseline string) ([]string, error)
}

// A part is a surface's reader, and the name of its baseline.
type part struct {
	file string
	read func(checkout string) (surface, error)
}

var parts = []part{{"go.txt", readGo}, {"commands.txt", readCommands}, {"rtl.txt", readRTL}}

func main() { os.Exit(run(os.Args[1:], parts, os.Stderr)) }

func run(args []string, parts []part, out io.Writer) (status int) {
	var breaks []string
	err := errors.New("usage: compat check RELEASES CHECKOUT, or compat record RELEASE CHECKOUT")
	switch {
	case len(args) != 3:
	case args[0] == "check":
		breaks, err = check(args[1], args[2], parts)
	case args[0] == "record":
		err = record(args[1], args[2], parts)
	}
	for _, b := range breaks {
		fmt.Fprintln(out, b)
		status = 1
	}
	if err != nil {
		fmt.Fprintln(out, "compat:", err)
		return 2
	}
	if status != 0 {
		fmt.Fprintln(out, "compat: these changes break programs written against a release: keep the old form beside the new")
	}
	return status
}

func check(releases, checkout string, parts []part) (breaks []string, _ error) {
	entries, err := os.ReadDir(releases)
	if err != nil {
		return nil, err
	}
	var folders []string
	for _, entry := range entries {
		if entry.IsDir() {
			folders = append(folders, filepath.Join(releases, entry.Name(), apiFolder))
		}
	}
	if len(folders) == 0 {
		return nil, fmt.Errorf("%s holds no release", releases)
	}
	for _, p := range parts {
		now, err := p.read(checkout)
		if err != nil {
			return breaks, err
		}
		for _, folder := range folders {
			path := filepath.Join(folder, p.file)
			found, err := compare(now, path)
			if err != nil {
				return breaks, fmt.Errorf("cannot compare with %s: %w", path, err)
			}
			for _, b := range found {
				breaks = append(breaks, path+": "+b)
			}
		}
	}
	return breaks, nil
}

func compare(now surface, path string) ([]string, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text, known := strings.CutPrefix(strings.ReplaceAll(string(data), "\r\n", "\n"), header)
	if !known || strings.TrimSpace(text) == "" {
		return nil, errors.New("it is empty, or not of format 1")
	}
	return now.breaks(text)
}

// record writes all the files or none.
func record(release, checkout string, parts []part) error {
	folder := filepath.Join(release, apiFolder)
	if _, err := os.Stat(folder); err == nil {
		return fmt.Errorf("%s exists, and a release's API never changes", folder)
	}
	texts := map[string]string{}
	for _, p := range parts {
		now, err := p.read(checkout)
		if err != nil {
			return err
		}
		if texts[p.file], err = now.baseline(); err != nil {
			return err
		}
	}
	staged := folder + ".partial"
	err := os.MkdirAll(staged, 0o777)
	defer func() { _ = os.RemoveAll(staged) }()
	for file, text := range texts {
		err = errors.Join(err, os.WriteFile(filepath.Join(staged, file), []byte(header+text), 0o666))
	}
	if err != nil {
		return err
	}
	return os.Rename(staged, folder)
}

// output runs a command in dir. Its error has what the command said.
func output(dir string, words ...string) ([]byte, error) {
	var said bytes.Buffer
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir, cmd.Stderr = dir, &said
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("%s, in %s: %w\n%s", words[0], dir, err, bytes.TrimSpace(said.Bytes()))
	}
	return out, nil
}
