package source

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// Each statement is found after an escaped name that holds the start of a comment or a string, and not in a real one.
func TestOnlyCodeCounts(t *testing.T) {
	reaches := func(s *Stage) bool { return len(s.Needed("top")) == 3 } // with the defines
	for statement, found := range map[string]func(*Stage) bool{
		"leaf u();":                reaches,
		`\odd//leaf u();`:          reaches,
		"`include \"h.svh\"":       func(s *Stage) bool { return s.staged["h.svh"] != "" },
		"cover property (a);":      func(s *Stage) bool { return s.Mentions("cover") },
		"timeunit 10ns;":           func(s *Stage) bool { return s.SeveralTimescales("1ns/1ps") },
		"`timescale 1 s / 1 ps":    func(s *Stage) bool { return s.SeveralTimescales("1ns/1ps") },
		"f = $fopen(name);":        (*Stage).MayOpenFiles,
		"`define OPEN(x) $``x":     (*Stage).MayOpenFiles,
		`import "DPI-C" task t();`: func(s *Stage) bool { return strings.Contains(s.Escape(), "calls C code") },
		"`include `H `define H /a": func(s *Stage) bool { return strings.Contains(s.Escape(), "absolute path") },
		"`include `H(\"/a\")":      func(s *Stage) bool { return strings.Contains(s.Escape(), "absolute path") },
		"module inner;":            func(s *Stage) bool { return Declared(s.texts[s.staged["top.sv"]])["inner"] == "module" },
	} {
		for line, want := range map[string]bool{
			`wire \a//b ; ` + statement: true, `wire \a"b ; ` + statement: true, `wire \a/*b , \endmodule ; ` + statement: true,
			"// " + statement: false, "/* " + statement + " */": false, fmt.Sprintf("s = %q;", statement): false,
		} {
			s, err := gather(map[string]string{
				"top.sv":  "`timescale 1 ns/1ps\nmodule top; timeunit 1ns; int q[$], n = $bits(q[$:1]);\n" + line + " /* \" */\nendmodule",
				"leaf.sv": `module leaf; endmodule : leaf module \odd//leaf ; endmodule`, "h.svh": "",
			}, "top.sv", "leaf.sv")
			if err != nil {
				t.Fatal(err)
			}
			if got := found(s); got != want {
				t.Errorf("%s: found is %v", line, got)
			}
		}
	}
}

func TestOnlySettingsMakeABystander(t *testing.T) {
	for before, want := range map[string]string{
		"`timescale 1ns / 1 ps\n`default_nettype none\n`resetall\n": "[other.sv]",
		"`timescale 1ns/1ps\n`define A\n":                           "[]",
		"`timescale `UNIT\n":                                        "[]",
		"`default_nettype none typedef a;":                          "[]",
	} {
		s, err := gather(map[string]string{"top.sv": "module top; endmodule", "other.sv": before + "module other; endmodule : other;"}, "top.sv", "other.sv")
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(s.Bystanders("top")); got != want || len(s.Reached("top")) != 2 {
			t.Errorf("%q: the bystanders are %s of %v", before, got, s.Reached("top"))
		}
	}
}

func TestLinkDataFollowsOnlyRealCalls(t *testing.T) {
	const text = `wire \a//b ; initial $readmemh(/* the */ "rom.hex", m); wire \$readmemh("rom.hex") ; // $readmemb("rom.hex", m);` + "\n"
	dir, work := t.TempDir(), t.TempDir()
	for name, text := range map[string]string{"a.sv": text, "rom.hex": "5"} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	s, err := Gather(Tree{Dir: dir}, []string{"a.sv"}, nil, nil)
	if err == nil {
		err = s.LinkData(work)
	}
	if err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(filepath.Join(work, "staged/data2"))
	if got := s.contents["staged/0/a.sv"]; got != strings.Replace(text, "rom.hex", "staged/data2", 1) || string(data) != "5" {
		t.Errorf("got %s and the data %q, %v", got, data, err)
	}
}
