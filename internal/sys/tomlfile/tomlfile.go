// Package tomlfile decodes the TOML files that carry a format number.
package tomlfile

import (
	"fmt"

	"github.com/BurntSushi/toml"
)

// Decode is [toml.Decode] for a file whose format must be from 1 to the given one. It refuses
// a later format first: such a file may use any key in a new way, and the decoder, which
// takes keys in random order, could stop at one of them before it saw the format.
func Decode(text string, format int, into any) (toml.MetaData, error) {
	var head struct{ Format int }
	if _, err := toml.Decode(text, &head); err == nil && head.Format > format {
		return toml.MetaData{}, fmt.Errorf("it has format %d, and this toroid reads format %d", head.Format, format)
	}
	keys, err := toml.Decode(text, into)
	if err == nil && head.Format < 1 {
		err = fmt.Errorf("it must start with format = %d", format)
	}
	return keys, err
}
