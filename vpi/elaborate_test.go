package vpi_test

import (
	"slices"
	"testing"
	"testing/fstest"

	"github.com/toroid-hdl/toroid/vpi"
)

func TestElaboration(t *testing.T) {
	for _, simulator := range vpi.Simulators() {
		elaborate := func(bystander, body string) vpi.Elaboration {
			t.Helper()
			files := fstest.MapFS{
				"bystander.sv": {Data: []byte("module bystander;\nreg m[0:0];\ninitial $readmemh(\"unused.hex\", m);\n" + bystander + "\nendmodule")},
				"top.sv": {Data: []byte("module top #(parameter Name = \"by name.hex\") (input [7:0] a, output [7:0] y);\n" +
					"reg [7:0] m[0:0];\ninteger f;\nassign y = m[0] + `STEP;\ninitial begin\n" + body + "\nend\nendmodule")},
			}
			e, err := vpi.Design{Top: "top", FS: files, Sources: []string{"bystander.sv", "top.sv"}}.Elaborate(t.Context(), simulator)
			if err != nil {
				t.Fatal(err)
			}
			return e
		}
		const step, body = "`define STEP 1\n`define TEXT \"0x1\"", `$readmemh("../a.hex", m); $readmemb(Name, m);
			f = $fopen("in.txt", "r"); $fclose(f); f = $fopen("log"); $fdisplay(f, ` + "`TEXT);"
		e := elaborate(step, body)
		if slices.Sort(e.Opens); !slices.Equal(e.Opens, []string{"../a.hex", "by name.hex", "in.txt", "log"}) || e.Unknown != "" {
			t.Errorf("%s: got %+v", simulator, e)
		}
		for bystander, same := range map[string]bool{
			"wire [3:0] more = 5;\n" + step: true, "`define STEP 2\n`define TEXT \"0x1\"": false, "`define STEP 1\n`define TEXT \"0x2\"": false,
		} {
			if (elaborate(bystander, body).Digest == e.Digest) != same {
				t.Errorf("%s: with %q in another module, the digest's being the same is not %v", simulator, bystander, same)
			}
		}
		for _, body := range []string{`$readmemh({"bank", a}, m);`, `f = $fopen({"in", a}, "r");`, `$system("true");`} {
			if e := elaborate(step, body); e.Unknown == "" {
				t.Errorf("%s: %s gave %+v", simulator, body, e)
			}
		}
	}
}
