package scaffold

import (
	"os"
	"testing"
)

func TestCreateAllLeavesNothingWhenOneFileExists(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("taken", []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	if err := createAll("sub", []file{{"a", nil}, {"sub/b", nil}, {"taken", []byte("ours")}}); err == nil {
		t.Error("no error")
	}
	entries, _ := os.ReadDir(".")
	if data, _ := os.ReadFile("taken"); len(entries) != 1 || string(data) != "mine" {
		t.Errorf("left %v, with %q in the user's file", entries, data)
	}
}
