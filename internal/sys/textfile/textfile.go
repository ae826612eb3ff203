// Package textfile turns a file's bytes into text, however an editor saved them.
package textfile

import (
	"bytes"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// Decode follows a byte-order mark of UTF-8 or UTF-16, drops the end-of-file mark of DOS, and turns each CR LF or CR
// into LF. Other bytes stay as they are, valid UTF-8 or not, for the caller to judge.
func Decode(data []byte) []byte {
	data, _, _ = transform.Bytes(unicode.BOMOverride(transform.Nop), data) // It cannot fail: bad UTF-16 becomes U+FFFD.
	data = bytes.TrimSuffix(data, []byte("\x1a"))
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	return bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
}
