package source

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func FuzzFileList(f *testing.F) {
	for _, list := range []string{
		"a.sv // b.sv\n/* x\n*/ b.sv # y", "+incdir+inc+my dir -Iinc \"my dir/c.sv\"", "+define+A+B=\"x + y\" -DC=1 \\\n a.sv",
		"-F inc/inner.f -y inc +libext+.v -timescale=1ns/1ps -v b.sv", "a.sv\n-f list.f", "\n\n\"open", "${UNSET}/a.sv", "a.sv -top",
	} {
		f.Add(list)
	}
	f.Fuzz(func(t *testing.T, list string) {
		files := map[string]string{"a.sv": "", "b.sv": "", "my dir/c.sv": "", "inc/a.sv": "", "inc/inner.f": "a.sv"}
		read := func(list string) (*Stage, string, error) {
			files["list.f"] = list
			s, err := gather(files, "list.f")
			if err != nil {
				return nil, "", err
			}
			return s, fmt.Sprintf("%q", []any{s.in.files, s.in.includeDirs, s.in.libraryDirs, s.in.libraryExts, s.in.defines, s.in.timescale}), nil
		}
		list = "\n" + list // so that it starts with no byte-order mark
		s, want, err := read(list)
		if err != nil {
			var line int
			if _, bad := fmt.Sscanf(err.Error(), "list.f:%d:", &line); bad == nil && (line < 2 || line > 1+strings.Count(list, "\n")+strings.Count(list, "\r")) {
				t.Fatalf("the list has no such line: %v", err)
			}
			return
		}
		for i, name := range s.in.files {
			if _, exists := files[name]; !exists || slices.Index(s.in.files, name) != i {
				t.Fatalf("%q is absent, or twice in %q", name, s.in.files)
			}
		}
		for _, same := range []string{"\ufeff" + list, "// x.sv\n/* \"\n*/ # y.sv" + list, strings.ReplaceAll(list, "\n", "\r\n")} {
			if _, got, err := read(same); got != want {
				t.Fatalf("%q gives %s, %v; want %s", same, got, err, want)
			}
		}
	})
}
