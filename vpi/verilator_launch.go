package vpi

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/sim/matrix"
)

// The command verilator is a script in Perl, which takes ten times as long to start as a small design takes to
// read. All it does is lift the limit on the stack, say where the runtime is, and run the program beside it.
// As a shortcut Toroid does the same, once it has seen that both give the same answers.

// directLaunches holds each func() []string, by the script's path.
var directLaunches sync.Map

// launch returns the words that start the tool, which is at path.
func (t tool) launch(path string) []string {
	customised := slices.ContainsFunc(os.Environ(), func(setting string) bool { return strings.HasPrefix(setting, "VERILATOR_") })
	if on, _ := shortcutsWanted(); t != verilatorTool || !on || customised { // Open reports a bad setting.
		return []string{path}
	}
	known, _ := directLaunches.LoadOrStore(path, sync.OnceValue(func() []string { return directLaunch(path) }))
	return known.(func() []string)()
}

func directLaunch(script string) []string {
	target, err := filepath.EvalSymlinks(script)
	if err != nil {
		return []string{script}
	}
	program := filepath.Join(filepath.Dir(target), "verilator_bin")
	info, err := os.Stat(program)
	if err != nil {
		return []string{script}
	}
	text, err := os.ReadFile(target)
	if first, _, _ := bytes.Cut(text, []byte("\n")); err != nil || !bytes.Contains(first, []byte("perl")) {
		return []string{script}
	}
	direct := func(root string) []string {
		return []string{"/bin/sh", "-c", `ulimit -s unlimited 2>/dev/null; export VERILATOR_ROOT="$0"; exec "$@"`, root, program}
	}
	answer := func(words []string, question ...string) string {
		out, _ := exec.Command(words[0], append(words[1:], question...)...).Output()
		return strings.TrimSpace(string(out))
	}
	const product = "root" // It is empty if the script must be used.
	key := cache.Key(codeKey(), string(text), fmt.Sprint(program, info.Size(), info.ModTime().UnixNano()))
	path, err := cache.Get(context.Background(), "runtime/launch-"+key, product, func(dir string) error {
		root, version := answer([]string{script}, "--getenv", "VERILATOR_ROOT"), answer([]string{script}, "--version")
		if version != answer(direct(root), "--version") || !matrix.Covers(string(Verilator), strings.TrimPrefix(version, "Verilator ")) {
			root = ""
		}
		return writeFile(dir, product, root)
	})
	if root, _ := os.ReadFile(path); err == nil && len(root) > 0 {
		return direct(string(root))
	}
	return []string{script}
}
