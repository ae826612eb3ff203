// Package keylayout converts keys, in place, between the reference model's
// storage order and the order in which the hardware reads them from memory.
package keylayout

import (
	"iter"
	"slices"

	"github.com/toroid-hdl/toroid/refmodel"
)

// BootstrapSize returns the number of words in a bootstrapping key.
func BootstrapSize(p refmodel.Params) int {
	terms, slots := ggswShape(p)
	return p.LWEDim() * terms * slots
}

// SwitchSize returns the number of words in a key-switching key.
func SwitchSize(p refmodel.Params) int {
	terms, columns := switchShape(p)
	return terms * columns
}

// BootstrapToMemory takes any number of NTT-domain GGSW ciphertexts from
// [level][row][column][slot] to [column][slot][level][row], and returns words.
func BootstrapToMemory(p refmodel.Params, words []uint64) []uint64 {
	terms, slots := ggswShape(p)
	return transpose(words, terms, slots)
}

// BootstrapEntries yields a key as memory holds it, an entry at a time, since a key can fill gigabytes.
func BootstrapEntries(key refmodel.BootstrapKey) iter.Seq[[]uint64] {
	return func(yield func([]uint64) bool) {
		for i := range key.Params().LWEDim() {
			entry, _ := key.Entry(i) // i is in range
			if !yield(BootstrapToMemory(key.Params(), entry.NTT().Words())) {
				return
			}
		}
	}
}

// BootstrapFromMemory is the inverse of BootstrapToMemory.
func BootstrapFromMemory(p refmodel.Params, words []uint64) []uint64 {
	terms, slots := ggswShape(p)
	return transpose(words, slots, terms)
}

// SwitchToMemory takes a key-switching key from [kN][levels][n+1] to its
// negation as [n+1][kN][levels], and returns words.
func SwitchToMemory(p refmodel.Params, words []uint64) []uint64 {
	terms, columns := switchShape(p)
	return negate(p.Modulus(), transpose(words, terms, columns))
}

// SwitchFromMemory is the inverse of SwitchToMemory.
func SwitchFromMemory(p refmodel.Params, words []uint64) []uint64 {
	terms, columns := switchShape(p)
	return negate(p.Modulus(), transpose(words, columns, terms))
}

func ggswShape(p refmodel.Params) (terms, slots int) {
	return p.Gadget().Levels() * (p.GLWEDim() + 1), (p.GLWEDim() + 1) * p.Degree()
}

func switchShape(p refmodel.Params) (terms, columns int) {
	return p.ExtractedDim() * p.SwitchGadget().Levels(), p.LWEDim() + 1
}

// transpose transposes each of the matrices that lie back to back in words.
func transpose(words []uint64, rows, columns int) []uint64 {
	if len(words) == 0 {
		return words
	}
	const tile = 16 // rows at a time, so that writes fill whole cache lines
	old := make([]uint64, rows*columns)
	for matrix := range slices.Chunk(words, len(old)) {
		copy(old, matrix)
		for top := 0; top < rows; top += tile {
			for column := range columns {
				for row := top; row < min(top+tile, rows); row++ {
					matrix[column*rows+row] = old[row*columns+column]
				}
			}
		}
	}
	return words
}

// negate leaves a word that is not below m as it is, for its reader to refuse.
func negate(m refmodel.Modulus, words []uint64) []uint64 {
	for i, word := range words {
		if x := m.Reduce(word); x.Uint64() == word {
			words[i] = m.Sub(refmodel.Element{}, x).Uint64()
		}
	}
	return words
}
