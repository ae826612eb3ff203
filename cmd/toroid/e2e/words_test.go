package e2e

import (
	"path/filepath"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/shell"
	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// wordSet is small and has no security, but holds blocks as tfhers does.
const wordSet = `{"n": 2, "k": 1, "N": 256, "base_log": 23, "levels": 1, "ks_base_log": 4, "ks_levels": 5, "p": 16, "order": "first",
	"modulus": "2^64", "centred_switch": true, "tuniform_lwe": 20, "tuniform_glwe": 17}`

func wordFolder(t *testing.T) string {
	dir := folder(t, map[string]string{"my set.json": wordSet, "step.v": `
		module step(input signed [6:0] total, amount, output signed [6:0] next); assign next = total < 0 ? total + amount : total - amount; endmodule`})
	sh(t, dir, toroid+" keygen --params 'my set.json' --out keys && "+toroid+" compile --words --top step --params 'my set.json' --out step.asm step.v", 0,
		`step.asm: 8 input blocks, 4 output blocks`)
	sh(t, dir, toroid+" encrypt --keys keys --width 7 --out total -- -50 && "+toroid+" encrypt --keys keys --width 7 --out amount 0x1f", 0)
	return dir
}

const stepOn = " run step.asm --keys keys --in total --in amount "

func TestAWordProgramRunsOnItsOwnOutput(t *testing.T) {
	dir := wordFolder(t)
	for _, want := range []string{"-19", "12", "-19"} {
		sh(t, dir, toroid+stepOn+"--out total --engine model", 0, `estimated cycles: \d+, with 2 lanes`)
		sh(t, dir, toroid+" decrypt --keys keys --width 7 --signed total", 0, `^`+want+`\n$`)
	}
	sh(t, dir, toroid+" decrypt --keys keys --width 2,5 total", 0, `^1\n27\n$`)

	sh(t, dir, toroid+" encrypt --keys keys --width 8 --out wide 255 && "+toroid+" encrypt --keys keys --out plain 1 1 1 1 && "+toroid+" keygen --params toy --out toy", 0)
	const run, encrypt, compile = "run step.asm --keys keys --engine model --out new --in total", "encrypt --keys keys --out new ", "compile --top step --out new step.v "
	for arguments, says := range map[string]string{
		run: "8 inputs", run + " --in wide": "has one bit, but ciphertext 8", run + " --in plain": "need one dimension", run + " --in amount --rtl .": "is a simulator",
		encrypt + "--width 7 128": "has 8 bits", encrypt + "--width 7 -- -65": "has 8 bits", encrypt + "--width 0 1": "from 1 to 4096", encrypt + "--width 8 1.5": "want an integer",
		encrypt + "--width 8,1 1": "a multiple of the 2 widths", "encrypt --keys toy --out new --width 8 1": "p of 16 or more",
		"decrypt --keys keys --width 6 wide": "no whole number", "decrypt --keys keys --width 7 wide": "too large for its place", "decrypt --keys keys --signed wide": "needs --width",
		compile + "--params toy --words": "p of 16 or more", compile + "--params tfhers --words --fresh": "does not go with", compile + "--params tfhers --fewest": "need --words",
		compile + "--params step.v": "step.v: line 2: not JSON", compile + "--params total": "holds a key or ciphertexts", compile + "--params keys/secret.key": "secret",
		compile + "--params keys": "is a directory", "keygen --params absent.json --out new": "or a file",
	} {
		sh(t, dir, toroid+" "+arguments, 2, says)
	}
	sh(t, dir, "test ! -e new", 0)
}

func TestRunTakesTheProcessorFromAFolder(t *testing.T) {
	tiers.Nightly(t, "it builds the processor")
	source, err := filepath.Abs("../../../rtl")
	if err != nil {
		t.Fatal(err)
	}
	dir := wordFolder(t)
	sh(t, dir, "cp -r "+shell.Quote(source)+" mine && "+toroid+stepOn+"--out rtl.ct --rtl mine && "+toroid+stepOn+"--out model.ct --engine model && cmp rtl.ct model.ct", 0)
	sh(t, dir, "echo broken >> mine/core/processor.sv && "+toroid+stepOn+"--out rtl.ct --rtl mine", 2, `core/processor.sv`)
}
