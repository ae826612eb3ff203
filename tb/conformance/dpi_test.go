package conformance

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

var withDPI = tb.Design{Top: "dpi", Dir: "testdata/dpi", Sources: []string{"dpi.sv", "plain.c", "classy.cpp"}, IncludeDirs: []string{"include"}, QuickBuild: true}

// call has the design dpi make one of its calls, and returns y.
func (b *bench) call(which, a uint64) uint64 {
	for level := range uint64(2) {
		b.Signal("call").Set(which)
		b.Signal("a").Set(a)
		b.Signal("clk").Set(level)
		b.pause()
		b.Wait(tb.After(tb.NS))
	}
	return b.Signal("y").Uint()
}

// wantDPI requires body to pass with the given trace, and the design to print each of the lines.
func wantDPI(t *testing.T, design tb.Design, trace string, printed []string, body func(*bench)) {
	t.Helper()
	var b bench
	var log strings.Builder
	if _, err := tb.Run(t.Context(), design, tb.Config{Log: &log}, func(s *tb.Sim) { b.Sim = s; body(&b) }); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(b.trace, lines(trace)) {
		t.Errorf("the trace is\n%s\nwant\n%s", strings.Join(b.trace, "\n"), trace)
	}
	for _, line := range printed {
		if !strings.Contains(log.String(), fmt.Sprintf("msg=%q from=design", line)) {
			t.Errorf("want %q in the log:\n%s", line, &log)
		}
	}
}

func TestImportsComeFromCAndCPlusPlusAndStartAfresh(t *testing.T) {
	for range 2 {
		wantDPI(t, withDPI, "8 ns: counted 1 and 2\n16 ns: called back 108, root 5, scaled 375", []string{"call 1", "call 2"}, func(b *bench) {
			b.note("counted %d and %d", b.call(1, 0), b.call(1, 0))
			b.note("called back %d, root %d, scaled %d", b.call(2, 7), b.call(3, 125), b.Signal("scaled").Uint())
		})
	}
}

func TestAnEditOfAHeaderOfCBuildsAgain(t *testing.T) {
	header, err := filepath.Abs("testdata/dpi/include/factor.h")
	if err != nil {
		t.Fatal(err)
	}
	edited := withDPI
	edited.Overlay = map[string]string{header: "#define FACTOR 5"}
	wantDPI(t, edited, "4 ns: 35", nil, func(b *bench) { b.call(0, 7); b.note("%d", b.Signal("scaled").Uint()) })
	if files, err := edited.Files(); err != nil || !slices.Contains(files, vpi.File{Path: header, Text: "#define FACTOR 5\n"}) {
		t.Errorf("the design's files lack the header: %v, %v", files, err)
	}
}

func TestGoFunctionsServeImportsOfEachType(t *testing.T) {
	type element uint64
	design := withDPI
	design.Plusargs = []string{"first"}
	wantDPI(t, design, `
		4 ns: product 0x70000
		6 ns: [fedcba9876543210 800000001] [0 0] 7e true false a5c [5 1]
		10 ns: in "" 1.5 -2 254 -300
		14 ns: [-3 4 100000] [0 0 0] [1 2050 4094] ok
		20 ns: narrow 0xfe
		22 ns: a task with the handle 0`,
		[]string{"first 1", "last 2", "f000000000000000800000001 7f 1 00000000000000006", "result out 3 -301", "9 16 10000000000 002 803 fff"},
		func(b *bench) {
			calls := 0
			b.Import("go_first", func() int { calls++; return calls })
			b.Import("product", func(x, y element) element { return x * y })
			b.Import("bits", func(wide, turned []uint64, low *uint8, flag bool, other *bool, pair uint16, long []uint64) {
				b.note("%x %x %x %t %t %x %x", wide, turned, *low, flag, *other, pair, long)
				turned[0], turned[1], long[0], long[1], *other = wide[1], 0xf00000000, 6, 0, true
				*low++
			})
			b.Import("words", func(s string, o *string, r *float64, signed, unsigned int, h *int16) string {
				b.note("%s %q %g %d %d %d", s, *o, *r, signed, unsigned, *h)
				*o, *r, *h = "out", 2**r, *h-1
				return "result"
			})
			b.Import("arrays", func(open []int, squares []int64, fixed []uint16, text []byte) {
				b.note("%d %d %d %s", open, squares, fixed, text)
				for i, x := range open {
					squares[i] = int64(x * x)
					fixed[i]++
				}
			})
			b.Import("narrow", func(x int32) int8 { return int8(-x) })
			b.Import("step_task", func(handle uintptr) { b.note("a task with the handle %d", handle) })
			b.note("product %#x", b.call(5, 7))
			b.call(6, 0)
			b.call(7, 0)
			b.call(8, 0)
			b.note("narrow %#x", b.call(9, 2))
			b.call(10, 0)
		})
}

func TestMistakesWithImportsFailTheTest(t *testing.T) {
	narrow := func(f func(b *bench) int) func(*bench) {
		return func(b *bench) {
			b.Import("narrow", func(int) int { return f(b) })
			b.call(9, 0)
		}
	}
	importing := func(name string, f any) func(*bench) { return func(b *bench) { b.Import(name, f) } }
	const misused = "the Go function for the DPI import narrow uses a signal, a task or a wait"
	for _, m := range []mistake{
		{"the design called the DPI import narrow, which nothing defines", func(b *bench) { b.call(9, 0) }},
		{"gave 256 for its result, which has 8 bits", narrow(func(*bench) int { return 256 })},
		{"gave -1 for its result, which has 8 bits and is unsigned", narrow(func(*bench) int { return -1 })},
		{"gave 32768 for h, which has 16 bits and is signed", func(b *bench) {
			b.Import("words", func(_ string, _ *string, _ *float64, _, _ int, h *int) string { *h = 1 << 15; return "" })
			b.call(7, 0)
		}},
		{"unlucky, at 2 ns", narrow(func(b *bench) int { b.Failf("unlucky"); return 0 })},
		{`"DPI import narrow" panicked: boom`, narrow(func(*bench) int { panic("boom") })},
		{misused, narrow(func(b *bench) int { return int(b.Signal("a").Uint()) })},
		{misused, narrow(func(b *bench) int { b.Signal("a").Set(1); return 0 })},
		{misused, narrow(func(b *bench) int { b.pause(); return 0 })},
		{"called runtime.Goexit", narrow(func(*bench) int { runtime.Goexit(); return 0 })},
		{`no DPI import called "first" in C; it has arrays, bits, call_back,`, importing("first", func() int { return 0 })},
		{"needs a function such as func(int64) uint64, and got 3", importing("narrow", 3)},
		{"argument 1, x, is 32 bits", importing("narrow", func(int16) int { return 0 })},
		{"the number of arguments must be 1", importing("narrow", func() int { return 0 })},
		{"it must return one value that holds 8 bits", importing("narrow", func(int) {})},
		{"it must return nothing", importing("step_task", func(uint64) int { return 0 })},
		{"argument 2, o, is an output of a string", importing("words", func(string, string, *float64, int, int, *int) string { return "" })},
		{"only C can take the type of its argument cells", importing("grid", func([]int) {})},
		{"a file in the design's sources defines it", importing("scale", func(int) int { return 0 })},
		{"the C library has that name", importing("cbrt", func(float64) float64 { return 0 })},
		{"the design's C code called exit(0)", func(b *bench) { b.call(4, 0) }},
		{"the design's C code called abort()", func(b *bench) { b.call(4, 1) }},
		{"failed at testdata/dpi/plain.c:18: how < 2", func(b *bench) { b.call(4, 2) }},
	} {
		t.Run(m.want, func(t *testing.T) {
			if !strings.Contains(m.want, "Goexit") {
				_ = failure(t, withDPI, tb.Config{}, m.body, m.want)
				return
			}
			done, returned := make(chan struct{}), false
			go func() {
				defer close(done)
				_, _ = tb.Run(t.Context(), withDPI, tb.Config{}, func(s *tb.Sim) { m.body(&bench{Sim: s}) })
				returned = true
			}()
			if <-done; returned {
				t.Error("Run returned to a goroutine that was to exit")
			}
		})
	}
}

func TestIcarusRefusesDPI(t *testing.T) {
	_, err := vpi.Build(t.Context(), vpi.Icarus, withDPI, vpi.BuildOptions{})
	if _, refused := errors.AsType[*vpi.BuildError](err); !refused || !strings.Contains(err.Error(), "Icarus has no DPI") {
		t.Errorf("got %v", err)
	}
	_ = failure(t, fixture("timing"), tb.Config{Simulator: vpi.Icarus}, func(b *bench) { b.Import("f", func() {}) }, "only Verilator has DPI")
}

func TestCThatCannotServeIsRefusedWithItsCause(t *testing.T) {
	tiers.Nightly(t, "it builds a design for each mistake")
	for _, c := range []struct{ file, text, flags, want string }{
		{"f.cpp", "int f(int x) { return x; }", "", `the DPI import f is defined as a function of C++: declare it extern "C"`},
		{"f.c", "\nint f(int x) { return y; }", "", "f.c:2:"},
		{"f.c", "int g(void); int f(int x) { return g(); }", "", "undefined reference to `g'"},
		{"f.c", "\n#include NAME", "", "f.c:2: a macro names the header"},
		{"f.c", "", "-DX -Iinclude", "-CFLAGS -Iinclude may name a file"},
		{"f.c", `extern "C" int f(int x) { return x + STEP; }`, "-DSTEP=4", ""},
	} {
		design := tb.Design{Top: "m", Dir: t.TempDir(), Sources: []string{"m.sv", c.file}, VerilatorFlags: []string{"-CFLAGS", "-O1 " + c.flags}}
		const module = `module m(input int a, output int y); import "DPI-C" function int f(input int x); assign y = f(a); endmodule`
		if err := errors.Join(os.WriteFile(design.Dir+"/m.sv", []byte(module), 0o644), os.WriteFile(design.Dir+"/"+c.file, []byte(c.text), 0o644)); err != nil {
			t.Fatal(err)
		}
		if c.want == "" {
			wantDPI(t, design, "1 ns: sum y=7", nil, func(b *bench) { b.Signal("a").Set(3); b.pause(); b.show("sum", "y") })
		} else if _, err := vpi.Build(t.Context(), vpi.Verilator, design, vpi.BuildOptions{}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: want %q, got %v", c.text, c.want, err)
		}
	}
}
