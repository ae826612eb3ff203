package e2e

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
	"github.com/toroid-hdl/toroid/internal/run/mutation"
	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/program/host"
	"github.com/toroid-hdl/toroid/refmodel"
	"github.com/toroid-hdl/toroid/vpi"
)

// released holds what users of the first release may have stored. The README beside it says how each file was made.
const released = "../../../testdata/releases/358ad5e"

func releasedCopy(t *testing.T, part string) string {
	t.Helper()
	dir := folder(t, nil)
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(released, part))); err != nil {
		t.Fatal(err)
	}
	return dir
}

// lostValues lists the values of a JSON text that another lacks. The other may have more fields.
func lostValues(t *testing.T, stored, now string) (lost []string) {
	t.Helper()
	decode := func(text string) (v any) {
		d := json.NewDecoder(strings.NewReader(text))
		d.UseNumber()
		if err := d.Decode(&v); err != nil {
			t.Fatal(err)
		}
		return v
	}
	var walk func(path string, was, is any)
	walk = func(path string, was, is any) {
		wasList, _ := was.([]any)
		isList, _ := is.([]any)
		if fields, ok := was.(map[string]any); ok {
			others, _ := is.(map[string]any)
			for name := range fields {
				if name != "format" { // today's may be higher
					walk(path+"."+name, fields[name], others[name])
				}
			}
		} else if len(wasList) > 0 && len(wasList) == len(isList) {
			for i := range wasList {
				walk(fmt.Sprintf("%s[%d]", path, i), wasList[i], isList[i])
			}
		} else if !cmp.Equal(was, is) {
			lost = append(lost, fmt.Sprintf("%s was %v, and is %v", path, was, is))
		}
	}
	walk("", decode(stored), decode(now))
	slices.Sort(lost)
	return lost
}

// keepsAll checks that a file which today's code wrote has every value of a released one.
func keepsAll(t *testing.T, stored, now string) {
	t.Helper()
	if lost := lostValues(t, read(t, released, stored), read(t, now)); lost != nil {
		t.Errorf("%s does not open whole:\n%s", stored, strings.Join(lost, "\n"))
	}
}

func TestReleasedValuesThatAreLostShow(t *testing.T) {
	got := lostValues(t, `{"a": [{"b": 1, "c": 2}], "d": [1], "e": 3}`, `{"a": [{"b": 1, "new": 2}], "d": [1, 2], "e": 4}`)
	if want := []string{".a[0].c was 2, and is <nil>", ".d was [1], and is [1 2]", ".e was 3, and is 4"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReleasedKeysCiphertextsAndPrograms(t *testing.T) {
	dir := releasedCopy(t, "programs")
	decrypts := func(file, want string) {
		t.Helper()
		if got := strings.Join(strings.Fields(sh(t, dir, toroid+" decrypt --keys keys "+file, 0)), " "); got != want {
			t.Errorf("%s holds %s, want %s", file, got, want)
		}
	}
	decrypts("in.ct", "1 0 0 1 1 1 1 0") // 9 and 7
	decrypts("out.ct", "0 0 0 0 1")
	for _, source := range []string{"adder4.s", "listing.s"} {
		sh(t, dir, toroid+" run "+source+" --keys keys --in in.ct --engine model --out "+source+".ct", 0)
		decrypts(source+".ct", "0 0 0 0 1")
	}

	// The stored keys take new ciphertexts, and serve as further keys under those keys' names.
	sh(t, ".", "cp ../../../program/testdata/version1.s "+shell.Quote(dir), 0)
	sh(t, dir, "cp keys/bootstrap.key keys/bootstrap.1.key && cp keys/switch.key keys/switch.1.key && "+
		toroid+" encrypt --keys keys --out new.ct 1 1 2 && "+toroid+" run version1.s --keys keys --in new.ct --engine model --out newer.ct", 0)
	decrypts("newer.ct", "1 2 3")

	want := refmodel.FileNotes{KeyID: "I4ZRRJIUDTOBZDGJQ4W26IIHZF", Variance: 1.2435876403006342e-11}
	if got := keyFile(t, dir, "out.ct").Header(); got.FileNotes != want || got.Params != refmodel.Toy() {
		t.Errorf("the header of out.ct is %+v", got)
	}
}

func keyFile(t *testing.T, path ...string) *refmodel.FileReader {
	t.Helper()
	f, err := refmodel.NewFileReader(strings.NewReader(read(t, path...)))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// The image has each instruction's encoding, and the keys' layout in memory.
func TestReleasedMemoryImage(t *testing.T) {
	file := keyFile(t, "../../../refmodel/testdata/version1/secret.key")
	secret, err := file.SecretKey()
	if err != nil {
		t.Fatal(err)
	}
	for engine, run := range map[string]func(program.Image) error{
		"the model": func(m program.Image) error { return program.Interpret(t.Context(), m, nil) },
		"the RTL": func(m program.Image) error {
			_, err := host.Run(t.Context(), m, host.Options{Simulator: vpi.Icarus})
			return err
		},
	} {
		data := []byte(read(t, released, "programs/image.bin"))
		image := program.Image{Params: file.Header().Params, Memory: make([]uint64, len(data)/8), Count: 6}
		if _, err := binary.Decode(data, binary.LittleEndian, image.Memory); err != nil {
			t.Fatal(err)
		}
		if err := run(image); err != nil {
			t.Fatalf("%s: %v", engine, err)
		}
		for address, want := range map[int]int{121: 1, 190: 1, 193: 3} { // x, y and z of image.s, for a = 0 and b = 1
			c := make(refmodel.LWE, 3)
			for i := range c {
				c[i] = refmodel.Reduce(image.Memory[address+i])
			}
			if got, err := secret.Decrypt(c); err != nil || got != want {
				t.Errorf("%s left %d at address %d (%v), want %d", engine, got, address, err, want)
			}
		}
	}
}

func TestReleasedResultsAndCoverage(t *testing.T) {
	for _, run := range []string{"runs/whole", "runs/failed", "runs/shards/1", "runs/shards/2"} {
		r, again := report(t, released, run), t.TempDir()
		if err := r.Verify(filepath.Join(released, run)); err != nil {
			t.Error(err)
		}
		if r.Shard != nil { // writing would seal it anew
			keepsAll(t, run+"/results.json", jsonFile(t, r))
			keepsAll(t, run+"/coverage.json", jsonFile(t, r.Coverage))
		} else if err := r.Write(again); err != nil {
			t.Error(err)
		} else {
			keepsAll(t, run+"/results.json", filepath.Join(again, results.JSONFile))
		}
	}

	dir := releasedCopy(t, "runs")
	figures := []string{`line coverage: +100.0% \(5 of 5, 1 more waived`, `toggle coverage: +92.3% \(12 of 13, 1 more waived`,
		`functional coverage: +100.0% \(1 of 1, 1 more waived`, `requirements: +1 of 1 met`}
	sh(t, dir, toroid+" coverage whole", 0, figures...)
	sh(t, dir, toroid+" report shards/* --out merged", 0, append(figures, "PASSED: 12 passed")...)
	keepsAll(t, "runs/whole/results.json", filepath.Join(dir, "merged", results.JSONFile))
	keepsAll(t, "runs/whole/coverage.json", filepath.Join(dir, "merged", results.CoverageFile))
	if diff := cmp.Diff(read(t, dir, "whole", results.LCOVFile), read(t, dir, "merged", results.LCOVFile)); diff != "" {
		t.Errorf("the counts by line differ (-released +now):\n%s", diff)
	}
}

func jsonFile(t *testing.T, v any) string {
	t.Helper()
	text, err := json.Marshal(v)
	if err != nil {
		t.Fatal(err)
	}
	return filepath.Join(folder(t, map[string]string{"now.json": string(text)}), "now.json")
}

func TestReleasedProject(t *testing.T) {
	checkout, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	p := project{t, releasedCopy(t, "project")}
	// As "go get" does in an upgrade, -mod=mod lets Go follow Toroid's requirements.
	p.sh("go mod edit -replace "+shell.Quote(modulePath+"="+checkout)+" && go list -mod=mod -test -deps . >/dev/null", 0)

	t.Run("the scaffold, bindings, file list, policy, plan and saved case", func(t *testing.T) {
		project{t, p.dir}.sh(toroid+" gate", 0, `passed +lint`, `passed +specs +6 passed, 0 failed, 0 skipped`,
			`passed +coverage +line 100.0% \(\d+ of \d+, [1-9]\d* more waived\); .*; functional 100.0% \(1 of 1, 1 more waived\)`)
		specs := report(t, p.dir, "out").Specs
		if i := slices.IndexFunc(specs, func(s results.Spec) bool { return strings.HasSuffix(s.Name, "TestBursts-dac2ce0f.json") }); i < 0 || specs[i].Metrics["steps"] != 3 {
			t.Errorf("the saved case did not run with its value: %+v", specs)
		}
	})

	t.Run("the mutation record and the equivalent mutants", func(t *testing.T) {
		stored, err := mutation.Read(filepath.Join(released, "runs/mutants"))
		if err != nil {
			t.Fatal(err)
		}
		keepsAll(t, "runs/mutants/mutants.json", jsonFile(t, stored))
		out := releasedCopy(t, "runs/mutants")
		sh(t, p.dir, toroid+" mutate counter ./... --sim icarus --focus Wraps --resume --out "+shell.Quote(out)+
			" --only 47609e49073d --only 830bb7a3d4a9 --only 786e763240f1", 1)
		now, err := mutation.Read(out)
		if err != nil {
			t.Fatal(err)
		}
		if m := now.Mutants; now.Tally != stored.Tally || m[0].Reason != "The port is left open." || !m[1].Resumed {
			t.Errorf("got %+v", now)
		}
	})

	t.Run("new bindings take the place of the old", func(t *testing.T) {
		edit(t, filepath.Join(p.dir, "rtl/counter.sv"), "input  logic             test_i,", "input logic test_i, new_i,")
		sh(t, p.dir, toroid+" bind --top counter counter.flist && grep NewI counter_ports.go && go test -vet=off -run '^$' .", 0)
	})
}
