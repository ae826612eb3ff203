package source

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func gather(files map[string]string, sources ...string) (*Stage, error) {
	tree := fstest.MapFS{}
	for name, text := range files {
		tree[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return Gather(Tree{FS: tree}, sources, nil, map[string]string{"MINE": "2"})
}

func TestFileLists(t *testing.T) {
	t.Setenv("RTL", "rtl")
	t.Setenv("EMPTY", "")
	files := map[string]string{
		"a.sv": "", "b.sv": "", "rtl/c.sv": "", "rtl/a.sv": "", "my dir/é.sv": "", "inc/h.svh": "", "c++/h.svh": "",
		"rtl/inner.f": "a.sv c.sv", "deep.f": "-f rtl/inner.f",
	}
	for list, want := range map[string]string{
		"a.sv\nb.sv a.sv": "[a.sv b.sv] [] map[MINE:2]",
		"// x.sv\n# y.sv\na.sv // z.sv\n/* w.sv\n*/ b.sv # v":        "[a.sv b.sv] [] map[MINE:2]",
		"$RTL/c.sv ${RTL}/a.sv $EMPTY $(RTL)//c.sv":                  "[rtl/c.sv rtl/a.sv] [] map[MINE:2]",
		"-full64 +v2k --top-module t -timescale=1ns/1ns -I inc a.sv": "[a.sv] [inc] map[MINE:2]",
		"-f deep.f":                                    "[a.sv rtl/c.sv] [] map[MINE:2]",
		"-F rtl/inner.f":                               "[rtl/a.sv rtl/c.sv] [] map[MINE:2]",
		"\"my dir/é.sv\"":                              "[my dir/é.sv] [] map[MINE:2]",
		"my dir/\xe9.sv\u00a0":                         "[my dir/é.sv] [] map[MINE:2]",
		"-sv \\\n-v rtl\\c.sv":                         "[rtl/c.sv] [] map[MINE:2]",
		"+incdir+inc+rtl+ -Imy dir a.sv":               "[a.sv] [inc rtl my dir] map[MINE:2]",
		"+incdir+c++\n-incdir inc\na.sv":               "[a.sv] [c++ inc] map[MINE:2]",
		`+define+A+B=1+MINE=1+S="x + y" -DC=8'h3 a.sv`: `[a.sv] [] map[A: B:1 C:8'h3 MINE:2 S:"x + y"]`,
	} {
		files["list.f"] = list
		s, err := gather(files, "list.f")
		if err != nil {
			t.Errorf("%q: %v", list, err)
		} else if got := fmt.Sprint(s.in.files, s.in.includeDirs, s.in.defines); got != want {
			t.Errorf("%q:\ngot  %s\nwant %s", list, got, want)
		}
	}
}

func TestBadInput(t *testing.T) {
	files := map[string]string{"a.sv": "", "inc/h.svh": "", "binary.sv": "\x00\x01", "inner.f": "\n\nabsent.sv", "chain0.sv": ""}
	for i := 1; i < 40; i++ {
		files[fmt.Sprintf("chain%d.f", i)] = fmt.Sprintf("-f chain%d.f", i-1)
		files[fmt.Sprintf("chain%d.sv", i)] = fmt.Sprintf("`include \"chain%d.sv\"", i-1)
	}
	for list, want := range map[string]string{
		"a.sv\n-f inner.f":     `list.f:2: inner.f:3: no file "absent.sv"`,
		"-f list.f":            "list.f:1: file list list.f includes itself",
		"-f chain39.f":         "nested deeper than the limit of 32",
		"chain39.sv":           "nested deeper than the limit of 32",
		"\n$TOROID_UNSET/a.sv": "list.f:2: the environment variable TOROID_UNSET is not set",
		"a.sv\n--trace":        `list.f:2: unknown option "--trace"`,
		"a.sv -f":              "-f needs a path",
		"\"a.sv\na.sv\"":       "list.f:1: the quote is never closed",
		"a.sv /* b.sv":         "the comment is never closed",
		"inc":                  `"inc" is a folder, not a file`,
		"+incdir+absent a.sv":  `no folder "absent"`,
		"+define+1A a.sv":      "not a macro name",
		"binary.sv":            "binary.sv: holds NUL bytes",
		"// nothing":           "no source files",
	} {
		files["list.f"] = list
		if _, err := gather(files, "list.f"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", list, err, want)
		}
	}
}

type refusing struct{}

func (refusing) Open(string) (fs.File, error) { return nil, fs.ErrPermission }

func TestAnUnreadableFileIsNotCalledMissing(t *testing.T) {
	if _, err := Gather(Tree{FS: refusing{}}, []string{"a.sv"}, nil, nil); !errors.Is(err, fs.ErrPermission) {
		t.Errorf("got %v", err)
	}
}

func TestEncodingsGiveOneFingerprint(t *testing.T) {
	const text = "module a;\n`include \"h.svh\"\nendmodule\n"
	fingerprint := func(text string) []string {
		s, err := gather(map[string]string{"a.sv": text, "h.svh": "// h"}, "a.sv")
		if err != nil {
			t.Fatal(err)
		}
		return s.Fingerprint()
	}
	spread := strings.Join(strings.Split(text, ""), "\x00")
	for name, variant := range map[string]string{
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"), "BOM": "\ufeff" + text,
		"no last newline": strings.TrimSpace(text), "DOS": text + "\x1a",
		"UTF-16LE": "\xff\xfe" + spread + "\x00", "UTF-16BE": "\xfe\xff\x00" + spread,
	} {
		if got, want := fingerprint(variant), fingerprint(text); !slices.Equal(got, want) {
			t.Errorf("%s:\ngot  %q\nwant %q", name, got, want)
		}
	}
}

func TestIncludesAreFollowedOutsideCommentsAndStrings(t *testing.T) {
	s, err := gather(map[string]string{
		"a.sv": "// `include \"no.svh\"\n/* `include \"no.svh\" */ $display(\"`include \\\"no.svh\\\" //\"); wire \\a\"b ;" +
			"`include /* why */ \"sub/yes.svh\"\n`include \"switched off.svh\"",
		"no.svh": "", "sub/yes.svh": "`include \"near.svh\" `include \"yes.svh\"", "sub/near.svh": "", "near.svh": "",
	}, "a.sv")
	if err != nil {
		t.Fatal(err)
	}
	const want = "map[a.sv:staged/0/a.sv sub/near.svh:staged/2/near.svh sub/yes.svh:staged/1/yes.svh]"
	if got := fmt.Sprint(s.staged); got != want {
		t.Errorf("got %s", got)
	}
	if got := s.Restore("%Error: ./staged/2/near.svh:3: in staged/other"); got != "%Error: sub/near.svh:3: in staged/other" {
		t.Errorf("got %s", got)
	}
}

func TestReachedFollowsInstancesPackagesAndIncludes(t *testing.T) {
	s, err := gather(map[string]string{
		"all.f":     "macros.sv pkg.sv other_pkg.sv top.sv child.sv leaf.sv unused.sv in_header.sv by_macro.sv",
		"macros.sv": "`define MAKE by_macro u();", "by_macro.sv": "module by_macro; endmodule",
		"pkg.sv": "package pkg; endpackage : pkg", "other_pkg.sv": "package other_pkg; endpackage",
		"top.sv":   "// unused u();\nmodule top; child #(pkg::N) u(); initial $display(\"unused\"); endmodule\nmodule spare; unused u(); endmodule",
		"child.sv": "`ifdef A\nmodule twin;\n`else\nmodule automatic child;\n`endif\n`include \"body.svh\"\nif (0) \\leaf u(); endmodule",
		"body.svh": "in_header u();", "in_header.sv": "module in_header; endmodule", "leaf.sv": "module leaf; endmodule",
		"unused.sv": "module unused; `include \"unused.svh\"\nendmodule", "unused.svh": "import other_pkg::*;",
	}, "all.f")
	if err != nil {
		t.Fatal(err)
	}
	var paths []string
	for _, f := range s.Reached("top") {
		paths = append(paths, f.Path)
	}
	if got := strings.Join(paths, " "); got != "all.f body.svh by_macro.sv child.sv in_header.sv leaf.sv macros.sv pkg.sv top.sv" {
		t.Errorf("got %s", got)
	}
}

func FuzzGather(f *testing.F) {
	f.Add("+incdir+inc +define+A=\"b c\" -f list.f /* x */ a.sv", "`include \"inc/h.svh\" `include `H \"../../../../../../x\"")
	f.Add("a.sv", "`include \"a.sv\"`include\"")
	f.Fuzz(func(t *testing.T, list, text string) {
		s, err := gather(map[string]string{"list.f": list, "a.sv": text, "inc/h.svh": ""}, "list.f")
		if err != nil {
			return
		}
		for name := range s.contents {
			if !strings.HasPrefix(name, "staged/") || slices.Contains(strings.Split(name, "/"), "..") {
				t.Errorf("%q would be written outside the stage", name)
			}
		}
	})
}
