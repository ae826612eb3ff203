package mutation

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/protocol/wire"
	"github.com/toroid-hdl/toroid/vpi"
)

func use(unit string, files ...vpi.File) wire.Use {
	return wire.Use{Spec: results.Spec{Unit: unit}, Files: files}
}

func sourcesOf(path, text string) []*source {
	sources, _ := findSources([]wire.Use{use("unit", vpi.File{Path: path, Text: text})})
	return sources
}

const oneEntry = `format = 1
[[equivalent]]
file = "rtl/a.sv"
from = "assign y = a + b;"
to = "assign y = a - b;"
reason = "b is 0, naïvely"
`

func TestAnEntryOutlivesUnrelatedEditsAndNoOthers(t *testing.T) {
	for text, want := range map[string]string{
		"assign y = a + b;":                            "line 1",
		"\nassign z = a + b;\n  assign y=a+b; // note": "line 3",
		"assign y = a + c;":                            "no such mutant",
		"assign y = a + b;\nassign y = a + b;":         "give it an occurrence",
	} {
		l, err := parseList("list", []byte(oneEntry))
		if err != nil {
			t.Fatal(err)
		}
		sources := sourcesOf("/moved/rtl/a.sv", text)
		stale, err := l.attach(sources)
		got := fmt.Sprint(stale, err)
		for _, m := range sources[0].mutants {
			if m.listed != nil {
				got += fmt.Sprint(" line ", m.Line)
			}
		}
		if !strings.Contains(got, want) {
			t.Errorf("%q: want %q, got %q", text, want, got)
		}
	}
	l, _ := parseList("list", []byte(oneEntry))
	if stale, _ := l.attach(sourcesOf("/other_rtl/a.sv", "assign y = a + b;")); len(stale) != 1 {
		t.Error("an entry fits a file of another folder")
	}
}

func TestListsAreReadHoweverTheyAreSaved(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(oneEntry)
	for _, text := range []string{utf16, "\ufeff" + oneEntry, strings.ReplaceAll(oneEntry, " ", "\u00a0"),
		strings.ReplaceAll(oneEntry, "\n", "\r\n"), strings.ReplaceAll(oneEntry, "rtl/", `.\\rtl\\`)} {
		l, err := parseList("list", []byte(text))
		if err != nil || *l.Equivalent[0] != (entry{"rtl/a.sv", "assign y = a + b;", "assign y = a - b;", 0, "b is 0, naïvely"}) {
			t.Errorf("%q: got %v, %v", text, l, err)
		}
	}
}

func TestBadListsNameTheCause(t *testing.T) {
	for _, c := range [][3]string{
		{"format = 1", "format = 2", "has format 2"}, {"b is 0, naïvely", " ", "entry 1 has no reason"},
		{"reason", "why", `unknown key "equivalent.why"`}, {"ï", "\xef", "UTF-8"}, {`a.sv"`, "a.sv", "line 3"},
	} {
		if _, err := parseList("list", []byte(strings.Replace(oneEntry, c[0], c[1], 1))); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %q: want an error with %q, got %v", c[1], c[2], err)
		}
	}
}

func TestASampleIsSeededAndReachesEveryUnit(t *testing.T) {
	leaf := vpi.File{Path: "leaf.sv", Text: "assign y = a + b; endmodule"}
	top := vpi.File{Path: "top.sv", Text: strings.Repeat("assign y = a + b;\n", 200)}
	sources, units := findSources([]wire.Use{use("top", leaf, top), use("leaf", leaf)})
	draw := func(o Options, seed uint64) (drawn []string) {
		o.Runner.Settings.Seed = seed
		chosen, _, err := choose(sources, units, &o)
		if err != nil {
			t.Fatal(err)
		}
		for _, m := range chosen {
			drawn = append(drawn, fmt.Sprint(m.Unit, " ", m.File, ":", m.Line))
		}
		return drawn
	}
	five := Options{Sample: 5}
	if got := draw(five, 1); len(got) != 5 || got[0] != "leaf leaf.sv:1" || !slices.Equal(got, draw(five, 1)) || slices.Equal(got, draw(five, 2)) {
		t.Errorf("seed 1 gives %q, and seed 2 gives %q", got, draw(five, 2))
	}
	if shared, _ := findSources([]wire.Use{use("top", leaf, top), use("leaf", top)}); !slices.Equal(shared[1].units, []string{"top"}) || shared[1].preferred != nil {
		t.Errorf("a file without a module belongs to %q, and prefers %q", shared[1].units, shared[1].preferred)
	}
	changed := Options{Units: []string{"top"}, Lines: func(_ string, line int) bool { return line == 1 }}
	if got := draw(changed, 1); !slices.Equal(got, []string{"top top.sv:1"}) {
		t.Errorf("the first lines of top give %q", got)
	}
}

func TestOnlyRTLIsMutated(t *testing.T) {
	for path, want := range map[string]int{"/a.sv": 1, "/a.f": 0, "/a.FLIST": 0, "/a.vc": 0, "/a.vlt": 0} {
		if got := len(sourcesOf(path, "+incdir+rtl\n")); got != want {
			t.Errorf("%s gives %d sources, want %d", path, got, want)
		}
	}
}

func TestHeadersOfCAreNotMutated(t *testing.T) {
	u := use("unit", vpi.File{Path: "/c.h", Text: "int y = a + b;"}, vpi.File{Path: "/sv.h", Text: "assign y = a + b;"})
	u.Inputs = &wire.Inputs{Foreign: []string{"/c.h"}}
	if sources, _ := findSources([]wire.Use{u}); len(sources) != 1 || sources[0].path != "/sv.h" {
		t.Errorf("got %v, want only the header of the RTL", sources)
	}
}

func TestWhatOnlyAProofReadsIsNotMutated(t *testing.T) {
	design, checker := vpi.File{Path: "/a.sv", Text: "assign y = a + b;"}, vpi.File{Path: "/checker.sv", Text: "assign y = a + b;"}
	proof := use("checked", design, checker)
	proof.Proof = true
	if sources, units := findSources([]wire.Use{use("unit", design), proof}); len(sources) != 1 || !slices.Equal(units, []string{"unit"}) {
		t.Errorf("got %v of the units %q, want only the simulated file", sources, units)
	}
}
