package keyfiles

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/toroid-hdl/toroid/internal/sys/textfile"
	"github.com/toroid-hdl/toroid/refmodel"
)

const maxParamsBytes = 1 << 16

// Params returns the set of a name or, if there is none, that in the JSON file at that path.
func Params(nameOrPath string) (refmodel.Params, error) {
	p, unknown := refmodel.NamedParams(nameOrPath)
	if unknown == nil {
		return p, nil
	}
	if err := RefuseSecret(nameOrPath); err != nil {
		return p, err
	}
	file, err := os.Open(nameOrPath)
	if errors.Is(err, fs.ErrNotExist) {
		return p, fmt.Errorf("%w, or a file", unknown)
	} else if err != nil {
		return p, err
	}
	f := File{path: nameOrPath, file: file}
	defer f.close()
	text, err := io.ReadAll(io.LimitReader(file, maxParamsBytes+1))
	switch {
	case err != nil:
	case bytes.HasPrefix(text, []byte("TOROID")):
		err = errors.New("it holds a key or ciphertexts, want a parameter set in JSON")
	case len(text) > maxParamsBytes:
		err = errors.New("it is larger than the limit of 64 KiB for a parameter set")
	default:
		p, err = refmodel.ParseParams(textfile.Decode(text))
	}
	return p, f.blame(err)
}
