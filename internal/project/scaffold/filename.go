package scaffold

import (
	"go/build"
	"io"
	"strings"

	"github.com/toroid-hdl/toroid/internal/project/bindgen"
)

// specFileName names the first spec's file. The Go tool would take
// core_riscv_test.go to be for another processor, and pass without running it.
func specFileName(top string) string {
	name := bindgen.Stem(top) + "_test.go"
	nowhere := build.Context{GOOS: "none", GOARCH: "none", OpenFile: func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader("package p")), nil
	}}
	if always, _ := nowhere.MatchFile(".", name); always {
		return name
	}
	return bindgen.Stem(top) + "_spec_test.go"
}
