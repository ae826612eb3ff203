package wire

import (
	"encoding/json"
	"io"
)

// A Reader reads one worker's events, and gives each use the files that the worker has sent only once.
type Reader struct {
	decoder *json.Decoder
	first   map[int]*Use // by Sources
}

// NewReader returns a reader of the events in r.
func NewReader(r io.Reader) *Reader { return &Reader{json.NewDecoder(r), map[int]*Use{}} }

// Next returns the next event, or [io.EOF] after the last.
func (r *Reader) Next() (e Event, err error) {
	if err := r.decoder.Decode(&e); err != nil || e.Use == nil || e.Use.Sources == 0 {
		return e, err
	}
	if first := r.first[e.Use.Sources]; first != nil {
		e.Use.Files, e.Use.Inputs = first.Files, first.Inputs
	} else {
		r.first[e.Use.Sources] = e.Use
	}
	return e, nil
}
