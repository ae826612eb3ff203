package tomlfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/BurntSushi/toml"

	"github.com/toroid-hdl/toroid/internal/sys/textfile"
)

// Read is [ReadText] and then [DecodeStrictly].
func Read(path string, format, maxBytes int, into any) (toml.MetaData, error) {
	text, err := ReadText(path, maxBytes)
	if err != nil {
		return toml.MetaData{}, err
	}
	keys, err := DecodeStrictly(text, format, into)
	if err != nil {
		return keys, fmt.Errorf("%s: %w", path, err)
	}
	return keys, nil
}

// ReadText returns a file as [textfile.Decode] does, if that gives at most maxBytes, which is a whole number of MiB.
func ReadText(path string, maxBytes int) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	data, err := io.ReadAll(io.LimitReader(file, 4*int64(maxBytes)+8)) // a line's end in UTF-16 takes four bytes
	if err != nil {
		return "", err
	}
	text := textfile.Decode(data)
	if len(text) > maxBytes {
		return "", fmt.Errorf("%s: larger than the limit of %d MiB", path, maxBytes>>20)
	}
	return string(text), nil
}

// DecodeStrictly is [Decode], for a file in which an unknown key is an error.
func DecodeStrictly(text string, format int, into any) (toml.MetaData, error) {
	if !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		return toml.MetaData{}, errors.New("save it as UTF-8, or as UTF-16 with a byte-order mark")
	}
	keys, err := Decode(text, format, into)
	if err != nil {
		return keys, err
	}
	if unknown := keys.Undecoded(); len(unknown) > 0 {
		return keys, fmt.Errorf("unknown key %s", unknown[0])
	}
	for _, key := range keys.Keys() {
		if name := key.String(); name != strings.ToLower(name) { // the decoder would let "Line" override "line"
			return keys, fmt.Errorf("unknown key %s: keys are in lower case", name)
		}
	}
	return keys, nil
}
