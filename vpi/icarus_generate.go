package vpi

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

// Icarus 12 drops a $error or $fatal that stands in a generate block, where the one before cannot parse it and the one
// after obeys it. So that release also compiles a copy of the design with a marker before each call. The marker reads
// both as a statement and as a generate block, and the program shows which it was, and whether it was elaborated.
const (
	dropsGenerateErrors = 12000
	markerName          = "toroid_error_here"
	marker              = "if (1) begin localparam " + markerName + " = 1; end else "
	markedProgram       = "marked.vvp"
)

var (
	markedScope  = regexp.MustCompile(`(?m)^S_\w+ \.scope generate, .*\n(?: .*\n)*P_\w+ \.param/l "` + markerName + `" \d+ (\d+) (\d+),`)
	programFiles = regexp.MustCompile(`(?m)^    "(.*)";$`)
)

func markErrors(text string) string {
	return lexer.Replace(text, func(t lexer.Token) string {
		if t.Text == "$error" || t.Text == "$fatal" {
			return marker + t.Text
		}
		return t.Text
	})
}

// refuseGenerateErrors marks the staged files in dir, and calls compile to make markedProgram of them.
func refuseGenerateErrors(dir string, compile func() error) error {
	marked := false
	err := filepath.WalkDir(filepath.Join(dir, "staged"), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		changed := markErrors(string(text))
		marked = marked || len(changed) > len(text)
		return os.WriteFile(path, []byte(changed), 0o644)
	})
	if err != nil || !marked {
		return err
	}
	if err := compile(); err != nil {
		return fmt.Errorf("icarus 12 ignores a $error or $fatal in a generate block, and Toroid cannot tell whether this design has one; "+
			"use Icarus 13: %s", err.Error())
	}
	program, err := os.ReadFile(filepath.Join(dir, markedProgram))
	m := markedScope.FindSubmatch(program)
	if m == nil {
		return err
	}
	_, table, _ := strings.Cut(string(program), "\n:file_names ")
	file, names := "", programFiles.FindAllStringSubmatch(table, -1)
	if i, _ := strconv.Atoi(string(m[1])); i < len(names) {
		file = names[i][1]
	}
	return &failedRun{fmt.Sprintf("%s:%s: the design calls $error or $fatal as it is elaborated", file, m[2])}
}
