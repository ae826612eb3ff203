package scaffold

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestFindingTheFramework(t *testing.T) {
	checkout, err := filepath.Abs("../../..")
	if err != nil {
		t.Fatal(err)
	}
	const trimmed = frameworkPath + "/internal/project/scaffold/framework.go" // as -trimpath leaves it
	if f, err := frameworkAbove(trimmed, filepath.Join(checkout, "bin", "toroid")); err != nil || f.dir != checkout {
		t.Errorf("from a binary in the checkout: got %+v, %v", f, err)
	}
	if _, err := frameworkAbove(trimmed, filepath.Join(t.TempDir(), "toroid")); err == nil || !strings.Contains(err.Error(), "pass --replace") {
		t.Errorf("from a binary elsewhere: got %v", err)
	}
}
