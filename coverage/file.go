package coverage

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/google/renameio/v2"

	"github.com/toroid-hdl/toroid/internal/sys/textfile"
)

const (
	// format is the version of coverage files.
	format       = 1
	maxFileBytes = 1 << 30
)

// MarshalJSON gives the content of a coverage file.
func (d *Data) MarshalJSON() ([]byte, error) {
	s := d.stored
	s.Format = format
	return json.Marshal(s)
}

// UnmarshalJSON reads the content of a coverage file, and checks it.
func (d *Data) UnmarshalJSON(data []byte) error {
	var head struct {
		Format int
		Groups json.RawMessage
	}
	if err := json.Unmarshal(data, &head); err != nil {
		return err
	}
	if head.Format > format {
		return fmt.Errorf("it has format %d, and this toroid reads format %d", head.Format, format)
	} else if head.Format < 1 || head.Groups == nil {
		return errors.New("it is not a coverage file")
	}
	var s stored
	if err := json.Unmarshal(data, &s); err != nil {
		return err
	}
	d.stored = s
	return s.validate()
}

func (s stored) validate() error {
	for path, f := range s.Files {
		if f == nil || slices.ContainsFunc(f.Signals, func(g signalData) bool { return len(g.Toggled.without(g.Bits)) > 0 }) {
			return fmt.Errorf("the entry of the file %s is damaged", path)
		}
	}
	for name, g := range s.Groups {
		if g == nil || !(g.Goal > 0 && g.Goal <= 100) || slices.ContainsFunc(g.Bins, func(b binData) bool { return b.AtLeast < 1 }) {
			return fmt.Errorf("the entry of the group %q is damaged", name)
		}
	}
	return nil
}

// Write puts the data in a file, atomically.
func (d *Data) Write(path string) error {
	data, err := d.MarshalJSON()
	if err != nil {
		return err
	}
	return renameio.WriteFile(path, append(data, '\n'), 0o666)
}

// Read loads a file of at most 1 GiB that [Data.Write] wrote.
func Read(path string) (*Data, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	data, err := io.ReadAll(io.LimitReader(f, maxFileBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxFileBytes {
		return nil, fmt.Errorf("%s is larger than the limit of 1 GiB", path)
	}
	var d Data
	if err := json.Unmarshal(textfile.Decode(data), &d); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &d, nil
}
