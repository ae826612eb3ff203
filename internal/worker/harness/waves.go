package harness

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// wavesPath is where the case records its waves, or "" if it records none. A
// checksum keeps apart the specs whose names differ in punctuation alone, and
// specs of one name in different packages.
func (c Case) wavesPath() string {
	if c.Settings.Waves == "" {
		return ""
	}
	name := slug(strings.TrimPrefix(c.Name, c.Traits.Unit+" "))
	sum := crc32.ChecksumIEEE([]byte(packageDir + "\x00" + c.Name))
	file := fmt.Sprintf("%s-%08x.%s.%s", name, sum, c.Simulator, c.Settings.Waves)
	out := c.Settings.Out
	if !filepath.IsAbs(out) {
		out = filepath.Join(packageDir, out)
	}
	return filepath.Join(out, slug(c.Traits.Unit), file)
}

// prepareWaves makes room for the waves. An older file must not pass for this simulation's.
func (c Case) prepareWaves() (string, error) {
	path := c.wavesPath()
	if path == "" {
		return "", nil
	}
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	return path, os.MkdirAll(filepath.Dir(path), 0o777)
}

var notInFileName = regexp.MustCompile(`[^A-Za-z0-9_]+`)

func slug(text string) string {
	const longest = 80
	text = notInFileName.ReplaceAllString(text, "-")
	return cmp.Or(strings.Trim(text[:min(len(text), longest)], "-"), "spec")
}
