package vpi

import (
	"embed"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/toroid-hdl/toroid/internal/cache"
)

// native holds the C++ that is compiled on the user's machine, against the
// headers of the simulators installed there.
//
//go:embed native
var native embed.FS

// buildRevision changes whenever this package would make another product from
// the same sources, flags and native files.
const buildRevision = "5"

var nativeKey = sync.OnceValue(func() string {
	parts := []string{buildRevision}
	names, _ := fs.Glob(native, "native/*") // Reading an embedded tree cannot fail.
	for _, name := range names {
		text, _ := native.ReadFile(name)
		parts = append(parts, name, string(text))
	}
	return cache.Key(parts...)
})

// writeNative copies the native files to dir/native.
func writeNative(dir string) error { return os.CopyFS(filepath.Clean(dir), native) }
