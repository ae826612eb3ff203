package verify

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/toroid-hdl/toroid/internal/synth"
)

// Only users' own scripts read synth.json, so this checks that its fields are still written.
func TestReleasedSynthesisReport(t *testing.T) {
	const released = "../../../../testdata/releases/358ad5e/runs/synth/synth.json"
	decode := func(path string, into any) {
		text, err := os.ReadFile(path)
		if err == nil {
			err = json.Unmarshal(text, into)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	var stored struct {
		synth.Report
		Paper *synth.Published `json:"paper_from_vivado"`
	}
	if decode(released, &stored); stored.DSPs != 9 {
		t.Fatalf("got %+v", stored)
	}
	f := synthFlags{out: t.TempDir()}
	if err := f.write(&stored.Report, stored.Paper, nil); err != nil {
		t.Fatal(err)
	}

	var was, is any
	decode(released, &was)
	decode(filepath.Join(f.out, synthReportFile), &is)
	newer := cmp.FilterPath(func(path cmp.Path) bool { // today's file may have more fields, and a higher format
		field, ok := path.Last().(cmp.MapIndex)
		old, _ := path.Last().Values()
		return ok && (!old.IsValid() || field.Key().String() == "format")
	}, cmp.Ignore())
	if lost := cmp.Diff(was, is, newer); lost != "" {
		t.Errorf("synth.json lost values (-released +today):\n%s", lost)
	}
}
