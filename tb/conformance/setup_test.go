package conformance

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/toroid-hdl/toroid/tb"
	"github.com/toroid-hdl/toroid/vpi"
)

func fixture(top string) tb.Design {
	return tb.Design{Top: top, Sources: []string{"testdata/" + top + ".sv"}}
}

func onEach(t *testing.T, test func(t *testing.T, config tb.Config)) {
	t.Helper()
	for _, simulator := range vpi.Simulators() {
		t.Run(string(simulator), func(t *testing.T) { test(t, tb.Config{Simulator: simulator, Seed: 1}) })
	}
}

// bench is a simulation that keeps a trace.
type bench struct {
	*tb.Sim
	trace []string
}

// note adds a line to the trace, with the time.
func (b *bench) note(format string, args ...any) {
	b.trace = append(b.trace, fmt.Sprintf("%v: %s", b.Now(), fmt.Sprintf(format, args...)))
}

// show notes a label and the values of some signals.
func (b *bench) show(label string, names ...string) {
	for _, name := range names {
		label += fmt.Sprintf(" %s=%d", name, b.Signal(name).Uint())
	}
	b.note("%s", label)
}

// start takes the design timing through an asynchronous reset. It returns at
// 1 ns, with clk due to rise at 5, 15, 25... ns.
func (b *bench) start() (clk *tb.Signal, clock *tb.Clock) {
	clk = b.Signal("clk")
	clock = b.StartClock(clk, 10*tb.NS)
	b.Signal("d").Set(0)
	b.Signal("rst_n").Set(0)
	b.Wait(tb.After(tb.NS))
	b.Signal("rst_n").Set(1)
	return clk, clock
}

func lines(text string) []string {
	var all []string
	for line := range strings.Lines(strings.TrimSpace(text)) {
		all = append(all, strings.TrimSpace(line))
	}
	return all
}

// wantTrace requires body to pass, and to leave the same given trace, on every simulator.
func wantTrace(t *testing.T, design tb.Design, want string, body func(*bench)) {
	t.Helper()
	onEach(t, func(t *testing.T, config tb.Config) {
		var b bench
		if _, err := tb.Run(t.Context(), design, config, func(s *tb.Sim) { b.Sim = s; body(&b) }); err != nil {
			t.Fatalf("%v\nafter %q", err, b.trace)
		}
		if diff := cmp.Diff(lines(want), b.trace); diff != "" {
			t.Errorf("the trace differs (-want +got):\n%s", diff)
		}
	})
}

// failure requires body to fail, with each of the parts in its message.
func failure(t *testing.T, design tb.Design, config tb.Config, body func(*bench), parts ...string) *tb.Failure {
	t.Helper()
	_, err := tb.Run(t.Context(), design, config, func(s *tb.Sim) { body(&bench{Sim: s}) })
	f, ok := errors.AsType[*tb.Failure](err)
	if !ok {
		t.Fatalf("want a failure, got %v", err)
	}
	for _, part := range parts {
		if !strings.Contains(f.Error(), part) {
			t.Errorf("want %q in:\n%v", part, f)
		}
	}
	return f
}

// mistake is a way to fail, and what its message must hold on every simulator.
type mistake struct {
	want string
	body func(*bench)
}

func wantFailures(t *testing.T, design tb.Design, mistakes ...mistake) {
	t.Helper()
	onEach(t, func(t *testing.T, config tb.Config) {
		for _, m := range mistakes {
			t.Run(m.want, func(t *testing.T) { _ = failure(t, design, config, m.body, m.want) })
		}
	})
}
