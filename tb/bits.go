package tb

// Bit fields within little-endian words.

func wordsFor(width int) int { return (width + 63) / 64 }

// ones returns a word whose lowest n bits are set; all of them from 64 up.
func ones(n int) uint64 { return 1<<uint(n) - 1 }

// field returns n bits, at most 64, from lsb up.
func field(words []uint64, lsb, n int) uint64 {
	i, shift := lsb/64, uint(lsb%64)
	bits := words[i] >> shift
	if int(shift)+n > 64 {
		bits |= words[i+1] << (64 - shift)
	}
	return bits & ones(n)
}

// setField is the inverse of field.
func setField(words []uint64, lsb, n int, bits uint64) {
	i, shift := lsb/64, uint(lsb%64)
	mask := ones(n)
	bits &= mask
	words[i] = words[i]&^(mask<<shift) | bits<<shift
	if int(shift)+n > 64 {
		words[i+1] = words[i+1]&^(mask>>(64-shift)) | bits>>(64-shift)
	}
}

// appendField appends width bits, from lsb up, as whole words.
func appendField(dst, words []uint64, lsb, width int) []uint64 {
	for at := 0; at < width; at += 64 {
		dst = append(dst, field(words, lsb+at, min(64, width-at)))
	}
	return dst
}

// wordAt reads words as if zeros followed them.
func wordAt(words []uint64, i int) uint64 {
	if i < len(words) {
		return words[i]
	}
	return 0
}
