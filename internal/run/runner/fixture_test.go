package runner_test

import (
	"os"
	"syscall"
	"testing"
	"testing/fstest"

	. "github.com/onsi/ginkgo/v2"
	. "github.com/onsi/gomega"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/tb/spec"
	"github.com/toroid-hdl/toroid/vpi"
)

// The test binary doubles as a worker, with the suite that its arguments name.
func TestMain(m *testing.M) {
	if len(os.Args) != 3 || os.Args[1] != "fixture" {
		os.Exit(m.Run())
	}
	RegisterFailHandler(Fail)
	fixtures[os.Args[2]]()
	if !RunSpecs(&testing.T{}, "fixture (of a test)") {
		os.Exit(1)
	}
}

var wire = tb.Design{Top: "link", Sources: []string{"link.sv"}, FS: fstest.MapFS{
	"link.sv": {Data: []byte("module link(input [7:0] a, output [7:0] b); assign b = a; endmodule")},
}}

// rtlAtStart is read as the package is initialised. The other fixtures must not ask for it.
var rtlAtStart = func() string {
	if os.Args[len(os.Args)-1] != "names its RTL" {
		return ""
	}
	return spec.RTL("the usual folder")
}()

func passes(s *tb.Sim) {
	s.Signal("a").Set(5)
	s.Wait(tb.After(3 * tb.NS))
	Expect(s.Signal("b").Uint()).To(BeEquivalentTo(5))
	s.Metric("random", float64(s.Rand("metric").Uint32()))
}

// around is a suite of three specs in one batch, with body as the second.
func around(body func(*tb.Sim), decorators ...any) func() {
	return func() {
		Describe("x", func() {
			spec.It("1", wire, passes)
			spec.It("2", wire, body, decorators...)
			spec.It("3", wire, passes)
		})
	}
}

// with is the suite of three passing specs, and more.
func with(more func()) func() {
	return func() {
		around(passes)()
		more()
	}
}

func after(action func()) func(*tb.Sim) {
	return func(s *tb.Sim) {
		passes(s)
		action()
	}
}

var fixtures = map[string]func(){
	"passes":        around(passes),
	"fails":         around(func(s *tb.Sim) { s.Log().Info("a clue"); s.Failf("wrong") }),
	"Fail":          around(after(func() { Fail("by Ginkgo") })),
	"Skip":          around(after(func() { Skip("not today") })),
	"AbortSuite":    around(after(func() { AbortSuite("enough") })),
	"exits":         around(after(func() { os.Exit(0) })),
	"is killed":     around(after(func() { _ = syscall.Kill(os.Getpid(), syscall.SIGKILL); select {} })),
	"pending":       around(passes, Pending),
	"focused":       around(passes, Focus),
	"no trials":     around(passes, spec.Trials(0)),
	"nowhere":       around(passes, spec.On()),
	"time limit":    around(passes, spec.TimeLimit(tb.NS)),
	"twice":         with(func() { spec.It("x 2", wire, passes, spec.Tier(spec.Nightly)) }),
	"plain twice":   with(func() { It("y", func() {}); It("y", func() {}) }),
	"plain fails":   with(func() { It("y", func() { Expect(1).To(Equal(2)) }) }),
	"AfterEach":     with(func() { AfterEach(func() { Expect(CurrentSpecReport().LeafNodeText).NotTo(HavePrefix("2")) }) }),
	"BeforeSuite":   with(func() { BeforeSuite(func() { Fail("no set-up") }) }),
	"AfterSuite":    with(func() { AfterSuite(func() { Fail("no clean-up") }) }),
	"skips suite":   with(func() { BeforeSuite(func() { Skip("not today") }) }),
	"exits early":   with(func() { BeforeSuite(func() { os.Exit(0) }) }),
	"exits late":    with(func() { AfterSuite(func() { os.Exit(3) }) }),
	"exits at once": func() { os.Exit(0) },
	"only plain":    func() { It("y", func() {}) },
	"ordered": func() {
		Describe("steps", Ordered, func() {
			count := 0
			for i, name := range []string{"c", "b", "a"} {
				spec.It(name, wire, after(func() { Expect(count).To(Equal(i)); count++ }))
			}
		})
	},
	"builds": func() {
		for _, name := range []string{"a", "b", "c", "d", "e"} {
			design := wire
			design.Defines = map[string]string{"BUILD": name}
			spec.It(name+" 1", design, passes)
			spec.It(name+" 2", design, passes)
		}
	},
	"hangs": func() {
		other := wire
		other.Defines = map[string]string{"OTHER": "1"}
		spec.It("a fails", wire, func(s *tb.Sim) { s.Failf("wrong") })
		spec.It("b never ends", other, func(s *tb.Sim) {
			for s.SetTimeLimit(1 << 62); ; {
				s.Wait(tb.After(tb.NS))
			}
		})
	},
	"all fail": func() {
		for _, name := range []string{"1", "2", "3", "4"} {
			spec.It(name, wire, func(s *tb.Sim) { s.Failf("wrong") })
		}
	},
	"nested": func() {
		outer := tb.Design{Top: "outer", Sources: []string{"link.sv", "outer.sv"}, FS: fstest.MapFS{
			"link.sv":  wire.FS.(fstest.MapFS)["link.sv"],
			"outer.sv": {Data: []byte("module outer(input [7:0] a, output [7:0] b); link i(a, b); endmodule")},
		}}
		leaf := outer // with the same list of files
		leaf.Top = "link"
		spec.It("a container", outer, passes)
		spec.It("its leaf", leaf, passes)
	},
	"names its RTL": func() { spec.It("in "+rtlAtStart, wire, passes) },
	"varies":        with(func() { spec.It("with seed "+os.Getenv("TOROID_SEED"), wire, passes) }),
	"selection": func() {
		Describe("a", spec.Unit("u, (1)"), spec.Params("toy"), spec.Lanes(2), func() {
			spec.It("smoke", wire, passes)
			spec.It("merge", wire, passes, spec.Tier(spec.Merge))
			Context("slow", spec.Tier(spec.Nightly), func() {
				spec.It("nightly", wire, passes)
				spec.It("smoke", wire, passes, spec.Tier(spec.Smoke), spec.On(vpi.Icarus))
				It("plain", func() {})
			})
		})
		spec.It("b", wire, passes, spec.On(vpi.Verilator))
	},
}
