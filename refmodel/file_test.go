package refmodel_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/toroid-hdl/toroid/refmodel"
)

// Files that version 1 of the format wrote. Never change them: users keep such files.
var goldenFiles = []string{"secret.key", "bootstrap.key", "switch.key", "bits.ct"}

func golden(name string) []byte {
	return must(os.ReadFile(filepath.Join("testdata", "version1", name)))
}

func reader(file []byte) *refmodel.FileReader {
	return must(refmodel.NewFileReader(bytes.NewReader(file)))
}

// rewrite reads a file of any kind, and writes it again.
func rewrite(r io.Reader) ([]byte, error) {
	f, err := refmodel.NewFileReader(r)
	if err != nil {
		return nil, err
	}
	switch h := f.Header(); h.Kind {
	case refmodel.SecretKeyFile:
		return copyWith(f.SecretKey, refmodel.WriteSecretKey, h)
	case refmodel.BootstrapKeyFile:
		return copyWith(f.BootstrapKey, refmodel.WriteBootstrapKey, h)
	case refmodel.SwitchKeyFile:
		return copyWith(f.SwitchKey, refmodel.WriteSwitchKey, h)
	default:
		return copyWith(f.Ciphertexts, func(w io.Writer, c []refmodel.LWE, notes refmodel.FileNotes) error {
			return refmodel.WriteCiphertexts(w, h.Params, c, notes)
		}, h)
	}
}

func copyWith[T any](read func() (T, error), write func(io.Writer, T, refmodel.FileNotes) error, h refmodel.FileHeader) ([]byte, error) {
	content, err := read()
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = write(&out, content, h.FileNotes)
	return out.Bytes(), err
}

// sources returns a reader that can seek, and one that cannot.
func sources(file []byte) []io.Reader {
	return []io.Reader{bytes.NewReader(file), iotest.HalfReader(bytes.NewReader(file))}
}

// handmade builds a file without the writer. SUM in the header stands for the digest.
func handmade(header string, words ...uint64) []byte {
	body := must(binary.Append(nil, binary.LittleEndian, words))
	return append([]byte("TOROID1\n"+strings.Replace(header, "SUM", fmt.Sprintf("%x", sha256.Sum256(body)), 1)+"\n"), body...)
}

const toyHeader = `{"kind":"lwe","params":"toy","shape":[1,9],"sha256":"SUM"}`

var toyWords = []uint64{1, 2, 3, 4, 5, 6, 7, 8, refmodel.Q - 1}

func TestVersion1FilesStillWork(t *testing.T) {
	bits, secret := reader(golden("bits.ct")), must(reader(golden("secret.key")).SecretKey())
	p := must(refmodel.Toy().With(func(l *refmodel.ParamsLiteral) {
		l.LWEDim, l.Degree, l.Messages, l.Order = 2, 32, 2, refmodel.RotateLast
	}))
	equal(t, bits.Header(), refmodel.FileHeader{
		Kind: refmodel.LWEFile, Params: p, Shape: []int{2, 3},
		FileNotes: refmodel.FileNotes{KeyID: "golden", Variance: 1e-9, Correlated: true},
	}, "header")
	bootstrap, keySwitch := must(reader(golden("bootstrap.key")).BootstrapKey()), must(reader(golden("switch.key")).SwitchKey())
	eval := must(refmodel.NewEvaluator(p))
	var inverted []int
	for _, c := range must(bits.Ciphertexts()) {
		inverted = append(inverted, must(secret.Decrypt(must(eval.KeySwitch(must(eval.PBS(c, must(p.Table(1, 0)), bootstrap.NTT(), 0)), keySwitch)))))
	}
	equal(t, inverted, []int{1, 0}, "inverted bits")
}

func TestFilesAreWrittenAsTheyAreRead(t *testing.T) {
	long := make([]uint64, 65*200) // several chunks
	for i := range long {
		long[i] = uint64(i)
	}
	files := [][]byte{
		handmade(toyHeader, toyWords...),
		handmade(strings.Replace(toyHeader, "1,9", "0,9", 1)),
		handmade(strings.Replace(toyHeader, "1,9", "200,65", 1), long...),
	}
	for _, name := range goldenFiles {
		files = append(files, golden(name))
	}
	for i, file := range files {
		for _, r := range sources(file) {
			equal(t, must(rewrite(r)), file, "file %d", i)
		}
	}
	equal(t, must(reader(files[0]).Ciphertexts())[0].Words(), toyWords, "words")
}

func TestHeadersOfOtherWriters(t *testing.T) {
	for _, header := range []string{
		"  { \"sha256\" :\t\"SUM\", \"shape\": [ 1, 9 ], \"params\": \"toy\", \"kind\": \"lwe\" } \r",
		`{"kind":"lwe","Kind":"x","SHAPE":7,"more":{"kind":[null]},"key_id":null,"params":"toy","shape":[1,9],"sha256":"SUM"}`,
		`{"kind":"lwe","shape":[1,9],"sha256":"SUM","params":{"N":64,"n":8,"k":1,"K":5,"base_log":10,"levels":2,"ks_base_log":4,"ks_levels":5,` +
			`"sigma_lwe":9.313225746154785e-10,"sigma_glwe":9.094947017729282e-13,"p":4,"order":"first"}}`,
	} {
		equal(t, must(rewrite(bytes.NewReader(handmade(header, toyWords...)))), handmade(toyHeader, toyWords...), "%s", header)
	}
}

func TestBadFilesNameTheirCause(t *testing.T) {
	good := handmade(toyHeader, toyWords...)
	with := func(old, replacement string) []byte {
		return handmade(strings.Replace(toyHeader, old, replacement, 1), toyWords...)
	}
	custom := func(old, replacement string) []byte {
		return bytes.Replace(golden("bits.ct"), []byte(old), []byte(replacement), 1)
	}
	twos := make([]uint64, 72)
	twos[70] = 2
	for says, file := range map[string][]byte{
		"is empty":                           nil,
		"first line is not TOROID1":          make([]byte, 1<<17),
		"byte-order mark":                    append([]byte("\ufeff"), good...),
		"version 3, and this release":        bytes.Replace(good, []byte("TOROID1"), []byte("TOROID3"), 1),
		"ends inside its header":             good[:30],
		"limit of 64 KiB":                    with("{", "{"+strings.Repeat(" ", 1<<16)),
		"not a JSON object":                  with("}", ""),
		`"shape" is missing`:                 with("shape", "Shape"),
		`"shape" cannot be`:                  with("1,9", "1e99,9"),
		`unknown kind "glwe"`:                with("lwe", "glwe"),
		`unknown parameter set "tiny"`:       with("toy", "tiny"),
		"a set's name or an object":          with(`"toy"`, "3"),
		"64 hexadecimal digits":              with("SUM", "00"),
		"[count 9] or [count 65]":            with("1,9", "9,1"),
		"ciphertexts is -1":                  with("1,9", "-1,9"),
		"ciphertexts is 2049638230412172402": with("1,9", "2049638230412172402,9"), // times 9, it wraps to 2
		"has the shape [72]":                 with("lwe", "secret_key"),
		"variance is -1":                     with("{", `{"variance":-1,`),
		`"n" is missing`:                     custom(`"n":2,`, ""),
		"Degree (N) is 33":                   custom(`"N":32`, `"N":33`),
		`"order" is ""`:                      custom(`"last"`, `""`),
		"truncated: 71 bytes":                good[:len(good)-1],
		"too long":                           append(bytes.Clone(good), '\n'),
		"corrupt":                            append(bytes.Clone(good[:len(good)-1]), 0),
		"word 8 is 0xffffffff00000001":       handmade(toyHeader, 0, 0, 0, 0, 0, 0, 0, 0, refmodel.Q),
		"word 70: neither 0 nor 1":           handmade(`{"kind":"secret_key","params":"toy","shape":[72],"sha256":"SUM"}`, twos...),
	} {
		for _, r := range sources(file) {
			if _, err := rewrite(r); err == nil || !strings.Contains(err.Error(), says) {
				t.Errorf("got the error %v, want one with %q", err, says)
			}
		}
	}
	_, err := reader(good).SwitchKey()
	equal(t, fmt.Sprint(err), "the file's kind is lwe, want switch_key", "wrong kind")
	_, err = rewrite(io.MultiReader(bytes.NewReader(good[:len(good)-9]), iotest.ErrReader(os.ErrClosed)))
	equal(t, errors.Is(err, os.ErrClosed), true, "a failing source: %v", err)
}

func TestBadFilesAllocateLittle(t *testing.T) {
	claim := handmade(`{"kind":"bootstrap_key","params":"large","shape":[800,5,2,2,16384],"sha256":"SUM"}`, toyWords...)
	corrupt := handmade(strings.Replace(toyHeader, "1,9", "200000,9", 1), make([]uint64, 200000*9)...)
	corrupt[len(corrupt)-1]++
	for i, r := range append(sources(claim), bytes.NewReader(corrupt)) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := rewrite(r)
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; err == nil || allocated > 2<<20 {
			t.Errorf("file %d: allocated %d bytes, with the error %v", i, allocated, err)
		}
	}
}

func TestTheWriterRefusesWhatCouldNotBeRead(t *testing.T) {
	p, none := refmodel.Toy(), refmodel.FileNotes{}
	var out bytes.Buffer
	for says, err := range map[string]error{
		"one shape":        refmodel.WriteCiphertexts(&out, p, []refmodel.LWE{make(refmodel.LWE, 9), make(refmodel.LWE, 65)}, none),
		"shape is [1 10]":  refmodel.WriteCiphertexts(&out, p, []refmodel.LWE{make(refmodel.LWE, 10)}, none),
		"limit of 64 KiB":  refmodel.WriteCiphertexts(&out, p, nil, refmodel.FileNotes{KeyID: strings.Repeat("x", 1<<16)}),
		"no parameter set": refmodel.WriteSwitchKey(&out, refmodel.SwitchKey{}, none),
	} {
		if err == nil || !strings.Contains(err.Error(), says) || out.Len() > 0 {
			t.Errorf("wrote %d bytes with the error %v, want none and %q", out.Len(), err, says)
		}
	}
}

// A file is refused or accepted however it arrives, and one that is accepted keeps its words.
func FuzzFileReader(f *testing.F) {
	f.Add(handmade(toyHeader, toyWords...))
	for _, name := range goldenFiles {
		f.Add(golden(name))
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		first, err := rewrite(sources(file)[0])
		second, streamErr := rewrite(sources(file)[1])
		equal(t, streamErr == nil, err == nil, "accepted from a stream (%v, %v)", streamErr, err)
		if err == nil {
			equal(t, second, first, "content from a stream")
			equal(t, bytes.SplitN(first, []byte("\n"), 3)[2], bytes.SplitN(file, []byte("\n"), 3)[2], "words")
			equal(t, must(rewrite(bytes.NewReader(first))), first, "a second rewriting")
		}
	})
}
