package rtl_test

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/rtl"
)

func tree(pathsAndTexts ...string) fs.FS {
	files := fstest.MapFS{}
	for pair := range slices.Chunk(pathsAndTexts, 2) {
		files[pair[0]] = &fstest.MapFile{Data: []byte(pair[1])}
	}
	return files
}

func TestSources(t *testing.T) {
	for _, c := range []struct {
		name string
		tree fs.FS
		top  string
		want string
	}{
		{"a built-in leaf needs only its own files", rtl.FS, "modred",
			"common/latency_pkg.sv arith/field_pkg.sv common/valid_delay.sv arith/modred.sv"},
		{"packages come first, in order of use", tree(
			"top.sv", "module top; leaf i(); int x = a::X; endmodule", "leaf.v", "module leaf; endmodule",
			"a.sv", "package a; int X = b::X; endpackage", "b.sv", "package b; int X; endpackage",
		), "top", "b.sv a.sv leaf.v top.sv"},
		{"comments, strings, ports and package members are not uses", tree(
			"top.sv", "module top; // leaf\n /* leaf\n */ other i(.leaf(p::leaf), \"\\\" leaf\"); endmodule",
			"p.sv", "package p; int leaf; endpackage", "leaf.sv", "module leaf; endmodule",
		), "top", "p.sv top.sv"},
		{"a module is found in a file of another name", tree(
			"top.sv", "module top; leaf i(); endmodule", "sub/cells.sv", "module automatic leaf; top i(); endmodule",
		), "top", "sub/cells.sv top.sv"},
		{"an escaped name starts no comment or string", tree(
			"top.sv", `module top; wire \x//y ; a i(); wire \x"y ; \b j(); wire \x/*y , \module ; \c+d k("", ""); /* */ endmodule`,
			"a.sv", "", "b.sv", "", "cells.sv", `module \c+d ; endmodule`,
		), "top", "a.sv b.sv cells.sv top.sv"},
		{"a file may be in UTF-16", tree("top.sv", "\xff\xfea\x00", "a.sv", ""), "top", "a.sv top.sv"},
		{"a broken file is listed", tree("top.sv", "modul top; leaf /*", "leaf.sv", ""), "top", "leaf.sv top.sv"},
		{"hidden files are not sources", tree("top.sv", "", ".old/top.sv", "", ".#top.sv", "module top"), "top", "top.sv"},
	} {
		t.Run(c.name, func(t *testing.T) {
			got, err := rtl.Sources(c.tree, c.top)
			if err != nil || strings.Join(got, " ") != c.want {
				t.Errorf("got %v, %v; want %s", got, err, c.want)
			}
		})
	}
}

func TestSourcesErrors(t *testing.T) {
	for want, files := range map[string]fs.FS{
		"cannot read the RTL tree":                      os.DirFS(filepath.Join(t.TempDir(), "absent")),
		"has no .sv or .v files":                        tree("top.txt", ""),
		`has no module "top"`:                           tree("leaf.sv", "module leaf; endmodule"),
		`defines "top" twice: in a/top.sv and b/top.sv`: tree("a/top.sv", "", "b/top.sv", ""),
	} {
		if _, err := rtl.Sources(files, "top"); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}
