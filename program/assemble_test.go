package program_test

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/toroid-hdl/toroid/program"
	"github.com/toroid-hdl/toroid/refmodel"
)

var version1 = string(must(os.ReadFile("testdata/version1.s")))

func TestVersion1OfTheLanguage(t *testing.T) {
	u, prog := newUser(refmodel.Toy(), 1), must(assemble(refmodel.Toy(), version1))
	same(t, "inputs", prog.Inputs(), []string{"a", "b", "c"})
	same(t, "outputs", prog.Outputs(), []string{"square", "sum", "c"})
	same(t, "keys", prog.KeysUsed(program.KS), []int{0, 1})
	for m := range 4 {
		var got []int
		for _, c := range u.run(t, prog, u.encrypt(m/2, m%2, m)) {
			got = append(got, must(u.Decrypt(c)))
		}
		same(t, "results", got, []int{m * m % 4, m/2 + m%2, m + 1})
	}
}

func TestSpellingsGiveTheSameProgram(t *testing.T) {
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(version1) }
	utf16 := func(order unicode.Endianness, mark unicode.BOMPolicy) string {
		return must(unicode.UTF16(order, mark).NewEncoder().String(replace("\n", "\r\n")))
	}
	want := must(assemble(refmodel.Toy(), version1)).Disassemble()
	for name, source := range map[string]string{
		"CRLF":               replace("\n", "\r\n"),
		"CR":                 replace("\n", "\r"),
		"BOM":                "\ufeff" + version1,
		"UTF-16LE":           utf16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":           utf16(unicode.BigEndian, unicode.UseBOM),
		"unmarked UTF-16LE":  utf16(unicode.LittleEndian, unicode.IgnoreBOM),
		"unmarked UTF-16BE":  utf16(unicode.BigEndian, unicode.IgnoreBOM),
		"Latin-1 comment":    replace("²", "\xb2"),
		"tabs":               replace(" ", "\t"),
		"no-break spaces":    replace(" ", "\u00a0"),
		"tight":              replace(", ", ",", " = ", "="),
		"loose":              replace(",", " , ", "=", " = ", "\n", " \n  "),
		"options, no commas": replace(", key", " key", ", extract", " extract"),
		"leading zeros":      replace("=16", "=016"),
		"no last newline":    strings.TrimSpace(version1),
		"Ctrl-Z":             version1 + "\x1a",
		"upper case":         regexp.MustCompile(`(?m)^\S+|key|extract|0x`).ReplaceAllStringFunc(version1, strings.ToUpper),
	} {
		prog, err := assemble(refmodel.Toy(), source)
		same(t, name, err, nil)
		same(t, name, prog.Disassemble(), want)
	}
}

func TestMistakesHaveALineAndAColumn(t *testing.T) {
	const head = ".input a, b\n.output a\n.const one = 1\n.lut f = 0, 1, 2, 3\npbs w, a, f\n"
	for line, says := range map[string]string{
		"add y, a, b":                     `6:1: want pbs, ks, muladd, .input, .bit, .block, .output, .const or .lut, found "add"`,
		"# note":                          `6:1: want pbs, ks, muladd, .input, .bit, .block, .output, .const or .lut, found "#" (a comment starts with ";")`,
		"\tks é w":                        `6:7: want "," and the input's name, found "w"`,
		"ks y,":                           `6:6: want the input's name, found the end of the line`,
		"ks y, w,":                        `6:9: want key=I, found the end of the line`,
		"ks y, w, extract=1":              `6:10: want key=I, found "extract"`,
		"ks y, w, key=1, KEY=1":           `6:17: key is given twice`,
		"ks y, w, key=256":                `6:14: the key's number is 256, want 0 to 255`,
		"ks y, w, key=-1":                 `6:14: the key's number is -1`,
		"ks 1y, w":                        `6:4: want the result's name, found "1y"`,
		"ks \xe9, w":                      `6:4: want the result's name, found the byte 0xe9`,
		"ks y, W":                         `6:7: "W" is not defined, but "w" is`,
		"ks y, y":                         `6:7: "y" is not defined`,
		"ks y, f":                         `6:7: "f" is a table`,
		"ks y, b":                         `6:7: ks needs dimension kN, but "b" has dimension n (from line 5)`,
		"ks one, w":                       `6:4: cannot assign to "one", the .const of line 3`,
		"ks f, w":                         `6:4: cannot assign to "f", the .lut of line 4`,
		"pbs y, w, f":                     `6:8: pbs needs dimension n, but "w" has dimension kN (from line 5): put a ks before it`,
		"pbs y, a, b":                     `6:11: "b" is a ciphertext, want a table`,
		"pbs y, a, f, extract=64":         `6:22: the extraction index is 64, want 0 to 63`,
		"muladd y, a, 2, b":               `6:11: want the factor, an integer, found "a"`,
		"muladd y, 1.5, a, b":             `6:11: want the factor, an integer, found "1.5"`,
		"muladd y, −1, a, b":              `6:11: want the factor, an integer, found "−" (U+2212)`,
		"muladd y, 1, a, b, a":            `6:18: want the end of the line, found ","`,
		"muladd y, 1, a, w":               `6:17: muladd needs one dimension`,
		"muladd y, 9223372036854775808,a": `6:11: 9223372036854775808 does not fit`,
		".input b":                        `6:8: "b" is already declared on line 1`,
		".input c d":                      `6:10: want "," or the end of the line, found "d"`,
		".output z":                       `6:9: "z" is not defined`,
		".output w":                       `6:9: outputs share one file, so they need one dimension, but "a" has dimension n (from line 5) and "w" has dimension kN`,
		".const k = 4":                    `6:12: the message is 4, want 0 to 3`,
		".const k = 1, 2":                 `6:15: a .const has one value`,
		".lut g = 0, 1, 2":                `6:6: the table "g" has 3 values, want p = 4`,
		".lut g = 0, 1, -2, 3":            `6:16: the message is -2`,
		"ks " + strings.Repeat("y", 257):  `6:4: a word is longer than the limit of 256`,
		strings.Repeat(" ", 16<<20):       `1:1: the program is larger than the limit of 16 MiB`,
		strings.Repeat("ks y,w\n", 1<<18): `262149:7: more than the limit of 262144 instructions`,
	} {
		_, err := assemble(refmodel.Toy(), head+line)
		if _, placed := errors.AsType[*program.SourceError](err); !placed || !strings.HasPrefix(err.Error(), says) {
			t.Errorf("%.50q:\ngot  %v\nwant %s", line, err, says)
		}
	}
	_, err := assemble(refmodel.Toy(), "; nothing\n")
	refused(t, err, "1:1: the program has no .output")
	_, err = assemble(refmodel.Params{}, head)
	refused(t, err, "no parameter set")
	_, err = assemble(refmodel.Large(), strings.Replace(head, "3", "3, 4, 5, 6, 7", 1)+"pbs w,a,f,key=1\npbs w,a,f,key=2\npbs w,a,f,key=3\nks y,w")
	refused(t, err, "the limit is 8 GiB")
}

func inputsOf(p refmodel.Params, count, words int, notes refmodel.FileNotes) program.Options {
	return program.Options{Inputs: &refmodel.FileHeader{Kind: refmodel.LWEFile, Params: p, Shape: []int{count, words}, FileNotes: notes}}
}

func TestTheInputFileFixesAnOpenDimension(t *testing.T) {
	p, none := refmodel.Toy(), refmodel.FileNotes{}
	const open = ".input a\n.output y\n.const one = 1\nmuladd y, 1, one, a\n"
	wide := func(source string, options program.Options) bool {
		return must(program.Assemble(p, []byte(source), options)).Instructions()[0].Wide
	}
	same(t, "with no file", wide(open, program.Options{}), false)
	same(t, "with a wide file", wide(open, inputsOf(p, 1, 65, none)), true)
	same(t, "from a later line", wide(open+"ks y, y", program.Options{}), true)
	for says, options := range map[string]program.Options{
		"1:8: the inputs need dimension kN (from line 5), but the input file has dimension n": inputsOf(p, 1, 9, none),
		"variance is -1":                     inputsOf(p, 1, 65, refmodel.FileNotes{Variance: -1}),
		"1 inputs, but the input file has 2": inputsOf(p, 2, 65, none),
		"is lwe for paper, want lwe for toy": inputsOf(refmodel.Paper(), 1, 501, none),
	} {
		_, err := program.Assemble(p, []byte(open+"ks y, y"), options)
		refused(t, err, says)
	}
}

func TestAReassignedNameStaysInPlaceUnlessThatMakesAHazard(t *testing.T) {
	code := must(assemble(refmodel.Toy(), ".input a\n.output a\n.lut f = 0,0,0,0\nmuladd a,1,a,a\npbs u,a,f\nmuladd a,1,a,a")).Instructions()
	same(t, "in place", []bool{code[0].Out == code[0].X, code[2].Out == code[2].X}, []bool{true, false})
	same(t, "text", fmt.Sprint(code), "[muladd @9, 1, @9, @9 pbs @146, @9, @18, key=@512 muladd @211, 1, @9, @9]")
}

func TestLinkRefusesWhatDoesNotFit(t *testing.T) {
	u, prog := newUser(refmodel.Toy(), 1), must(assemble(refmodel.Toy(), version1))
	inputs := u.encrypt(0, 0, 0)
	other := newUser(must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) { l.Messages = 2 })), 1)
	link := func(keys program.Keys, inputs ...refmodel.LWE) error {
		_, err := prog.Link(keys, inputs)
		return err
	}
	refused(t, link(u.keys, inputs[:2]...), "3 inputs, but got 2")
	refused(t, link(u.keys, inputs[0], make(refmodel.LWE, 65), inputs[2]), `input "b" has 65 words, want n + 1 = 9`)
	refused(t, link(program.Keys{Bootstrap: u.keys.Bootstrap, Switch: u.keys.Switch[:1]}, inputs...), "key-switching key 1, which is missing")
	refused(t, link(program.Keys{Bootstrap: make([]refmodel.BootstrapKey, 2)}, inputs...), "bootstrapping key 0, which is missing")
	refused(t, link(other.keys, inputs...), "bootstrapping key 0 is for parameter set custom")
	_, err := prog.Results(program.Image{})
	refused(t, err, "the image has 0 words")
}

// Any source is refused at a place inside it, or disassembles to the same code.
func FuzzAssemble(f *testing.F) {
	f.Add([]byte(version1))
	f.Add([]byte(squareOfSum))
	f.Add([]byte("\xff\xfe.\x00i\x00n\x00p\x00u\x00t\x00 \x00a\x00"))
	f.Fuzz(func(t *testing.T, source []byte) {
		prog, err := program.Assemble(refmodel.Toy(), source, allowNoise)
		if err != nil {
			if at, ok := errors.AsType[*program.SourceError](err); !ok || min(at.Line, at.Column) < 1 || at.Line+at.Column > len(source)+2 {
				t.Fatalf("an error without a place: %v", err)
			}
			return
		}
		again := must(program.Assemble(refmodel.Toy(), []byte(prog.Disassemble()), allowNoise))
		same(t, "code", again.Instructions(), prog.Instructions())
		same(t, "the risk is a probability", prog.WorstRisk().Log2Failure <= 0, true)
	})
}
