package ci

import (
	"os"
	"path/filepath"
	"testing"
)

func TestANameInAnFSIsFoundOnDisk(t *testing.T) {
	root := realPath(t.TempDir())
	if err := os.WriteFile(filepath.Join(root, "beside.sv"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	g := gate{repository: repository{root}, changes: []change{{path: "hw/xalu.sv"}, {path: "hw/rtl/alu.sv"}, {path: "old/beside.sv"}}}
	for name, want := range map[string]string{"beside.sv": "beside.sv", "alu.sv": "hw/rtl/alu.sv"} {
		if got := g.display(g.locate(name, root)); got != want {
			t.Errorf("%s is at %s, want %s", name, got, want)
		}
	}
}
