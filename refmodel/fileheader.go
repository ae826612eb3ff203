package refmodel

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

const (
	fileMagic      = "TOROID"
	fileVersion    = 2
	maxBitsNotes   = 60_000
	maxHeaderBytes = 1 << 16
	maxFileWords   = maxKeyWords
)

// A FileKind says what a file holds.
type FileKind string

// The kinds of file.
const (
	SecretKeyFile    FileKind = "secret_key"
	BootstrapKeyFile FileKind = "bootstrap_key"
	SwitchKeyFile    FileKind = "switch_key"
	LWEFile          FileKind = "lwe"
)

// FileNotes are the optional fields of a file's header. The zero value has none.
type FileNotes struct {
	// KeyID is the same in all files that belong to one secret key. It says
	// nothing about the key's bits.
	KeyID string `json:"key_id,omitempty"`
	// Variance, if not 0, bounds the noise variance of each ciphertext, as a
	// fraction of the modulus squared.
	Variance float64 `json:"variance,omitempty"`
	// Correlated says that the ciphertexts' noises may depend on each other.
	Correlated bool `json:"correlated,omitempty"`
	// Bits, if not "", has a digit for each ciphertext, 1 or 2: its message is known to fit
	// in so many bits. A file of more than 60,000 ciphertexts leaves it out.
	Bits string `json:"bits,omitempty"`
}

// A FileHeader describes a file of a key or of ciphertexts.
type FileHeader struct {
	Kind   FileKind
	Params Params
	// Shape is the extent of the words in each dimension. For an [LWEFile], it is
	// the number of ciphertexts and the words in each.
	Shape []int
	FileNotes
}

type digest = [sha256.Size]byte

// keyShape returns nil unless kind is that of a key.
func (p Params) keyShape(kind FileKind) []int {
	switch kind {
	case SecretKeyFile:
		return []int{p.LWEDim() + p.ExtractedDim()}
	case BootstrapKeyFile:
		return []int{p.LWEDim(), p.gadget.levels, p.GLWEDim() + 1, p.GLWEDim() + 1, p.Degree()}
	case SwitchKeyFile:
		return []int{p.ExtractedDim(), p.switchGadget.levels, p.LWEDim() + 1}
	}
	return nil
}

// check bounds the size of the file.
func (h FileHeader) check() error {
	p := h.Params
	if err := p.check(); err != nil {
		return err
	}
	want := p.keyShape(h.Kind)
	switch {
	case !(h.Variance >= 0 && h.Variance <= 1):
		return fmt.Errorf("the variance is %g, want 0 to 1", h.Variance)
	case want != nil && !slices.Equal(h.Shape, want):
		return fmt.Errorf("the shape is %.80s, but a %s for %v has the shape %v", fmt.Sprint(h.Shape), h.Kind, p, want)
	case want != nil:
		return nil
	case h.Kind != LWEFile:
		return fmt.Errorf("unknown kind %.40q: want %s, %s, %s or %s", h.Kind, SecretKeyFile, BootstrapKeyFile, SwitchKeyFile, LWEFile)
	case len(h.Shape) != 2 || p.checkLWELength(h.Shape[1]) != nil:
		return fmt.Errorf("the shape is %.80s, but ciphertexts for %v have the shape [count %d] or [count %d]",
			fmt.Sprint(h.Shape), p, p.LWEDim()+1, p.ExtractedDim()+1)
	case h.Bits != "" && (len(h.Bits) != h.Shape[0] || strings.Trim(h.Bits, "12") != ""):
		return fmt.Errorf(`"bits" is %.40q, want a 1 or a 2 for each of the %d ciphertexts`, h.Bits, h.Shape[0])
	}
	return checkRange("the number of ciphertexts", h.Shape[0], 0, maxFileWords/h.Shape[1])
}

func (h FileHeader) words() int {
	words := 1
	for _, extent := range h.Shape {
		words *= extent
	}
	return words
}

// encode returns the file's first two lines.
func (h FileHeader) encode(sum digest) ([]byte, error) {
	if err := h.check(); err != nil {
		return nil, err
	}
	if len(h.Bits) > maxBitsNotes {
		h.Bits = ""
	}
	line, err := json.Marshal(struct {
		Kind   FileKind `json:"kind"`
		Params any      `json:"params"`
		Shape  []int    `json:"shape"`
		SHA256 string   `json:"sha256"`
		FileNotes
	}{h.Kind, paramsToJSON(h.Params), h.Shape, hex.EncodeToString(sum[:]), h.FileNotes})
	if len(line) >= maxHeaderBytes {
		return nil, errLongHeader
	}
	return fmt.Appendf(nil, "%s%d\n%s\n", fileMagic, h.Params.fileVersion(), line), err
}

// fileVersion returns the earliest version that can describe p. A reader of version 1 knows
// no field that came later, and would take the words for those of another set.
func (p Params) fileVersion() int {
	if p.Modulus() == Native || p.lit.LWETUniform != 0 || p.lit.GLWETUniform != 0 {
		return 2
	}
	return 1
}

var errLongHeader = errors.New("the header is longer than the limit of 64 KiB")

// readHeader reads a file's first two lines. The buffer of r limits their length.
func readHeader(r *bufio.Reader) (FileHeader, digest, error) {
	if err := readMagic(r); err != nil {
		return FileHeader{}, digest{}, err
	}
	line, err := r.ReadSlice('\n')
	switch {
	case errors.Is(err, bufio.ErrBufferFull):
		err = errLongHeader
	case errors.Is(err, io.EOF):
		err = errors.New("truncated: the file ends inside its header")
	}
	if err != nil {
		return FileHeader{}, digest{}, err
	}
	h, sum, err := parseHeader(line)
	if err != nil {
		return FileHeader{}, digest{}, fmt.Errorf("bad header: %w", err)
	}
	return h, sum, nil
}

func readMagic(r *bufio.Reader) error {
	line, err := r.ReadSlice('\n')
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
		return err
	}
	number, marked := bytes.CutPrefix(bytes.TrimRight(line, "\r\n"), []byte(fileMagic))
	version, err := strconv.ParseUint(string(number), 10, 16)
	switch {
	case len(line) == 0:
		return errors.New("the file is empty")
	case slices.ContainsFunc([]string{"\xef\xbb\xbf", "\xff\xfe", "\xfe\xff"}, func(mark string) bool { return bytes.HasPrefix(line, []byte(mark)) }):
		return errors.New("the file starts with a byte-order mark, so it was saved as text: keys and ciphertexts are binary")
	case !marked || err != nil:
		return fmt.Errorf("not a key or ciphertext file: its first line is not %s1 or %[1]s2", fileMagic)
	case version < 1 || version > fileVersion:
		return fmt.Errorf("the file has format version %d, and this release reads versions 1 and %d", version, fileVersion)
	}
	return nil
}

func parseHeader(line []byte) (h FileHeader, sum digest, err error) {
	var (
		fields jsonObject
		params json.RawMessage
		hexSum string
	)
	if err := json.Unmarshal(line, &fields); err != nil {
		return h, sum, fmt.Errorf("the second line is not a JSON object: %w", err)
	}
	if err := cmp.Or(
		fields.required("kind", &h.Kind), fields.required("params", &params),
		fields.required("shape", &h.Shape), fields.required("sha256", &hexSum),
		fields.optional("key_id", &h.KeyID), fields.optional("variance", &h.Variance), fields.optional("correlated", &h.Correlated),
		fields.optional("bits", &h.Bits),
	); err != nil {
		return h, sum, err
	}
	raw, err := hex.DecodeString(hexSum)
	if err != nil || len(raw) != len(sum) {
		return h, sum, errors.New(`"sha256" is not 64 hexadecimal digits`)
	}
	if h.Params, err = paramsFromJSON(params); err != nil {
		return h, sum, fmt.Errorf(`"params": %w`, err)
	}
	return h, digest(raw), h.check()
}
