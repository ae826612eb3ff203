package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/toroid-hdl/toroid/internal/sys/tiers"
)

// codeBlock matches a fenced block, and the file name that ends the line before it, if any.
var codeBlock = regexp.MustCompile("(?s)(?:`([\\w.]+)`:\n\n)?```(\\w+)\n(.*?)```")

func TestTutorial(t *testing.T) { follow(t, read(t, "../../../docs", "tutorial.md")) }

func TestZ3GuideToProofs(t *testing.T) {
	tiers.Z3(t)
	guide, _, _ := strings.Cut(read(t, "../../../docs", "proofs.md"), "\n## Findings\n")
	follow(t, guide)
}

// follow does what a page says: it writes each named block to its file, runs
// each sh block, and finds each text block in the last one's output.
func follow(t *testing.T, page string) {
	dir, output := t.TempDir(), ""
	done := map[string]int{}
	for _, block := range codeBlock.FindAllStringSubmatch(page, -1) {
		name, language, text := block[1], block[2], block[3]
		done[language]++
		switch {
		case name != "":
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
				t.Fatal(err)
			}
		case language == "sh":
			output = sh(t, dir, "set -e\ntoroid() { "+toroid+" \"$@\"; }\n"+text, strings.Count(text, "# exits with 1\n"))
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
