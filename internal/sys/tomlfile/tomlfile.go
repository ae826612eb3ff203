// Package tomlfile decodes the TOML files that carry a format number.
package tomlfile

import (
	"fmt"

	"github.com/BurntSushi/toml"
)

// Decode is [toml.Decode], but first refuses a file whose format is above the
// given one. Such a file may use any key in a new way, and the decoder, which
// takes keys in random order, could stop at one of them before it saw the format.
func Decode(text string, format int, into any) (toml.MetaData, error) {
	var head struct{ Format int }
	if _, err := toml.Decode(text, &head); err == nil && head.Format > format {
		return toml.MetaData{}, fmt.Errorf("it has format %d, and this toroid reads format %d", head.Format, format)
	}
	return toml.Decode(text, into)
}
