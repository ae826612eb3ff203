package cache

import (
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// sumsFile lists an entry's other files, each with its size and checksum, so that damage to one is noticed.
const sumsFile = "sums"

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// sums returns the text of the sumsFile for the files that are in a folder now.
func sums(dir string) (string, error) {
	files, err := os.ReadDir(dir)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	for _, file := range files {
		if file.Name() == sumsFile || isScratch(file.Name()) {
			continue
		}
		f, err := os.Open(filepath.Join(dir, file.Name()))
		if err != nil {
			return "", err
		}
		sum := crc32.New(castagnoli)
		size, err := io.Copy(sum, f)
		if _ = f.Close(); err != nil {
			return "", err
		}
		fmt.Fprintf(&text, "%08x %d %s\n", sum.Sum32(), size, file.Name())
	}
	return text.String(), nil
}

// isScratch reports whether a file is one that an entry's user may make beside the product.
func isScratch(name string) bool { return strings.HasPrefix(name, ".") }

// intact reports whether an entry is as it was built.
func intact(entry string) bool {
	want, err := os.ReadFile(filepath.Join(entry, sumsFile))
	if err != nil {
		return false
	}
	got, err := sums(entry)
	return err == nil && got == string(want)
}
