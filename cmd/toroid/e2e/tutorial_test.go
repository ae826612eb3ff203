package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// codeBlock matches a fenced block, and the file name that ends the line before it, if any.
var codeBlock = regexp.MustCompile("(?s)(?:`([\\w.]+)`:\n\n)?```(\\w+)\n(.*?)```")

// TestTutorial does what the tutorial says: it writes each named block to its
// file, runs each sh block, and finds each text block in the last one's output.
func TestTutorial(t *testing.T) {
	dir, output := t.TempDir(), ""
	done := map[string]int{}
	for _, block := range codeBlock.FindAllStringSubmatch(read(t, "../../../docs", "tutorial.md"), -1) {
		name, language, text := block[1], block[2], block[3]
		done[language]++
		switch {
		case name != "":
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		case language == "sh":
			output = sh(t, dir, "set -e\ntoroid() { "+toroid+" \"$@\"; }\n"+text, 0)
		case language == "text":
			for line := range strings.Lines(text) {
				if !strings.Contains(output, line) {
					t.Errorf("no line %q in:\n%s", line, output)
				}
			}
		default:
			t.Errorf("nothing checks this block:\n%s", text)
		}
	}
	if done["go"] == 0 || done["sh"] == 0 || done["text"] == 0 {
		t.Errorf("found only these blocks: %v", done)
	}
}
