package coverage

import (
	"fmt"
	"maps"
	"strings"
	"testing"
)

type failure string

func newGroup(name string) *Group {
	return NewGroup(name, func(format string, args ...any) { panic(failure(fmt.Sprintf(format, args...))) })
}

func failureOf(f func()) (message string) {
	defer func() {
		if value := recover(); value != nil {
			message = string(value.(failure))
		}
	}()
	f()
	return ""
}

func wantHits(t *testing.T, g *Group, want map[string]uint64) {
	t.Helper()
	got := map[string]uint64{}
	for _, b := range g.data().Bins {
		got[strings.TrimPrefix(b.Name, "g/")] = b.Hits
	}
	if !maps.Equal(got, want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestASampleCountsInEveryBinThatHoldsItUnlessOneIsIgnored(t *testing.T) {
	g := newGroup("g")
	p := g.Point("p", Value("odd", 1, 3, 5), Range("low", 0, 3), Range("top", 1<<63, 1<<64-1), Value("five", 5).Ignored())
	for _, v := range []uint64{0, 3, 4, 5, 1<<64 - 1} {
		p.Sample(v)
	}
	wantHits(t, g, map[string]uint64{"p/odd": 1, "p/low": 2, "p/top": 1})
}

func TestTransitionsOverlapAndNeedConsecutiveSamples(t *testing.T) {
	g := newGroup("g")
	p := g.Point("p", Transition("00", 0, 0), Transition("101", 1, 0, 1), Transition("12", 1, 2), Transition("01", 0, 1))
	for _, v := range []uint64{0, 1, 0, 1, 0, 1, 9, 2} {
		p.Sample(v)
	}
	wantHits(t, g, map[string]uint64{"p/00": 0, "p/101": 2, "p/12": 0, "p/01": 3})
}

func TestACrossCountsCombinations(t *testing.T) {
	g := newGroup("g")
	a := g.Point("a", Value("x", 0), Range("y", 0, 1), Value("z", 2).Ignored())
	c := g.Cross("c", a, g.Point("b", Enum("p", "q", "r")...)).Ignore("*", "r").Illegal("x", "r")
	c.Sample(0, 1)
	c.Sample(1, 0)
	c.Sample(2, 0)
	c.Sample(1, 2)
	wantHits(t, g, map[string]uint64{
		"a/x": 1, "a/y": 3, "b/p": 2, "b/q": 1, "b/r": 1, "c/x,p": 0, "c/x,q": 1, "c/y,p": 1, "c/y,q": 1,
	})
	if got := failureOf(func() { c.Sample(0, 2) }); got != "a sample hit the illegal bin g/c/x,r" {
		t.Errorf("got %q", got)
	}
}

func TestMistakesAndIllegalSamplesFail(t *testing.T) {
	one := Value("one", 1)
	pair := func(g *Group) *Cross { return g.Cross("c", g.Point("a", one), g.Point("b", one)) }
	many := func(g *Group, name string) *Point {
		var bins []Bin
		for i := range uint64(257) {
			bins = append(bins, Value(fmt.Sprint(i), i))
		}
		return g.Point(name, bins...)
	}
	for want, mistake := range map[string]func(*Group){
		"is not a name":       func(g *Group) { g.Point("a/b", one) },
		"has no bins":         func(g *Group) { g.Point("p") },
		"holds no value":      func(g *Group) { g.Point("p", Value("v")) },
		"from 2 to 1":         func(g *Group) { g.Point("p", Range("r", 2, 1)) },
		"at least two values": func(g *Group) { g.Point("p", Transition("t")) },
		"goal of 0 hits":      func(g *Group) { g.Point("p", one.AtLeast(0)) },
		"two bins are called": func(g *Group) { g.Point("p", one, one) },
		"this name twice":     func(g *Group) { g.Point("c", one); pair(g) },
		"goal of 101%":        func(g *Group) { g.Goal(101) },
		"at least two points": func(g *Group) { g.Cross("c", g.Point("p", one)) },
		"of its own group":    func(g *Group) { g.Cross("c", g.Point("p", one), newGroup("h").Point("p", one)) },
		"limit of 65536":      func(g *Group) { g.Cross("c", many(g, "a"), many(g, "b")) },
		"no combination":      func(g *Group) { pair(g).Ignore("one", "two") },
		"1 values":            func(g *Group) { pair(g).Sample(1) },
		"illegal bin g/p/bad": func(g *Group) { g.Point("p", one.Ignored(), Range("bad", 0, 9).Illegal()).Sample(1) },
		"illegal bin g/p/10": func(g *Group) {
			p := g.Point("p", Transition("10", 1, 0).Illegal())
			p.Sample(1)
			p.Sample(0)
		},
	} {
		if got := failureOf(func() { mistake(newGroup("g")) }); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q in it", got, want)
		}
	}
}

func sampler() func(uint64) {
	g := newGroup("g")
	bins := []Bin{Value("0", 0), Range("low", 1, 7), Range("high", 8, 14), Value("15", 15), Transition("wrap", 15, 0)}
	c := g.Cross("c", g.Point("a", bins...), g.Point("b", bins...))
	return func(i uint64) { c.Sample(i%16, i/16%16) }
}

func TestSamplingDoesNotAllocate(t *testing.T) {
	sample := sampler()
	if n := testing.AllocsPerRun(1, func() {
		for i := range uint64(1000) {
			sample(i)
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkSampleOfACross(b *testing.B) {
	sample := sampler()
	for i := uint64(0); b.Loop(); i++ {
		sample(i)
	}
}
