package prove

import (
	"fmt"
	"path/filepath"
	"regexp"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	"github.com/toroid-hdl/toroid/vpi"
)

// NamesAssumption reports whether a simulator's message gives the line of an assume statement. Simulators
// word the failure of one like that of an assertion.
func NamesAssumption(d vpi.Design, message string) bool {
	files, _ := d.Files() // it has just been simulated
	for _, f := range files {
		for t := range lexer.Code(f.Text) {
			place := fmt.Sprintf("%s:%d", filepath.Base(f.Path), t.Line)
			if t.Text == "assume" && regexp.MustCompile(`(^|[\s/])`+regexp.QuoteMeta(place)+`\b`).MatchString(message) {
				return true
			}
		}
	}
	return false
}
