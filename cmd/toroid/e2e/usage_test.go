package e2e

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// completions returns what a shell is offered for the last of the words, and cobra's directive to it.
func completions(t *testing.T, words string) string {
	t.Helper()
	return strings.Join(strings.Fields(sh(t, "../../..", toroid+" __completeNoDesc "+words+" 2>/dev/null", 0)), " ")
}

func TestCompletion(t *testing.T) {
	for words, want := range map[string]string{
		"regr":                              "regress :4",
		"regress --ti":                      "--tier --time :4",
		"regress --tier ''":                 "smoke merge nightly :4",
		"regress --sim ''":                  "verilator icarus :4",
		"regress --unit modm":               "modmul :4",
		"regress --rtl ''":                  ":16",
		"regress --seed ''":                 ":4",
		"fuzz key":                          "keyswitch :4",
		"mutate modadd,modm":                "modadd,modmul :4",
		"prove modadd,modm":                 "modadd,modmul :4",
		"mutate al":                         "all :4",
		"run p.s --engine m":                "model :4",
		"run p.s --in ''":                   ":0",
		"keygen --params ''":                "toy paper std128 large tfhers :4",
		"synth karatsuba":                   "karatsuba karatsuba32 :4",
		"synth --rtl examples/counter ''":   "counter :4",
		"synth pbs --lanes 2 --ntt=s":       "shift :4",
		"compile --top a --params std":      "std128 :4",
		"compile --top a --params toy e.sv": ":0",
	} {
		if got := completions(t, words); got != want {
			t.Errorf("toroid %s: got %q, want %q", words, got, want)
		}
	}
	sh(t, ".", toroid+" completion bash | bash -n && "+toroid+" completion zsh && "+toroid+" completion fish", 0, "#compdef toroid", "complete -c toroid")
	sh(t, ".", toroid+" completion tcsh", 2, "tcsh")
	sh(t, ".", toroid+" completion", 2, "name a shell")
}

func TestCompletionOffersEveryUnit(t *testing.T) {
	units := strings.TrimSuffix(completions(t, "regress --unit ''"), " :4")
	sh(t, t.TempDir(), toroid+" regress --unit absent", 2, "the units are: "+strings.ReplaceAll(units, " ", ", ")+"\n")
}

func TestVersion(t *testing.T) {
	if long, short := sh(t, ".", toroid+" version", 0, `^toroid version \S+ go1\S+ linux/\w+\n$`), sh(t, ".", toroid+" --version", 0); long != short {
		t.Errorf("version says %q, and --version %q", long, short)
	}
}

func TestCacheIsShownAndPrunedWhileARegressionRuns(t *testing.T) {
	tiers.Nightly(t, "it compiles the bridge in an empty cache")
	dir := folder(t, map[string]string{"cache/v1/designs/notes.txt": "mine"})
	t.Setenv("TOROID_CACHE", filepath.Join(dir, "cache"))
	const regress = " regress --unit modadd --sim icarus --jobs 1"
	sh(t, dir, toroid+" cache", 0, `/cache\ntotal +0 entries, 0.0 MiB\n$`)
	sh(t, dir, toroid+regress, 0)
	sh(t, dir, toroid+" cache --list", 0, `MiB  designs/icarus-modadd-`, `probes +1 entry`, `runtime +1 entry`, `total +4 entries`)
	sh(t, dir, toroid+" cache prune", 0, `^removed 0 entries.*; kept 4 entries`)
	sh(t, dir, toroid+" cache prune --max-mib 0 --dry-run", 0, `icarus-modadd-.*\n(.*\n){0,3}would remove 4 entries`)
	sh(t, dir, toroid+" cache prune --all --days 3", 2, "takes no --days")
	sh(t, dir, toroid+" cache prune --days -1", 2, "--days")
	sh(t, dir, toroid+" cache clear", 2, `unknown command "clear"`)

	sh(t, dir, "{ "+toroid+regress+"; echo $? >status; } & while [ ! -s status ]; do "+toroid+" cache prune --all || exit; sleep 0.1; done; exit $(cat status)",
		0, "PASSED", "in use, and so kept")
	sh(t, dir, toroid+" cache prune --all && "+toroid+" cache", 0, `total +0 entries`)
	if _, err := os.Stat(filepath.Join(dir, "cache/v1/designs/notes.txt")); errors.Is(err, os.ErrNotExist) {
		t.Error("it removed a file of the user's")
	}
}
