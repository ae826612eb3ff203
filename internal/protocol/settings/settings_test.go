package settings

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/vpi"
)

func clearEnvironment(t *testing.T) {
	for _, name := range Names {
		t.Setenv(Variable(name), "")
	}
}

func TestDefaults(t *testing.T) {
	clearEnvironment(t)
	got, err := Load()
	if want := (Settings{Tier: Smoke, Seed: 1, Out: "out"}); err != nil || got != want {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestVariablesCarryEverySettingAndFlagsWin(t *testing.T) {
	rtl := t.TempDir()
	if err := os.WriteFile(filepath.Join(rtl, "a.sv"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	want := Settings{Tier: Nightly, Simulator: vpi.Icarus, Seed: 1<<64 - 1, SeedGiven: true, RTL: rtl, Waves: "vcd", Out: "a b=c"}
	clearEnvironment(t)
	for name, value := range want.Values() {
		t.Setenv(Variable(name), value)
	}
	if got, err := Load(); err != nil || got != want {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
	want.Tier = Merge
	if got, err := Override(map[string]string{"tier": "merge"}); err != nil || got != want {
		t.Errorf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestABadValueNamesItsSource(t *testing.T) {
	for _, bad := range []struct{ name, value, want string }{
		{"tier", "weekly", "smoke, merge or nightly"},
		{"sim", "questa", "verilator"},
		{"seed", "-1", "whole number"},
		{"seed", "18446744073709551616", "whole number"},
		{"waves", "1", "fst or vcd"},
		{"rtl", t.TempDir(), "no .v or .sv file"},
		{"rtl", "settings.go", "not a folder"},
		{"rtl", "absent", "no such file"},
	} {
		clearEnvironment(t)
		_, asFlag := Override(map[string]string{bad.name: bad.value})
		t.Setenv(Variable(bad.name), bad.value)
		_, asVariable := Load()
		for source, err := range map[string]error{"--" + bad.name: asFlag, Variable(bad.name): asVariable} {
			if err == nil || !strings.HasPrefix(err.Error(), source+": ") || !strings.Contains(err.Error(), bad.want) {
				t.Errorf("%s=%s: got %v, want %q", source, bad.value, err, bad.want)
			}
		}
	}
}

func TestAnEmptyFlagIsNotTheDefault(t *testing.T) {
	clearEnvironment(t)
	if _, err := Override(map[string]string{"rtl": ""}); err == nil {
		t.Error(`--rtl "$UNSET" would test the built-in RTL`)
	}
}
