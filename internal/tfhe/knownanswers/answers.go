// Package knownanswers holds results that pin down the TFHE arithmetic, and
// builds the inputs that they were computed from. They come from a separate
// big-integer implementation that multiplies without an NTT, so they check the
// reference model and the RTL alike.
package knownanswers

import (
	"bytes"
	"crypto/sha256"
	_ "embed"
	"encoding/binary"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"

	"github.com/toroid-hdl/toroid/refmodel"
)

//go:embed known-answers.json
var file []byte

// An Operation names a computation whose result has a known digest.
type Operation string

// The operations, with the inputs that each takes.
const (
	NTT             Operation = "ntt"                 // the transform of Poly
	IdentityTable   Operation = "lut_identity"        // the lookup table of f(m) = m
	ExternalProduct Operation = "external_product"    // GLWE ⊡ GGSW
	PBSRotateFirst  Operation = "pbs_rotate_first_h0" // see PBSCase
	PBSRotateLast   Operation = "pbs_rotate_last_h5"  // see PBSCase
	KeySwitch       Operation = "keyswitch"           // ExtractedLWE through SwitchKey
)

// PBSCase returns the bootstrap that is known for an order, and its extraction
// index. It takes LWE as the input, GLWE as the table and BootstrapKey as the
// key, and has no key switch.
func PBSCase(order refmodel.Order) (op Operation, index int) {
	if order == refmodel.RotateFirst {
		return PBSRotateFirst, 0
	}
	return PBSRotateLast, 5
}

// A Word is a 64-bit number, which the file writes as a decimal string.
type Word uint64

// UnmarshalText parses a decimal number.
func (w *Word) UnmarshalText(text []byte) error {
	value, err := strconv.ParseUint(string(text), 10, 64)
	*w = Word(value)
	return err
}

// Answers is the whole file.
type Answers struct {
	// StreamStart is the first words of Stream with seed 1.
	StreamStart []Word `json:"stream_seed_1_first_words"`
	// Psi maps a degree N to its root of unity.
	Psi map[int]Word `json:"psi"`
	// ModSwitch1024 maps an input to its modulus switch at N = 1024.
	ModSwitch1024 map[uint64]int `json:"modswitch_N1024"`
	// Decompose10x2 and Decompose2x8 map an input to its digits, least
	// significant first, for 2 levels of 10 bits and 8 levels of 2 bits.
	Decompose10x2 map[uint64][]int64 `json:"decompose_10x2"`
	Decompose2x8  map[uint64][]int64 `json:"decompose_2x8"`
	// Digests maps a parameter set's name and an operation to the Digest of
	// the result.
	Digests map[string]map[Operation]string `json:"sha256"`
}

// Load returns a fresh copy of the answers. It panics if the embedded file has
// an entry that Answers lacks, so that none can be passed over.
func Load() Answers {
	decoder := json.NewDecoder(bytes.NewReader(file))
	decoder.DisallowUnknownFields()
	var answers Answers
	if err := decoder.Decode(&answers); err != nil {
		panic(fmt.Sprintf("embedded known-answers.json: %v", err))
	}
	return answers
}

// Check returns nil only if words are the known result of op at the parameter
// set of the given name.
func Check(set string, op Operation, words []uint64) error {
	want, ok := Load().Digests[set][op]
	if !ok {
		return fmt.Errorf("no known answer for %s at parameter set %q", op, set)
	}
	if got := Digest(words); got != want {
		return fmt.Errorf("%s at %s: the %d words have digest %s, want %s", op, set, len(words), got, want)
	}
	return nil
}

// Digest returns the SHA-256 of the little-endian words, in hexadecimal.
func Digest(words []uint64) string {
	encoded := make([]byte, 0, 8*len(words))
	for _, word := range words {
		encoded = binary.LittleEndian.AppendUint64(encoded, word)
	}
	sum := sha256.Sum256(encoded)
	return hex.EncodeToString(sum[:])
}
