package vpi_test

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/fstest"
	"time"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

func onEach(t *testing.T, test func(t *testing.T, simulator vpi.Simulator)) {
	t.Helper()
	for _, simulator := range vpi.Simulators() {
		t.Run(string(simulator), func(t *testing.T) { test(t, simulator) })
	}
}

func writeFiles(t *testing.T, dir string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte(text), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
}

// output simulates a design and returns its output y.
func output(t *testing.T, simulator vpi.Simulator, design vpi.Design) (y uint64) {
	t.Helper()
	_, err := tb.Run(t.Context(), design, tb.Config{Simulator: simulator}, func(s *tb.Sim) { y = s.Signal("y").Uint() })
	if err != nil {
		t.Fatal(err)
	}
	return y
}

// privateCache gives the test an empty cache, in a folder with an awkward name.
// It shares the compiled runtime with the usual one, and any further kinds of entry.
func privateCache(t *testing.T, shared ...string) (designs string) {
	t.Helper()
	usual, err := vpi.CacheDir()
	dir := filepath.Join(t.TempDir(), "mon cache é")
	err = errors.Join(err, os.MkdirAll(filepath.Join(dir, "v1"), 0o755))
	for _, kind := range append(shared, "runtime") {
		kept := filepath.Join(usual, "v1", kind)
		err = errors.Join(err, os.MkdirAll(kept, 0o755), os.Symlink(kept, filepath.Join(dir, "v1", kind)))
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("TOROID_CACHE", dir)
	return filepath.Join(dir, "v1", "designs")
}

// wrap puts a shell script before a program on PATH. The script finds the real program in $real.
func wrap(t *testing.T, name, script string) {
	t.Helper()
	tool, err := exec.LookPath(name)
	dir := t.TempDir()
	if err := errors.Join(err, os.WriteFile(filepath.Join(dir, name), fmt.Appendf(nil, "#!/bin/sh\nreal='%s'\n%s\n", tool, script), 0o755)); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+":"+os.Getenv("PATH"))
}

var compilers = map[vpi.Simulator]string{vpi.Verilator: "verilator", vpi.Icarus: "iverilog"}

// countBuilds wraps the simulator's compiler. The wrapper notes each build of sumDesign,
// but not the elaboration that comes before one, and then runs hook.
func countBuilds(t *testing.T, simulator vpi.Simulator, hook string) (builds func() int) {
	t.Helper()
	log := filepath.Join(t.TempDir(), "log")
	wrap(t, compilers[simulator], fmt.Sprintf(`case "$*" in *-only*) ;; *sum.sv*) echo >>'%s'; %s;; esac; exec "$real" "$@"`, log, hook))
	return func() int {
		text, _ := os.ReadFile(log)
		return len(text)
	}
}

const sum = "`include \"term.svh\"\n" +
	"module one #(parameter P = 0) (output [15:0] y); assign y = 1000 + 100 * P + 10 * `D + `TERM; endmodule\n" +
	"module two #(parameter P = 0) (output [15:0] y); assign y = 2000 + 100 * P + 10 * `D + `TERM; endmodule\n"

func sumDesign(dir string) vpi.Design {
	return vpi.Design{Top: "one", Dir: dir, Sources: []string{"sum.sv"}, IncludeDirs: []string{"inc"}, Defines: map[string]string{"D": "1"}}
}

var sumFiles = map[string]string{"sum.sv": sum, "inc/term.svh": "`define TERM 1\n"}

func TestWhatRebuilds(t *testing.T) {
	onEach(t, func(t *testing.T, simulator vpi.Simulator) {
		privateCache(t, "probes")
		builds, dir := countBuilds(t, simulator, ":"), t.TempDir()
		design := sumDesign(dir)
		for _, step := range []struct {
			change string
			do     func()
			y      uint64
			builds int
		}{
			{"the first build", func() { writeFiles(t, dir, sumFiles) }, 1011, 1},
			{"a touch", func() { _ = os.Chtimes(filepath.Join(dir, "sum.sv"), time.Now(), time.Now().Add(time.Hour)) }, 1011, 1},
			{"a plusarg", func() { design.Plusargs = []string{"x"} }, 1011, 1},
			{"a move", func() { dir = t.TempDir(); writeFiles(t, dir, sumFiles); design.Dir = dir }, 1011, 1},
			{"an included file", func() { writeFiles(t, dir, map[string]string{"inc/term.svh": "`define TERM 2\n"}) }, 1012, 2},
			{"a nearer included file", func() { writeFiles(t, dir, map[string]string{"term.svh": "`define TERM 3\n"}) }, 1013, 3},
			{"a define", func() { design.Defines["D"] = "4" }, 1043, 4},
			{"a parameter", func() { design.Parameters = map[string]any{"P": 5} }, 1543, 5},
			{"the top module", func() { design.Top = "two" }, 2543, 6},
		} {
			step.do()
			if y := output(t, simulator, design); y != step.y || builds() != step.builds {
				t.Fatalf("after %s: y = %d with %d builds, want %d with %d", step.change, y, builds(), step.y, step.builds)
			}
		}
	})
}

const (
	workerDir       = "VPI_TEST_DIR"
	workerSimulator = "VPI_TEST_SIMULATOR"
)

// worker returns this program, set to build and check sumDesign.
func worker(t *testing.T, simulator vpi.Simulator, dir string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^TestEightProcessesShareOneBuild$")
	cmd.Env = append(os.Environ(), workerDir+"="+dir, workerSimulator+"="+string(simulator))
	cmd.Stdout = &bytes.Buffer{}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return cmd
}

func TestEightProcessesShareOneBuild(t *testing.T) {
	if dir := os.Getenv(workerDir); dir != "" {
		if y := output(t, vpi.Simulator(os.Getenv(workerSimulator)), sumDesign(dir)); y != 1011 {
			t.Fatalf("y = %d", y)
		}
		return
	}
	onEach(t, func(t *testing.T, simulator vpi.Simulator) {
		privateCache(t, "probes")
		builds, dir := countBuilds(t, simulator, "sleep 1"), t.TempDir()
		writeFiles(t, dir, sumFiles)
		var workers []*exec.Cmd
		for range 8 {
			workers = append(workers, worker(t, simulator, dir))
		}
		for _, w := range workers {
			if err := w.Wait(); err != nil {
				t.Errorf("%v\n%s", err, w.Stdout)
			}
		}
		if builds() != 1 {
			t.Errorf("%d builds", builds())
		}
	})
}

func TestAKilledBuildIsNotTrusted(t *testing.T) {
	onEach(t, func(t *testing.T, simulator vpi.Simulator) {
		designs, dir := privateCache(t, "probes"), t.TempDir()
		writeFiles(t, dir, sumFiles)
		hook := fmt.Sprintf("if mkdir '%s/once' 2>/dev/null; then echo half >model.so; echo half >model.vvp; kill -9 $PPID; exit; fi", dir)
		builds := countBuilds(t, simulator, hook)
		victim := worker(t, simulator, dir)
		if _ = victim.Wait(); victim.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGKILL {
			t.Fatalf("the build was not killed: %v\n%s", victim.ProcessState, victim.Stdout)
		}
		y := output(t, simulator, sumDesign(dir))
		if left, _ := filepath.Glob(filepath.Join(designs, "*partial*")); y != 1011 || builds() != 2 || len(left) > 0 {
			t.Errorf("y = %d after %d builds, with %v left", y, builds(), left)
		}
	})
}

func TestADamagedBuildIsMadeAgain(t *testing.T) {
	onEach(t, func(t *testing.T, simulator vpi.Simulator) {
		designs, dir := privateCache(t, "probes"), t.TempDir()
		writeFiles(t, dir, sumFiles)
		builds := countBuilds(t, simulator, ":")
		for want := 1; want <= 2; want++ {
			w := worker(t, simulator, dir)
			if err := w.Wait(); err != nil || builds() != want {
				t.Fatalf("%v after %d builds, want %d\n%s", err, builds(), want, w.Stdout)
			}
			products, _ := filepath.Glob(filepath.Join(designs, "*-one-*", "model.*"))
			if len(products) != 1 || os.Truncate(products[0], 200) != nil {
				t.Fatalf("the cache has %q", products)
			}
		}
	})
}

func TestWavesNameTheHeaderThatIsMissing(t *testing.T) {
	privateCache(t, "probes")
	wrap(t, "g++", `case "$*" in *zlib.h*) exit 1;; esac; exec "$real" "$@"`)
	t.Setenv("CXX", "g++")
	dir := t.TempDir()
	writeFiles(t, dir, sumFiles)
	_, err := vpi.Build(t.Context(), vpi.Verilator, sumDesign(dir), vpi.BuildOptions{Waves: "fst"})
	if err == nil || !strings.Contains(err.Error(), "need zlib.h") || !strings.Contains(err.Error(), "apt-get install zlib1g-dev") {
		t.Errorf("got %v", err)
	}
}

// Without it a small design takes several times as long to build, and nothing else would show that.
func TestEveryUnitUsesThePrecompiledHeader(t *testing.T) {
	privateCache(t, "probes")
	dir := t.TempDir()
	writeFiles(t, dir, sumFiles)
	wrap(t, "g++", fmt.Sprintf(`case "$*" in *unit-*.cpp*) "$real" -H "$@" 2>&1 | grep '[.]gch$' >>'%s/log';; *) exec "$real" "$@";; esac`, dir))
	t.Setenv("CXX", "g++")
	for _, options := range []vpi.BuildOptions{{Waves: "vcd"}, {Cover: vpi.CoverOptions{Toggles: true}}} {
		if _, err := vpi.Build(t.Context(), vpi.Verilator, sumDesign(dir), options); err != nil {
			t.Fatal(err)
		}
	}
	if log, _ := os.ReadFile(filepath.Join(dir, "log")); strings.Count(string(log), "! native/") < 2 || strings.Contains(string(log), "x native/") {
		t.Errorf("the compiler says:\n%s", log)
	}
}

func TestAwkwardSourcesBuild(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "mes fichiers é")
	writeFiles(t, dir, map[string]string{
		"liste é.f": "\ufeff// Sources\r\n+incdir+\"en têtes\"\r\n+define+D=1+HEADER=\"term.svh\"\r\n-y lib\r\nle haut.sv\r\nold.v",
		"le haut.sv": "\ufeff// caf\xe9\r\n`include `HEADER\r\nmodule top(output [15:0] y);\r\n  wire [3:0] narrow = 8'd17; // Draws a warning.\r\n" +
			"  old u_old(implicit, y);\r\n  assign implicit = narrow[0];\r\nendmodule",
		"en têtes/term.svh": "\xff\xfe" + strings.Join(strings.Split("`define TERM 5\r\n", ""), "\x00") + "\x00",
		"old.v":             "module old(input type, output [15:0] y); wire [15:0] bit; leaf u(bit); assign y = bit + type + 10 * `D; endmodule\n",
		"lib/leaf.v":        "module leaf(output [15:0] y); assign y = 100 * `TERM; endmodule\n",
	})
	onEach(t, func(t *testing.T, simulator vpi.Simulator) {
		if y := output(t, simulator, vpi.Design{Top: "top", Dir: dir, Sources: []string{"liste é.f"}}); y != 511 {
			t.Errorf("y = %d", y)
		}
	})
}

func TestAnOverlayReplacesAFile(t *testing.T) {
	dir := t.TempDir()
	writeFiles(t, dir, sumFiles)
	design := sumDesign(dir)
	files, err := design.Files()
	if err != nil || len(files) != 2 || files[0] != (vpi.File{Path: filepath.Join(dir, "inc/term.svh"), Text: "`define TERM 1\n"}) {
		t.Fatalf("got %q, %v", files, err)
	}
	design.Overlay = map[string]string{files[0].Path: "`define TERM 7"}
	if y := output(t, vpi.Icarus, design); y != 1017 {
		t.Errorf("y = %d", y)
	}
}

func TestExtraFlagsReachTheSimulator(t *testing.T) {
	design := vpi.Design{
		Top: "top", Sources: []string{"top.sv"}, VerilatorFlags: []string{"-DY=1", "--flatten"}, IcarusFlags: []string{"-DY=2"},
		FS: fstest.MapFS{"top.sv": {Data: []byte("module top(output [1:0] y); assign y = `Y; endmodule")}},
	}
	if v, i := output(t, vpi.Verilator, design), output(t, vpi.Icarus, design); v != 1 || i != 2 {
		t.Errorf("y = %d on Verilator and %d on Icarus", v, i)
	}
}

func TestPorts(t *testing.T) {
	const text = `module top(input [7:0] a, A, output real r, inout b, input [3:0] list [2], output \q"uo\te , input register);
		assign r = a + A; assign \q"uo\te = list[0][0] ^ list[1][0] ^ b ^ register; endmodule`
	design := vpi.Design{Top: "top", Sources: []string{"top.sv"}, FS: fstest.MapFS{"top.sv": {Data: []byte(text)}}}
	onEach(t, func(t *testing.T, simulator vpi.Simulator) {
		model, err := vpi.Build(t.Context(), simulator, design, vpi.BuildOptions{})
		if err != nil {
			t.Fatal(err)
		}
		const want = `[{A input 8 false 0} {a input 8 false 0} {b inout 1 false 0} {list input 4 false 2} ` +
			`{q"uo\te output 1 false 0} {r output 64 true 0} {register input 1 false 0}]`
		if ports, err := model.Ports(t.Context()); err != nil || fmt.Sprint(ports) != want {
			t.Errorf("got %v, %v", ports, err)
		}
	})
}

func TestPortsOfEveryPackedType(t *testing.T) {
	const text = `package p;
		typedef enum logic [2:0] {A, B} e_t;
		typedef struct packed { e_t e; logic [1:0][3:0] pair; } s_t;
		typedef union packed { s_t s; logic [10:0] raw; } u_t;
		typedef logic [4:0] word_t;
		endpackage
		module top #(parameter type T = p::s_t) (input p::e_t a, input p::e_t [1:0] b, input p::s_t [2:0] c, input p::s_t d[2], input p::u_t e,
			input T f, input p::word_t [1:0] g[2][3], input byte h, input integer i[1], input logic j[4], input string k); endmodule`
	model, err := vpi.Build(t.Context(), vpi.Verilator, vpi.Design{Top: "top", Sources: []string{"top.sv"}, FS: fstest.MapFS{"top.sv": {Data: []byte(text)}}}, vpi.BuildOptions{})
	if err != nil {
		t.Fatal(err)
	}
	ports, err := model.Ports(t.Context())
	var got []string
	for _, p := range ports {
		got = append(got, fmt.Sprintf("%s:%dx%d", p.Name, p.Len, p.Width))
	}
	if want := "a:0x3 b:0x6 c:0x33 d:2x11 e:0x11 f:0x11 g:6x10 h:0x8 i:1x32 j:4x1"; err != nil || strings.Join(got, " ") != want {
		t.Errorf("got %q and %v, want %s", got, err, want)
	}
}

func TestRefusedDesigns(t *testing.T) {
	files := fstest.MapFS{
		"good.sv":    {Data: []byte("module top #(parameter P = 1) (output y);\nlocalparam L = 1;\nassign y = P + L;\nendmodule")},
		"bad é.sv":   {Data: []byte("module top(output y);\n\nassign y = ;\nendmodule")},
		"include.sv": {Data: []byte("module top(output y);\nendmodule\n`include \"absent.svh\"\n")},
		"nested.sv":  {Data: []byte("`include \"bad é.sv\"\n")},
	}
	for want, change := range map[string]func(*vpi.Design){
		"rtl/bad é.sv:3":          func(d *vpi.Design) { d.Sources = []string{"bad é.sv"} },
		"bad é.sv:3":              func(d *vpi.Design) { d.Sources = []string{"nested.sv"} },
		"absent.svh":              func(d *vpi.Design) { d.Sources = []string{"include.sv"} },
		"tpo":                     func(d *vpi.Design) { d.Top = "tpo" },
		"Misspelt":                func(d *vpi.Design) { d.Parameters = map[string]any{"Misspelt": 1} },
		"L":                       func(d *vpi.Design) { d.Parameters = map[string]any{"L": 2} },
		`no file "absent.sv"`:     func(d *vpi.Design) { d.Sources = []string{"absent.sv"} },
		"no source files":         func(d *vpi.Design) { d.Sources = nil },
		"not a module name":       func(d *vpi.Design) { d.Top = "--help" },
		"is not an integer":       func(d *vpi.Design) { d.Parameters = map[string]any{"P": []int{1}} },
		"no quote":                func(d *vpi.Design) { d.Parameters = map[string]any{"P": `a"b`} },
		"must be one line":        func(d *vpi.Design) { d.Defines = map[string]string{"A": "1\nmodule"} },
		`write it like "1ns/1ps"`: func(d *vpi.Design) { d.Timescale = "1ns" },
		`"module.signal"`:         func(d *vpi.Design) { d.Forceable = []string{"a.b.c"} },
		"could not follow":        func(d *vpi.Design) { d.VerilatorFlags = []string{"-Iinclude"} },
	} {
		t.Run(want, func(t *testing.T) {
			onEach(t, func(t *testing.T, simulator vpi.Simulator) {
				design := vpi.Design{Top: "top", Sources: []string{"good.sv"}, FS: files, Dir: "rtl"}
				change(&design)
				_, err := vpi.Build(t.Context(), simulator, design, vpi.BuildOptions{})
				if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "staged/") {
					t.Errorf("got %v", err)
				}
			})
		})
	}
}
