package workload

import (
	"encoding/binary"
	"errors"
)

// Records is a stimulus: lists of words, whose meaning each workload gives. Every
// testbench reads the same ones from a file, in which each list is its length and
// then its words, all of 64 bits and little-endian.
type Records [][]uint64

// Encode returns the content of the file.
func (r Records) Encode() []byte {
	var data []byte
	for _, record := range r {
		data = binary.LittleEndian.AppendUint64(data, uint64(len(record)))
		for _, word := range record {
			data = binary.LittleEndian.AppendUint64(data, word)
		}
	}
	return data
}

// Decode is the inverse of Encode.
func Decode(data []byte) (Records, error) {
	var r Records
	for len(data) > 0 {
		if len(data) < 8 || binary.LittleEndian.Uint64(data) > uint64(len(data)/8-1) {
			return nil, errors.New("the stimulus ends within a record")
		}
		record := make([]uint64, binary.LittleEndian.Uint64(data))
		for i := range record {
			record[i] = binary.LittleEndian.Uint64(data[8+8*i:])
		}
		r, data = append(r, record), data[8+8*len(record):]
	}
	return r, nil
}
