package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

const squareSource = `.input  a, b
.output y
.lut    sq = 0, 1, 0, 1
muladd  t, 2, a, b
pbs     u, t, sq
ks      y, u
`

// A desk is a folder with square.s, toy keys in keys/, and 1 and 1 encrypted in in.ct.
type desk struct {
	t   *testing.T
	dir string
}

func newDesk(t *testing.T, files map[string]string) desk {
	t.Helper()
	files["square.s"] = squareSource
	d := desk{t, folder(t, files)}
	d.sh("toroid keygen --params toy --out keys --pairs 2 && toroid encrypt --keys keys --out in.ct 1 1", 0)
	return d
}

func (d desk) sh(line string, status int, patterns ...string) string {
	d.t.Helper()
	return sh(d.t, d.dir, strings.ReplaceAll(line, "toroid ", toroid+" "), status, patterns...)
}

// snapshot lists every file with its digest.
func (d desk) snapshot() string { return d.sh("find . -type f -exec sha256sum {} + | sort", 0) }

const runSquare = "toroid run square.s --engine model --keys keys --in in.ct --out out.ct"

func TestRunNeedsNoSecretKey(t *testing.T) {
	d := newDesk(t, map[string]string{})
	// Opening a pipe that has no writer blocks.
	d.sh("mv keys/secret.key . && mkfifo keys/secret.key && timeout 60 "+runSquare, 0,
		`instructions: 3 \(1 pbs, 1 ks, 1 muladd\)`, `worst failure probability: 2\^-114.7, in the pbs of line 5`, `\[3/3\]`)
	d.sh("timeout 60 "+runSquare+" --in keys/secret.key", 2, "is a secret key")
	d.sh("toroid decrypt --keys . out.ct", 0, `^1\n$`)
}

func TestKeygenKeepsTheSecret(t *testing.T) {
	d := newDesk(t, map[string]string{})
	mode := func() {
		t.Helper()
		if info, err := os.Stat(filepath.Join(d.dir, "keys", "secret.key")); err != nil || info.Mode() != 0o600 {
			t.Fatalf("secret.key: %v, %v", info, err)
		}
	}
	mode()
	d.sh("ln -s keys/secret.key link && cp keys/secret.key copy", 0)
	before := d.snapshot()
	d.sh("toroid keygen --params toy --out keys", 2, "secret.key already exists.*--force")
	d.sh("ulimit -f 8; toroid keygen --params toy --out keys --force", 2, "cannot write keys/bootstrap.key: file too large")
	for _, out := range []string{"keys/secret.key", "link", "copy", "keys/switch.key"} {
		d.sh("toroid encrypt --keys keys 1 --out "+out, 2, "secret key|must not replace")
		d.sh(runSquare+" --out "+out, 2, "secret key|must not replace")
	}
	if after := d.snapshot(); after != before {
		t.Fatalf("the files changed from\n%s\nto\n%s", before, after)
	}
	d.sh("chmod 666 keys/secret.key && umask 0 && toroid keygen --params toy --out keys --force && ! cmp copy keys/secret.key", 0)
	mode()
	d.sh("toroid decrypt --keys keys in.ct", 2, "in.ct and keys/secret.key belong to different secret keys")
}

func TestBadInputIsStatus2AndKeepsTheOldOutput(t *testing.T) {
	d := newDesk(t, map[string]string{
		"out.ct":   "old",
		"typo.s":   strings.Replace(squareSource, "u, t", "u, z", 1),
		"second.s": strings.Replace(squareSource, "y, u", "y, u, key=2", 1),
		"noisy.s":  strings.Replace(squareSource, "2,", "100000000,", 1),
	})
	d.sh(`toroid keygen --params toy --out other && toroid encrypt --keys other --out other.ct 1 1 && toroid encrypt --keys keys --out one.ct 1 &&
		cp -r keys cut && truncate -s -1 cut/switch.key && cp -r keys mixed && cp other/switch.key mixed &&
		cp -r keys rotten && printf 12345678 | dd of=rotten/bootstrap.key bs=1 seek=999 conv=notrunc &&
		cp -r keys swapped && cp keys/switch.key swapped/bootstrap.key && cp -r keys half && rm half/switch.key &&
		(head -2 in.ct | sed 's/toy/paper/; s/2,9/2,501/'; head -c 8016 /dev/zero) > paper.ct`, 0)
	before := d.snapshot()
	with := func(source string) string { return strings.Replace(runSquare, "square.s", source, 1) }
	for line, says := range map[string]string{
		runSquare + " --keys cut":                       "cut/switch.key: truncated",
		runSquare + " --keys rotten":                    "rotten/bootstrap.key: corrupt",
		runSquare + " --keys swapped":                   "kind is switch_key, want bootstrap_key",
		runSquare + " --keys mixed":                     "different secret keys",
		runSquare + " --keys half":                      "half/switch.key: no such file",
		runSquare + " --keys absent":                    "absent has no bootstrap.key",
		runSquare + " --in other.ct":                    "different secret keys",
		runSquare + " --in paper.ct":                    "paper.ct is for paper, but keys/bootstrap.key is for toy",
		runSquare + " --in one.ct":                      "2 inputs, but the input file has 3",
		runSquare + " --in square.s":                    "square.s: not a key or ciphertext file",
		runSquare + " --in keys":                        "is a directory",
		runSquare + " --in ''":                          "name their file with --in",
		runSquare + " --out absent/out.ct":              "^toroid: cannot write absent/out.ct: no such file",
		runSquare + " --out keys":                       "keys is a folder",
		runSquare + " --out ./square.s":                 "is the program",
		runSquare + " --engine fpga":                    "want verilator, icarus or model",
		runSquare + " --lanes 3":                        "--lanes is 3",
		runSquare + " --latency -1":                     "--latency is -1",
		with("typo.s"):                                  `typo.s:5:12: "z" is not defined`,
		with("second.s"):                                "keys/switch.2.key does not exist",
		with("noisy.s"):                                 "noisy.s:5:1: too much noise.*line 5.*--allow-noise",
		with("in.ct"):                                   "in.ct:1:1: want pbs",
		with("/dev/zero"):                               "limit of 16 MiB",
		with(""):                                        "run takes one PROGRAM",
		"toroid asm square.s":                           "asm needs --params NAME",
		"toroid asm square.s --params std128":           "square.s:3:9: .*want p = 16",
		"toroid keygen --params tiny --out new":         "want one of toy",
		"toroid keygen --params toy":                    "keygen needs --out DIR",
		"toroid keygen --params toy --out k --pairs 0":  "--pairs is 0",
		"toroid encrypt --keys keys --out out.ct":       "at least one VALUE",
		"toroid encrypt --keys keys --out out.ct 1 4":   "value 2, for parameter set toy: the message is 4, want 0 to 3",
		"toroid encrypt --keys keys --out out.ct -1":    "-1 is negative",
		"toroid encrypt --keys keys --out out.ct 1,2":   `value 1 is "1,2"`,
		"toroid encrypt --keys keys --out out.ct --bad": "unknown flag",
		"toroid decrypt --keys keys paper.ct":           "mismatched parameter sets",
		"toroid decrypt --keys keys in.ct >/dev/full":   "no space left",
	} {
		d.sh(line, 2, says)
	}
	if after := d.snapshot(); after != before {
		t.Fatalf("the files changed from\n%s\nto\n%s", before, after)
	}
	d.sh(with("noisy.s")+" --allow-noise && toroid decrypt --keys keys out.ct", 0, "results may be wrong")
}

func TestRunsChain(t *testing.T) {
	d := newDesk(t, map[string]string{
		"wide.s":     ".input a, b\n.output u, v\n.lut f = 3, 2, 1, 0\npbs u, a, f, key=1\nmuladd v, 1, u, u\n",
		"narrow.s":   ".input u, v\n.output u, v\nks u, u\nks v, v, key=1\n",
		"scale.s":    ".input a, b\n.output a\nmuladd a, 10000, a, b\n",
		"constant.s": ".output c\n.const c = 3\n",
	})
	const run = "toroid run --engine model --keys keys "
	d.sh(run+"wide.s --in in.ct --out x.ct && cat x.ct | "+run+"narrow.s --in /dev/stdin --out x.ct", 0)
	d.sh("toroid decrypt --keys keys x.ct", 0, `^2\n4\ntoroid: note: 1 of the values passed 3`)
	d.sh("toroid asm scale.s --in in.ct", 0)
	d.sh("toroid asm scale.s --in x.ct", 2, "too much noise")
	d.sh(run+"constant.s --out x.ct && toroid decrypt --keys keys x.ct", 0, `\n3\n$`)
	d.sh("toroid encrypt --keys keys --out /dev/stdout 0 3 | toroid decrypt --keys keys /dev/stdin", 0, `^0\n3\n$`)
}

func TestFilesWithoutAKeyIDAreTakenOnTrust(t *testing.T) {
	d := newDesk(t, map[string]string{})
	for _, name := range []string{"in.ct", "keys/bootstrap.key"} {
		path := filepath.Join(d.dir, name)
		edit(t, path, regexp.MustCompile(`,"key_id":"\w+"`).FindString(read(t, path)), "")
	}
	d.sh(runSquare+" && toroid decrypt --keys keys out.ct", 0, `\n1\n$`)
}

func TestAListingRunsLikeItsSource(t *testing.T) {
	d := newDesk(t, map[string]string{})
	d.sh("toroid asm square.s --params toy --list | tee listing.s", 0, `pbs w\d+, n\d+, t\d+ +; 1: line 5, sigma 3.16e-06, failure 2\^-114.7`)
	d.sh(runSquare+" && toroid run listing.s --engine model --keys keys --in in.ct --out again.ct && cmp out.ct again.ct", 0)
}

func TestEveryEngineWritesTheSameFile(t *testing.T) {
	tiers.Nightly(t, "it builds the processor")
	d := newDesk(t, map[string]string{"sum.s": ".input a, b\n.output a\nmuladd a, -1, a, b\n"})
	d.sh(runSquare+" && toroid run square.s --keys keys --in in.ct --out rtl.ct && cmp out.ct rtl.ct", 0, "running on verilator",
		`\[3/3\] instructions, \d+ cycles`, `cycles: [1-9]\d{3}\n`,
		`pbs utilisation: [1-9]\d\.\d% .*batches: 1, key bytes read: 32768`, `keyswitch utilisation: [1-9]\d\.\d% .*key bytes read: 23040`)
	const sum = "toroid run sum.s --keys keys --in in.ct "
	d.sh(sum+"--engine model --out out.ct && "+sum+"--engine icarus --lanes 4 --latency 1 --out rtl.ct && cmp out.ct rtl.ct", 0,
		"running on icarus, at toy with 4 lanes", `pbs utilisation: 0\.0%`)
	d.sh("PATH=/absent "+sum+"--engine icarus --out rtl.ct", 2, "apt-get install")
}
