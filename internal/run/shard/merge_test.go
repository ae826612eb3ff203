package shard

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/protocol/results"
)

func passing(name string) results.Spec {
	return results.Spec{Name: name, Sim: "icarus", Tier: "smoke", State: results.Passed, Trials: 3}
}

// store writes one of two shards, and returns its folder.
func store(t *testing.T, index int, command string, specs ...results.Spec) string {
	dir := t.TempDir()
	run := results.Run{Seed: 7, Tier: "smoke", Specs: specs, Shard: &results.Shard{
		Part: results.Part{Index: index, Count: 2}, Origin: results.Origin{Command: command}, Complete: true, Out: "elsewhere",
	}}
	run.Conclude()
	if err := run.Write(dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

func merge(dirs ...string) (*results.Run, error) {
	var parts []Stored
	for _, dir := range dirs {
		part, err := Read(dir)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
	}
	return Merge(parts)
}

// fill gives every field below v a value that is not zero.
func fill(v reflect.Value) {
	switch v.Kind() {
	case reflect.Struct:
		for i := range v.NumField() {
			if field := v.Type().Field(i); field.IsExported() && field.Tag.Get("json") != "-" && field.Name != "Coverage" {
				fill(v.Field(i))
			}
		}
	case reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem())
	case reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0))
	case reflect.Map:
		key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		fill(key)
		fill(value)
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(key, value)
	case reflect.String:
		v.SetString("<é>")
	case reflect.Bool:
		v.SetBool(true)
	default:
		v.Set(reflect.ValueOf(5).Convert(v.Type()))
	}
}

func TestEveryFieldOfASpecSurvives(t *testing.T) {
	var want results.Spec
	fill(reflect.ValueOf(&want).Elem())
	run, err := merge(store(t, 1, "regress", passing("a")), store(t, 2, "regress", want))
	if err != nil || !reflect.DeepEqual(run.Specs[1], want) {
		t.Errorf("got %+v, %v\nwant %+v", run, err, want)
	}
}

func TestAnEditedShardIsRefused(t *testing.T) {
	failed := passing("b")
	failed.State, failed.Cause = results.Failed, results.Check
	for name, edits := range map[string][]string{
		"a state":         {`"state": "failed"`, `"state": "passed"`},
		"and its counts":  {`"state": "failed"`, `"state": "passed"`, `"verdict": "failed"`, `"verdict": "passed"`, `"passed": 0`, `"passed": 1`, `"failed": 1`, `"failed": 0`},
		"its verdict":     {`"verdict": "failed"`, `"verdict": "passed"`},
		"a unit":          {`"unit": ""`, `"unit": "other"`},
		"its place":       {`"index": 2`, `"index": 1`},
		"a list of specs": {`"specs": [`, `"others": [`},
	} {
		dir := store(t, 2, "regress", failed)
		path := filepath.Join(dir, results.JSONFile)
		data, _ := os.ReadFile(path)
		if err := os.WriteFile(path, []byte(strings.NewReplacer(edits...).Replace(string(data))), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := Read(dir); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestASpecInTwoShards(t *testing.T) {
	if _, err := merge(store(t, 1, "regress", passing("a")), store(t, 2, "regress", passing("a"))); err == nil || !strings.Contains(err.Error(), "duplicate") {
		t.Errorf("a regression: got %v", err)
	}
	failed := passing("a")
	failed.State, failed.Cause = results.Failed, results.Check
	run, err := merge(store(t, 1, "fuzz", passing("a")), store(t, 2, "fuzz", failed))
	if err != nil || run.Verdict != results.RunFailed || len(run.Specs) != 1 || run.Specs[0].Trials != 6 {
		t.Errorf("fuzzing: got %+v, %v", run, err)
	}
}

func TestShardsThatAllSkipDoNotPass(t *testing.T) {
	run, err := merge(store(t, 1, "regress"), store(t, 2, "regress", results.Spec{Name: "a", State: results.Skipped}))
	if err != nil || run.Verdict != results.RunBroken {
		t.Errorf("got %+v, %v", run, err)
	}
}

func TestWavesMoveWithTheirShard(t *testing.T) {
	s := passing("a")
	s.Waves = "elsewhere/a.vcd"
	dir := store(t, 1, "regress", s)
	want := filepath.Join(dir, "a.vcd")
	if err := os.WriteFile(want, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if run, err := merge(dir, store(t, 2, "regress")); err != nil || run.Specs[0].Waves != want {
		t.Errorf("got %+v, %v", run, err)
	}
}

func TestStoredShardsStillMerge(t *testing.T) {
	if run, err := merge("testdata/format1/1", "testdata/format1/2"); err != nil || run.Verdict != results.RunPassed || run.Passed != 2 || run.Coverage == nil {
		t.Errorf("got %+v, %v", run, err)
	}
}
