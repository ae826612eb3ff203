package ci

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWhatAFileAffects(t *testing.T) {
	inv := &inventory{
		units: []string{"fifo", "spi", "uart"},
		users: map[string][]string{"/p/rtl/fifo.sv": {"fifo", "uart"}, "/p/rtl/spi.sv": {"spi"}, "/p/docs/regs.svh": {"spi"}},
		suites: []suite{
			{"/p/tb/fifo", []string{"fifo"}, []string{"/p/model"}},
			{"/p/tb/spi", []string{"spi"}, []string{"/p/docs/gen"}},
			{"/p/tb/uart", []string{"uart"}, []string{"/p/tb/fifo"}},
		},
	}
	var p policy
	p.Changes.Ignore = []string{"docs/**", "**/*.md"}
	const all = "fifo spi uart"
	for name, want := range map[string]string{
		"rtl/fifo.sv":                    "fifo uart",
		"rtl/spi.sv":                     "spi",
		"rtl/deleted.sv":                 all,
		"tb/spi/deleted.sv":              all,
		"tb/spi/testdata/deleted.sv":     all,
		"tb/spi/spi_test.go":             "spi",
		"tb/spi/plan.toml":               "spi",
		"tb/spi/testdata/cases/one.json": "spi",
		"tb/spi/vectors.hex":             all,
		"tb/fifo/rig.go":                 "fifo uart",
		"tb/gone/gone_test.go":           all,
		"model/model.go":                 all,
		"go.mod":                         all,
		"ci/gate.toml":                   all,
		"README.md":                      "",
		"tb/spi/README.md":               "",
		"docs/figure.dot":                "",
		"docs/sample.go":                 "",
		"docs/regs.svh":                  "spi",
		"docs/gen/linked.go":             all,
		"docs/gen/embedded.json":         all,
	} {
		if units, why := inv.affectedBy("/p/"+name, p.ignores(name)); strings.Join(units, " ") != want {
			t.Errorf("%s affects %q (%s), want %q", name, units, why, want)
		}
	}
}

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
