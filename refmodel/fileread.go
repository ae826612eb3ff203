package refmodel

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// A FileReader reads one file of a key or of ciphertexts, in the format of
// docs/programs.md. Look at its header, then call one of the methods that
// return the content, once.
//
// What a header claims never makes it allocate. If the source can seek, the
// whole file is checked before room is made for it; if not, room grows as the
// words arrive.
type FileReader struct {
	header   FileHeader
	sum      digest
	source   *bufio.Reader
	rewind   func() error // nil if the source cannot seek
	verified bool
}

// NewFileReader reads and checks a file's header. If r can seek, it checks the
// file's length too.
func NewFileReader(r io.Reader) (*FileReader, error) {
	f := &FileReader{source: bufio.NewReaderSize(r, maxHeaderBytes)}
	var err error
	if f.header, f.sum, err = readHeader(f.source); err != nil {
		return nil, err
	}
	if seeker, ok := r.(io.ReadSeeker); ok {
		if position, err := seeker.Seek(0, io.SeekCurrent); err == nil { // a pipe has Seek, but refuses
			if err := f.measure(seeker, position-int64(f.source.Buffered())); err != nil {
				return nil, err
			}
		}
	}
	return f, nil
}

// measure checks the length of the words, which lie in r from start.
func (f *FileReader) measure(r io.ReadSeeker, start int64) error {
	end, err := r.Seek(0, io.SeekEnd)
	if err != nil {
		return err
	}
	f.rewind = func() error {
		f.source.Reset(r)
		_, err := r.Seek(start, io.SeekStart)
		return err
	}
	return errors.Join(f.checkLength(end-start), f.rewind())
}

func (f *FileReader) checkLength(got int64) error {
	switch want := 8 * int64(f.header.words()); {
	case got < want:
		return fmt.Errorf("truncated: %d bytes follow the header, want %d", got, want)
	case got > want:
		return fmt.Errorf("too long: more than the %d bytes of the shape %v follow the header", want, f.header.Shape)
	}
	return nil
}

// Header returns the file's header.
func (f *FileReader) Header() FileHeader {
	h := f.header
	h.Shape = slices.Clone(h.Shape)
	return h
}

// Verify checks the file's kind and, if the source can seek, its digest and the
// range of every word, in constant memory. Reading the content does so too:
// Verify is for checking several files before loading any.
func (f *FileReader) Verify(kind FileKind) error {
	if f.header.Kind != kind {
		return fmt.Errorf("the file's kind is %s, want %s", f.header.Kind, kind)
	}
	if f.verified || f.rewind == nil {
		return nil
	}
	err := errors.Join(f.scan(func([]Element) {}), f.rewind())
	f.verified = err == nil
	return err
}

// SecretKey returns the content of a [SecretKeyFile].
func (f *FileReader) SecretKey() (SecretKey, error) {
	s, err := f.content(SecretKeyFile)
	if err != nil {
		return SecretKey{}, err
	}
	return s.params.SecretKeyFromWords(s.Words())
}

// BootstrapKey returns the content of a [BootstrapKeyFile].
func (f *FileReader) BootstrapKey() (BootstrapKey, error) {
	s, err := f.content(BootstrapKeyFile)
	return BootstrapKey{s}, err
}

// SwitchKey returns the content of a [SwitchKeyFile].
func (f *FileReader) SwitchKey() (SwitchKey, error) {
	s, err := f.content(SwitchKeyFile)
	return SwitchKey{s}, err
}

// Ciphertexts returns the content of an [LWEFile].
func (f *FileReader) Ciphertexts() ([]LWE, error) {
	s, err := f.content(LWEFile)
	if err != nil {
		return nil, err
	}
	return slices.Collect(slices.Chunk(LWE(s.data), f.header.Shape[1])), nil
}

func (f *FileReader) content(kind FileKind) (stored, error) {
	if err := f.Verify(kind); err != nil {
		return stored{}, err
	}
	var data []Element
	if f.verified {
		data = make([]Element, 0, f.header.words())
	}
	if err := f.scan(func(chunk []Element) { data = append(data, chunk...) }); err != nil {
		return stored{}, err
	}
	return stored{f.header.Params, data}, nil
}

// scan hands the words to visit, which must discard them if it returns an error.
func (f *FileReader) scan(visit func([]Element)) error {
	var outOfRange error // reported last, as damage is the likelier cause
	hash, encoded, chunk := sha256.New(), make([]byte, 8*fileChunk), make([]Element, fileChunk)
	for done, total := 0, f.header.words(); done < total; done += fileChunk {
		count := min(fileChunk, total-done)
		if n, err := io.ReadFull(f.source, encoded[:8*count]); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return f.checkLength(8*int64(done) + int64(n))
		} else if err != nil {
			return err
		}
		hash.Write(encoded[:8*count])
		for i := range count {
			chunk[i].v = binary.LittleEndian.Uint64(encoded[8*i:])
			if chunk[i].v > f.header.Params.Modulus().word()-1 && outOfRange == nil {
				outOfRange = fmt.Errorf("word %d is %#x, which is not below q", done+i, chunk[i].v)
			}
		}
		visit(chunk[:count])
	}
	if _, err := f.source.Peek(1); err == nil {
		return f.checkLength(8*int64(f.header.words()) + 1)
	} else if !errors.Is(err, io.EOF) {
		return err
	}
	if digest(hash.Sum(nil)) != f.sum {
		return errors.New("corrupt: the words do not match the header's sha256")
	}
	return outOfRange
}
