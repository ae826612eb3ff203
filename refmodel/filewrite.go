package refmodel

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
)

// fileChunk is the number of words that are read or written at a time.
const fileChunk = 1 << 12

// WriteSecretKey writes key to w, in the file format of docs/programs.md.
func WriteSecretKey(w io.Writer, key SecretKey, notes FileNotes) error {
	return key.write(w, SecretKeyFile, notes)
}

// WriteBootstrapKey writes key to w as a file, without copying it.
func WriteBootstrapKey(w io.Writer, key BootstrapKey, notes FileNotes) error {
	return key.write(w, BootstrapKeyFile, notes)
}

// WriteSwitchKey writes key to w as a file, without copying it.
func WriteSwitchKey(w io.Writer, key SwitchKey, notes FileNotes) error {
	return key.write(w, SwitchKeyFile, notes)
}

// WriteCiphertexts writes ciphertexts, all of dimension n or all of k·N, to w as a file.
func WriteCiphertexts(w io.Writer, p Params, ciphertexts []LWE, notes FileNotes) error {
	length := p.LWEDim() + 1
	for i, c := range ciphertexts {
		if i > 0 && len(c) != length {
			return fmt.Errorf("ciphertexts 0 and %d have dimensions %d and %d, but a file has one shape", i, length-1, c.Dim())
		}
		length = len(c)
	}
	return writeFile(w, FileHeader{LWEFile, p, []int{len(ciphertexts), length}, notes}, ciphertexts...)
}

func (s stored) write(w io.Writer, kind FileKind, notes FileNotes) error {
	return writeFile(w, FileHeader{kind, s.params, s.params.keyShape(kind), notes}, s.data)
}

func writeFile[Part ~[]Element](w io.Writer, h FileHeader, parts ...Part) error {
	hash := sha256.New()
	if err := writeWords(hash, parts); err != nil {
		return err
	}
	lines, err := h.encode(digest(hash.Sum(nil)))
	if err != nil {
		return err
	}
	if _, err := w.Write(lines); err != nil {
		return err
	}
	return writeWords(w, parts)
}

func writeWords[Part ~[]Element](w io.Writer, parts []Part) error {
	buffered, encoded := bufio.NewWriter(w), make([]byte, 8*fileChunk)
	for _, part := range parts {
		for chunk := range slices.Chunk(part, fileChunk) {
			for i, x := range chunk {
				binary.LittleEndian.PutUint64(encoded[8*i:], x.v)
			}
			if _, err := buffered.Write(encoded[:8*len(chunk)]); err != nil {
				return err
			}
		}
	}
	return buffered.Flush()
}
