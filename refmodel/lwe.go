package refmodel

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// An LWE ciphertext is its mask a followed by its body b. Its phase under the
// key s is b − ⟨a, s⟩. Its dimension is n before a bootstrap and k·N after.
type LWE []Element

// Dim returns the length of the mask.
func (c LWE) Dim() int { return len(c) - 1 }

// MulAdd returns c·x + y, for ciphertexts modulo Q of any one dimension. The
// factor may be negative.
func MulAdd(c int64, x, y LWE) (LWE, error) { return Prime.MulAdd(c, x, y) }

// MulAdd is [MulAdd] for ciphertexts modulo m.
func (m Modulus) MulAdd(c int64, x, y LWE) (LWE, error) {
	if len(x) == 0 || len(y) == 0 {
		return nil, errors.New("MulAdd: an LWE ciphertext is empty")
	}
	if len(x) != len(y) {
		return nil, fmt.Errorf("MulAdd: LWE ciphertexts have dimensions %d and %d, want the same", x.Dim(), y.Dim())
	}
	out := slices.Clone(y)
	m.addScaledTo(out, m.ReduceInt(c), x)
	return out, nil
}

// checkDim reports whether c has the dimension dim, which is called symbol.
func (c LWE) checkDim(symbol string, dim int) error {
	if c.Dim() != dim {
		return fmt.Errorf("LWE ciphertext has %d words, want %s + 1 = %d", len(c), symbol, dim+1)
	}
	return nil
}

// checkLWELength accepts the length of a ciphertext of either dimension.
func (p Params) checkLWELength(length int) error {
	if length == p.LWEDim()+1 || length == p.ExtractedDim()+1 {
		return p.check()
	}
	return cmp.Or(p.check(), fmt.Errorf("LWE ciphertext has %d words, want n + 1 = %d or k·N + 1 = %d",
		length, p.LWEDim()+1, p.ExtractedDim()+1))
}
