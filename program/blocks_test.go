package program_test

import (
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

func nativeToy() refmodel.Params {
	return must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.Modulus, l.CentredSwitch = refmodel.Native, true }))
}

func lines(source string) []byte { return []byte(strings.ReplaceAll(source, " / ", "\n")) }

func TestResultsShareATableEqually(t *testing.T) {
	u := newUser(nativeToy(), 1)
	prog := must(program.Assemble(u.Params(), lines(".input x / .output u, v / .lut f = 3, 1, 0, 2 / pbs (u, v), x, f"), program.Options{}))
	for m, want := range [][]int{{3, 0}, {1, 2}} {
		results := u.run(t, prog, u.encrypt(m))
		same(t, "the results", []int{must(u.Decrypt(results[0])), must(u.Decrypt(results[1]))}, want)
	}
}

func TestBadListsOfResults(t *testing.T) {
	for code, says := range map[string]string{
		"pbs (a, b, c, d, e, g, h, i, j), x, f, stride=1": "at most 8 results", "pbs (a, a), x, f": `"a" names two results`,
		"pbs a, x, f, stride=1": "needs several results", "pbs (a, b, c, d, e), x, f": "5 results cannot share", "pbs (a, f), x, f": "cannot assign",
		"pbs (a, b), x, f, stride=64": "the stride", "pbs (a, b, x, f": `"," or ")"`, "pbs (), x, f": "the result's name", "ks (a, b), x": "the result's name",
	} {
		_, err := program.Assemble(refmodel.Toy(), lines(".input x / .output a / .lut f = 0, 1, 2, 3 / "+code), allowNoise)
		refused(t, err, says)
	}
}

func TestOutputsAreBlocksOnlyIfTheirRangesShowIt(t *testing.T) {
	for code, want := range map[string]string{
		"muladd y, 2, a, b": "2", "muladd y, 0, c, b": "1", "muladd y, 1, a, c": "", "muladd y, -1, a, b": "", "muladd y, -1, a, one": "1",
		"ks y, a": "", "ks t, a / pbs y, t, f": "1", "ks t, c / pbs y, t, f": "2", "ks t, a / pbs (u, y), t, f": "2", "ks t, c / pbs (u, y), t, f": "",
		"muladd t, 1, a, c / ks t, t / pbs y, t, f": "", "ks t, a / pbs y, t, f, extract=1": "", "muladd y, 4611686018427387904, a, b": "",
	} {
		prog := must(program.Assemble(nativeToy(), lines(".bit a, b / .block c / .const one = 1 / .output y / .lut f = 1, 0, 3, 2 / "+code), allowNoise))
		same(t, code, prog.ResultNotes().Bits, want)
		same(t, "the listing of "+code, must(program.Assemble(nativeToy(), []byte(prog.Disassemble()), allowNoise)).ResultNotes().Bits, want)
	}
}

func TestAFileMustVouchForBlocks(t *testing.T) {
	p := nativeToy()
	for bits, says := range map[string]string{"12": "", "11": "", "22": `"a" has one bit`, "": "must be a clean block"} {
		_, err := program.Assemble(p, lines(".bit a / .block b / .output a"), inputsOf(p, 2, p.ExtractedDim()+1, refmodel.FileNotes{Bits: bits}))
		if says == "" {
			same(t, bits, err, nil)
		} else {
			refused(t, err, says)
		}
	}
}
