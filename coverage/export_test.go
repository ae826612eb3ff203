package coverage

import (
	"bytes"
	"encoding/xml"
	"errors"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestExports(t *testing.T) {
	const path = `rtl/<a "b" & c>.sv`
	d := planned(t, 0, "[[waiver]]\nfile = '"+path+"'\nsignal = 'r'\nbits = '3'\nreason = 'why'")
	d.stored.Files = map[string]*fileData{path: d.stored.Files["rtl/m.sv"]}
	var lcov, cobertura bytes.Buffer
	if err := d.Report().WriteLCOV(&lcov); err != nil {
		t.Fatal(err)
	}
	want := "TN:\nSF:" + path + "\n" + strings.ReplaceAll("DA:2,1 BRDA:2,0,0,1 BRDA:2,0,1,1 BRDA:2,0,2,0 DA:3,5 BRDA:3,0,0,5 DA:4,2 BRDA:4,0,0,2 "+
		"DA:5,3 BRDA:5,0,0,0 BRDA:5,0,1,3 BRF:7 BRH:5 LF:4 LH:4 end_of_record ", " ", "\n")
	if lcov.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &lcov, want)
	}
	var back xmlCoverage
	if err := d.Report().WriteCobertura(&cobertura); err != nil || xml.Unmarshal(cobertura.Bytes(), &back) != nil {
		t.Fatal(err, cobertura.String())
	}
	class := back.Package.Classes[0]
	if class.Filename != path || back.Line != 1 || back.BranchesHit != 5 || class.Lines[3] != (xmlLine{5, 3, true, "50% (1/2)"}) {
		t.Errorf("got %s", &cobertura)
	}
}

// genhtml 2 refuses a line that is hit while none of its branches is, and the reverse.
func TestALineIsHitJustWhenOneOfItsBranchesIs(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		f, ran := &fileData{Text: source}, map[int]bool{}
		for column := range r.IntN(6) {
			b := blockData{place{1 + r.IntN(3), column, "if"}, []int{1 + r.IntN(3)}[:r.IntN(2)], r.Uint64N(2) * 7}
			for _, line := range append([]int{b.Line}, b.Lines...) {
				ran[line] = ran[line] || b.Hits > 0
			}
			f.Blocks = append(f.Blocks, b)
		}
		g := signalData{place: place{1 + r.IntN(3), 9, "r"}, Bits: bitSet{0}, Toggled: bitSet{0}[:r.IntN(2)]}
		f.Signals, ran[g.Line] = []signalData{g}, ran[g.Line] || len(g.Toggled) > 0
		for _, l := range (&Data{stored{Files: map[string]*fileData{"m.sv": f}}}).Report().export("m.sv") {
			if hit := l.hits > 0; hit != ran[l.number] || len(l.branches) > 0 && hit != (taken(l.branches) > 0) {
				t.Fatalf("%+v gives %+v", f, l)
			}
		}
	}
}

func TestCoberturaNamesFilesFromTheRootOfTheCheckout(t *testing.T) {
	outside, err := filepath.EvalSymlinks(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	root := filepath.Join(outside, "repository")
	for _, name := range []string{".git", "hw/core/rtl/m.sv", "common/cell.sv", "../vendor.sv"} {
		path := filepath.Join(root, name)
		err = errors.Join(err, os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, nil, 0o666))
	}
	if err := errors.Join(err, os.Symlink(filepath.Join(root, "hw/core"), filepath.Join(outside, "link"))); err != nil {
		t.Fatal(err)
	}
	t.Chdir(filepath.Join(outside, "link"))
	want := map[string]string{
		"rtl/m.sv": "hw/core/rtl/m.sv", root + "/common/cell.sv": "common/cell.sv", "../../common/cell.sv": "common/cell.sv",
		outside + "/vendor.sv": outside + "/vendor.sv", "embedded.sv": "embedded.sv",
	}
	d := &Data{stored{Files: map[string]*fileData{}}}
	for path := range want {
		d.stored.Files[path] = &fileData{}
	}
	var text bytes.Buffer
	var back xmlCoverage
	if err := d.Report().WriteCobertura(&text); err != nil || xml.Unmarshal(text.Bytes(), &back) != nil || back.Source != root {
		t.Fatal(err, text.String())
	}
	for i, path := range slices.Sorted(maps.Keys(want)) {
		if got := back.Package.Classes[i].Filename; got != want[path] {
			t.Errorf("%s is named %s, want %s", path, got, want[path])
		}
	}
}
