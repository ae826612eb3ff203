package main

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// tiny is a checkout with a little of each surface.
var tiny = map[string]string{
	"internal/level/level.go": `package level
type Level int
func (Level) String() string { return "" }
func Unreachable() {}
`,
	"suite/suite.go": "package suite\n",
	"lib/lib.go": `package lib
// typedef struct { int n; } state;
import "C"
import ("io"; "github.com/toroid-hdl/toroid/internal/level")
const (Limit = 8; Third, Whole, Mark = 1.0 / 3, 2.0, 'x')
type Level = level.Level
type Handle struct { Name string; state *C.state; base }
type base struct{}
func (base) Close() {}
type Trigger interface{ arm() }
type Edge struct{}
func (Edge) arm() {}
type Sink interface{ Put(int) }
type Queue[T any] struct{ items []T }
func (q *Queue[T]) Get() T { return q.items[0] }
func Open(r io.Reader) *Handle { return nil }
func Old() {}
`,
	"cmd/toroid/main.go": `package main
import ("runtime"; "github.com/spf13/cobra")
func main() {}
func rootCommand() *cobra.Command {
	root, run := &cobra.Command{Use: "toroid"}, &cobra.Command{Use: "run", Aliases: []string{"go"}}
	run.Flags().IntP("jobs", "j", runtime.GOMAXPROCS(0), "")
	run.Flags().String("tier", "smoke", "")
	run.Flags().String("seed", "0", "")
	run.Flags().Bool("list", false, "")
	run.Flags().String("waves", "", "")
	run.Flags().Lookup("waves").NoOptDefVal = "fst"
	run.Flags().Bool("secret", false, ""); run.Flags().MarkHidden("secret")
	root.AddCommand(run, &cobra.Command{Use: "doctor"})
	return root
}
`,
	"rtl/common/size_pkg.sv": "package size_pkg; localparam int Word = 8; endpackage\n",
	"rtl/common/spare.sv":    "module spare(input logic a_i); endmodule\n",
	"rtl/common/unit.sv": `module unit #(parameter int Width = size_pkg::Word, parameter int Depth = 2, parameter int Mode = 0, parameter int Last = 1) (
  input logic clk_i, input logic rst_ni, input logic [Width-1:0] data_i, input logic [1:0] tag_i, input logic [3:0] key_i,
  input logic hold_i, output logic done_o);
  localparam int Latency = 2;
endmodule
`,
}

// A change is a file's name, a text in it, and the text's replacement. With no text, it is
// the whole file's, and with no replacement either the file goes.
type change [3]string

func checkout(t *testing.T, changes ...change) string {
	t.Helper()
	files := maps.Clone(tiny)
	for _, name := range []string{"go.mod", "go.sum"} { // for cobra
		data, err := os.ReadFile(filepath.Join("../..", name))
		if err != nil {
			t.Fatal(err)
		}
		files[name] = string(data)
	}
	for _, c := range changes {
		switch name, old, replacement := c[0], c[1], c[2]; {
		case old == "":
			files[name] = replacement
		case strings.Count(files[name], old) == 1:
			files[name] = strings.Replace(files[name], old, replacement, 1)
		default:
			t.Fatalf("%s does not have %q once", name, old)
		}
	}
	dir := filepath.Join(t.TempDir(), "my désign's")
	for name, text := range files {
		if text != "" {
			write(t, filepath.Join(dir, name), text)
		}
	}
	return dir
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		t.Fatal(err)
	}
}

// exits runs the program for one part, and checks its status and that it says each text.
func exits(t *testing.T, p part, args []string, status int, texts ...string) {
	t.Helper()
	var out strings.Builder
	if got := run(args, []part{p}, &out); got != status {
		t.Fatalf("%q exited with %d, want %d:\n%s", args, got, status, &out)
	}
	for _, text := range texts {
		if !strings.Contains(out.String(), text) {
			t.Errorf("%q did not say %q:\n%s", args, text, &out)
		}
	}
}

// locks records tiny's part. The compatible changes must pass together, and each break must be named.
func locks(t *testing.T, p part, compatible []change, breaks map[string]change) {
	t.Helper()
	releases := t.TempDir()
	exits(t, p, []string{"record", filepath.Join(releases, "first"), checkout(t)}, 0)
	exits(t, p, []string{"check", releases, checkout(t, compatible...)}, 0)
	var changes []change
	var texts []string
	for text, c := range breaks {
		changes, texts = append(changes, c), append(texts, text)
	}
	exits(t, p, []string{"check", releases, checkout(t, changes...)}, 1, texts...)
}

func TestGoNames(t *testing.T) {
	const lib, level = "lib/lib.go", "internal/level/level.go"
	locks(t, parts[0], []change{
		{lib, "func Old() {}", "func Old() {}\nfunc New() {}\nfunc (*Handle) Flush() {}"},
		{lib, "state *C.state", "Size int; other C.int"},
		{lib, "interface{ arm() }", "interface{ arm(); disarm() }"},
		{lib, "func (Edge) arm() {}", "func (Edge) arm() {}\nfunc (Edge) disarm() {}"},
		{level, "func Unreachable() {}", ""},
		{"more/more.go", "", "package more\n"},
	}, map[string]change{
		"toroid/suite: removed":               {"suite/suite.go"},
		"lib: Old: removed":                   {lib, "func Old() {}", ""},
		"Open: changed":                       {lib, "r io.Reader", "r io.Reader, more ...int"},
		"Limit: value changed":                {lib, "Limit = 8", "Limit = 9"},
		"Handle.Name: changed":                {lib, "Name string", "Name int"},
		"Handle: old is comparable":           {lib, "state *C.state", "state []C.state"},
		"Close, method set of *Handle: remov": {lib, "func (base) Close() {}", ""},
		"Edge: no longer implements Trigger":  {lib, "func (Edge) arm() {}", ""},
		"Sink.Flush: added":                   {lib, "Put(int)", "Put(int); Flush()"},
		"Get: removed":                        {lib, "Get() T", "Take() T"},
		"level: Level.String: removed":        {level, "String()", "Name()"},
	})
}

func TestAnInternalPackageMayMove(t *testing.T) {
	const level, moved = "internal/level/level.go", "internal/group/level/level.go"
	move := []change{{level}, {"lib/lib.go", "internal/level", "internal/group/level"}, {moved, "", tiny[level]}}
	releases := t.TempDir()
	exits(t, parts[0], []string{"record", filepath.Join(releases, "first"), checkout(t)}, 0)
	exits(t, parts[0], []string{"check", releases, checkout(t, move...)}, 0)
	exits(t, parts[0], []string{"check", releases, checkout(t, append(move, change{moved, "String()", "Name()"})...)}, 1, "Level.String: removed")
}

func TestCommandsAndFlags(t *testing.T) {
	const file = "cmd/toroid/main.go"
	locks(t, parts[1], []change{
		{file, `Use: "run", Aliases: []string{"go"}`, `Use: "start", Aliases: []string{"go", "run"}`},
		{file, `run.Flags().String("tier"`, `root.PersistentFlags().String("tier"`},
		{file, `Bool("secret", false, ""); run.Flags().MarkHidden("secret")`, `Bool("new", false, ""); run.Flags().MarkDeprecated("list", "use --new")`},
		{file, `Use: "doctor"}`, `Use: "doctor", Hidden: true}, &cobra.Command{Use: "cure"}`},
	}, map[string]change{
		"toroid doctor: was a command; now gone":          {file, `"doctor"`, `"nurse"`},
		"toroid go: was a command; now gone":              {file, `"go"`, ""},
		"toroid run -j: was --jobs; now gone":             {file, `"j"`, `"n"`},
		`--jobs: was int, default one for each core; now`: {file, "runtime.GOMAXPROCS(0)", "min(runtime.GOMAXPROCS(0), 8)"},
		"toroid run --list: was bool":                     {file, `"list"`, `"show"`},
		`default "smoke"; now string, default "merge"`:    {file, `"smoke"`, `"merge"`},
		`--seed: was string, default "0"; now int`:        {file, `String("seed", "0"`, `Int("seed", 0`},
		`alone "fst"; now string, default "", alone "v`:   {file, `"fst"`, `"vcd"`},
	})
}

func TestPortsAndParameters(t *testing.T) {
	const unit = "rtl/common/unit.sv"
	locks(t, parts[2], []change{
		{unit, "Latency = 2", "Latency = 3"},
		{unit, "Last = 1", "Last = 1, parameter int Tags = 2"},
		{unit, "[1:0] tag_i", "[Tags-1:0] tag_i"},
		{unit, "done_o", "done_o, output logic [Width-1:0] count_o"},
		{"rtl/more/more.sv", "", "module more(input logic a_i); endmodule\n"},
	}, map[string]change{
		"spare: was a module; now gone":                               {"rtl/common/spare.sv"},
		"unit.Depth: was parameter 2, default 2; now parameter 3":     {unit, "Depth = 2, parameter int Mode = 0", "Mode = 0, parameter int Depth = 2"},
		"unit.Last: was parameter 4, default 1; now parameter 4, def": {unit, "Last = 1", "Last = 0"},
		"unit.clk_i: was port 1, input, width 1; now port 2":          {unit, "clk_i, input logic rst_ni", "rst_ni, input logic clk_i"},
		"unit.hold_i: was port 6, input, width 1; now port 6, output": {unit, "input logic hold_i", "output logic hold_i"},
		"key_i: was port 5, input, width 4; now port 5, input, width": {unit, "[3:0]", "[4:0]"},
		"unit.data_i at Width=16: was width 16; now gone":             {unit, "[Width-1:0]", "[7:0]"},
		"unit.tag_i at Depth=4: was as at the defaults; now width 4":  {unit, "[1:0]", "[Depth-1:0]"},
		"unit.new_i: a new input":                                     {unit, "done_o", "done_o, input logic new_i"},
	})
}

func TestWhatCannotBeCheckedIsStatus2(t *testing.T) {
	good, releases := checkout(t), t.TempDir()
	unreadable := checkout(t, change{"lib/lib.go", "func Old", "fun"}, change{"cmd/toroid/main.go", "func main", "fun"},
		change{"rtl/common/unit.sv", "endmodule", "end"})
	exits(t, parts[0], nil, 2, "usage")
	exits(t, parts[0], []string{"check", releases, good}, 2, "holds no release")
	for _, p := range parts {
		exits(t, p, []string{"record", filepath.Join(releases, "first"), unreadable}, 2, "syntax error")
	}
	if left, _ := os.ReadDir(releases); len(left) > 0 {
		t.Errorf("a failure left %v", left)
	}
	for _, p := range []part{parts[0], parts[2]} {
		for says, text := range map[string]string{"is empty": header, "not of format 1": strings.Replace(header, "1", "2", 1) + "a: b\n", "cannot compare": header + "?\n"} {
			write(t, filepath.Join(releases, "first", apiFolder, p.file), text)
			exits(t, p, []string{"check", releases, good}, 2, says)
		}
	}
	exits(t, parts[0], []string{"record", filepath.Join(releases, "first"), good}, 2, "never changes")
	exits(t, part{"absent.txt", readRTL}, []string{"check", releases, good}, 2, "no such file")
	t.Setenv("PATH", t.TempDir())
	exits(t, parts[2], []string{"check", releases, good}, 2, "apt-get install yosys")
}
