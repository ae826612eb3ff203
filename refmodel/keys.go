package refmodel

import (
	"cmp"
	"fmt"
)

// stored is the read-only content of a key or a GGSW ciphertext: its words in
// storage order, and the set that gives them their shape.
type stored struct {
	params Params
	data   []Element
}

// Params returns the parameter set that the value was made for.
func (s stored) Params() Params { return s.params }

// Words returns a copy of the value in storage order.
func (s stored) Words() []uint64 { return toWords(s.data) }

// String gives the size and the parameter set, as the words can fill gigabytes.
func (s stored) String() string { return fmt.Sprintf("%d words for %v", len(s.data), s.params) }

// ntt returns s in the NTT domain, times 1/N.
func (s stored) ntt() stored {
	if s.params.check() != nil {
		return stored{}
	}
	return stored{s.params, s.params.ring.foldedNTT(s.params.Modulus(), s.data)}
}

// ggsw returns entry i of a bootstrapping key, sharing its storage.
func (s stored) ggsw(i int) (stored, error) {
	if err := cmp.Or(s.params.check(), checkRange("the bootstrapping key's entry", i, 0, s.params.LWEDim()-1)); err != nil {
		return stored{}, err
	}
	return stored{s.params, block(s.data, i, s.params.ggswSize())}, nil
}

// A GGSW ciphertext of m is k + 1 rows, each a [GLev] ciphertext: row i < k of
// −m·S_i, and row k of m. It is read-only, and is stored as
// [l][k+1 rows][k+1 polynomials][N].
type GGSW struct{ stored }

// An NTTGGSW is a [GGSW] ciphertext as hardware holds it: every polynomial is
// in the NTT domain and multiplied by 1/N. Words modulo 2^64 are first scaled
// by Q/2^64 and rounded, so its own are always below Q.
type NTTGGSW struct{ stored }

// NTT returns g in the form that an [Evaluator] takes.
func (g GGSW) NTT() NTTGGSW { return NTTGGSW{g.ntt()} }

// Row returns a copy of row i, for i from 0 to k.
func (g GGSW) Row(i int) (GLev, error) {
	p := g.params
	if err := cmp.Or(p.check(), checkRange("the GGSW row", i, 0, p.GLWEDim())); err != nil {
		return nil, err
	}
	row := p.viewRow(g.data, i)
	for level, c := range row {
		row[level] = c.clone()
	}
	return row, nil
}

// viewRow returns row i of the GGSW ciphertext that is stored in flat.
func (p Params) viewRow(flat []Element, i int) GLev {
	row := make(GLev, p.gadget.levels)
	for level := range row {
		row[level] = p.viewGLWE(block(flat, level*(p.GLWEDim()+1)+i, p.glweSize()))
	}
	return row
}

// A BootstrapKey is n [GGSW] ciphertexts back to back. Entry i encrypts bit i
// of the LWE key. It is read-only.
type BootstrapKey struct{ stored }

// An NTTBootstrapKey is a [BootstrapKey] as hardware holds it: n [NTTGGSW]
// ciphertexts back to back, so with 1/N folded in.
type NTTBootstrapKey struct{ stored }

// NTT returns a copy of the key in the form that an [Evaluator] takes.
func (k BootstrapKey) NTT() NTTBootstrapKey { return NTTBootstrapKey{k.ntt()} }

// Entry returns entry i, for i from 0 to n − 1, without copying it.
func (k BootstrapKey) Entry(i int) (GGSW, error) {
	entry, err := k.ggsw(i)
	return GGSW{entry}, err
}

// Entry returns entry i, for i from 0 to n − 1, without copying it.
func (k NTTBootstrapKey) Entry(i int) (NTTGGSW, error) {
	entry, err := k.ggsw(i)
	return NTTGGSW{entry}, err
}

// A SwitchKey is a key-switching key, stored as [k·N][levels][n+1]. Entry
// (i, j) is an LWE encryption of coefficient i of the GLWE key times weight j
// of [Params.SwitchGadget]. It is read-only.
type SwitchKey struct{ stored }

// entry returns entry (i, j), sharing its storage.
func (k SwitchKey) entry(i, j int) LWE {
	return block(k.data, i*k.params.switchGadget.levels+j, k.params.LWEDim()+1)
}
