package vpi

import (
	"embed"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/toroid-hdl/toroid/internal/sim/cache"
	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	vl "github.com/toroid-hdl/toroid/internal/sim/verilator"
	"github.com/toroid-hdl/toroid/internal/sim/wrapper"
)

// native holds the C++ that is compiled on the user's machine, against the
// headers of the simulators installed there.
//
//go:embed native
var native embed.FS

//go:embed *.go
var code embed.FS

var (
	// nativeKey follows the native files.
	nativeKey = sync.OnceValue(func() string { return hashFiles(native) })
	// codeKey follows all the code that decides what a build makes of given sources and flags.
	codeKey = sync.OnceValue(func() string { return hashFiles(native, code, vl.Code, lexer.Source, wrapper.Code) })
)

// hashFiles leaves out tests. Reading an embedded tree cannot fail.
func hashFiles(trees ...fs.FS) string {
	var parts []string
	for _, tree := range trees {
		_ = fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, _ error) error {
			if !entry.IsDir() && !strings.HasSuffix(name, "_test.go") {
				text, _ := fs.ReadFile(tree, name)
				parts = append(parts, name, string(text))
			}
			return nil
		})
	}
	return cache.Key(parts...)
}

// writeNative copies the native files to dir/native.
func writeNative(dir string) error { return os.CopyFS(filepath.Clean(dir), native) }
