package verilator

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// defect is a fault in the C++ that some releases generate, with a patch that mends it.
type defect struct {
	name string
	// fixedIn is the first release that was seen without it.
	fixedIn Release
	files   string
	// mend patches one of the files, given the words of all the model's headers.
	mend func(text string, members map[string]bool) string
	// left reports whether a patched file still has the defect, which means that the patch has missed.
	left func(text string, members map[string]bool) bool
}

var (
	tableEntry = regexp.MustCompile(`(?m)^ *(?://UNSUP *)?(__Vscope\w+\.varInsert\(__Vfinal,"(?:[^"\\]|\\.)*)", ` +
		`([^&\n]*&\([\w.]+\.)(\w+)(\)+, \w+, VLVT_\w+,[\w|]+,)([-\d, ]+)\);$`)
	firstValue = regexp.MustCompile(`vlSelf->(\w+) = VL_\w*RAND_RESET_I\(32[^;]*;`)
	word       = regexp.MustCompile(`\w+`)
)

// seesPublicEdges is the first release seen to look for an edge on the very signal that was made public.
const seesPublicEdges Release = 5042

const settleCall = "Vtop___024root___eval_settle(&(vlSymsp->TOP));"

var defects = []defect{{
	name: "the symbol table leaves out arrays of several dimensions", fixedIn: 5034, files: "Vtop__Syms*.cpp",
	mend: func(text string, _ map[string]bool) string {
		return replace(tableEntry, text, func(m []string) string {
			if !strings.HasPrefix(strings.TrimSpace(m[0]), "//") {
				return m[0]
			}
			bits, bounds := 1, strings.FieldsFunc(m[5], func(r rune) bool { return r == ',' || r == ' ' })
			for i := 1; i+1 < len(bounds); i += 2 {
				left, _ := strconv.Atoi(bounds[i])
				right, _ := strconv.Atoi(bounds[i+1])
				bits *= span(left, right)
			}
			return fmt.Sprintf(`%s", %s%s%s1 ,%d,0);`, m[1], m[2], m[3], m[4], bits-1)
		})
	},
	left: func(text string, _ map[string]bool) bool { return unsupportedArray.MatchString(text) },
}, {
	name: "the symbol table leaves out the signals that control a force", fixedIn: 5020, files: "Vtop__Syms*.cpp",
	mend: func(text string, members map[string]bool) string {
		return replace(tableEntry, text, func(m []string) string {
			for _, control := range []string{"__VforceEn", "__VforceVal"} {
				if members[m[3]+control] {
					m[0] += "\nTOROID_IF_DECLARED(" + strings.TrimSuffix(m[2][2:], ".") + ", " + m[3] + control + ", " +
						m[1] + control + `", &(owner.` + m[3] + control + m[4] + m[5] + "));"
				}
			}
			return m[0]
		})
	},
}, {
	name: "a public genvar is used but not declared", fixedIn: 5042, files: "Vtop*__S*.cpp",
	mend: func(text string, members map[string]bool) string {
		drop := func(member int) func([]string) string {
			return func(m []string) string {
				if members[m[member]] {
					return m[0]
				}
				return ""
			}
		}
		return replace(firstValue, replace(tableEntry, text, drop(3)), drop(1))
	},
}, {
	// The patch leaves the ports preset until their levels have been noted; start.go says why they are.
	name: "edges are looked for on a port, in place of the public signal behind it", fixedIn: seesPublicEdges, files: "Vtop.cpp",
	mend: func(text string, _ map[string]bool) string {
		return strings.Replace(text, settleCall, "toroid::give_inputs(); "+settleCall, 1)
	},
	left: func(text string, _ map[string]bool) bool { return !strings.Contains(text, "give_inputs") },
}}

// unsupportedArray leaves out arrays of what has no handle, whose entries have other forms.
var unsupportedArray = regexp.MustCompile(`//UNSUP.*VLVT_(?:UINT|WDATA|REAL)`)

func replace(pattern *regexp.Regexp, text string, with func(match []string) string) string {
	return pattern.ReplaceAllStringFunc(text, func(match string) string { return with(pattern.FindStringSubmatch(match)) })
}

// Defines returns the compiler's flags that tell the bridge's C++ of the release's defects.
func (r Release) Defines() []string {
	return []string{
		fmt.Sprintf("-DTOROID_LATE_INPUTS=%t", r < seesPublicEdges),
		// The runtime's function for a wide signal's toggles adds each word's changes to the words above it too.
		fmt.Sprintf("-DTOROID_MEND_WIDE_TOGGLES=%t", 5042 <= r && r <= 5052),
	}
}

// Mend patches the C++ that the release wrote in dir. A current release needs no patch.
func (r Release) Mend(dir string) error {
	var members map[string]bool
	for _, d := range defects {
		if r >= d.fixedIn {
			continue
		}
		if members == nil {
			members = map[string]bool{}
			err := rewrite(dir, "*.h", func(text string) (string, error) {
				for _, name := range word.FindAllString(text, -1) {
					members[name] = true
				}
				return text, nil
			})
			if err != nil {
				return err
			}
		}
		err := rewrite(dir, d.files, func(text string) (string, error) {
			if text = d.mend(text, members); d.left != nil && d.left(text, members) {
				return "", errors.New("its C++ is not what the patch expects")
			}
			return text, nil
		})
		if err != nil {
			return fmt.Errorf("in Verilator %d.%03d %s, and Toroid cannot mend that: %w", r/1000, r%1000, d.name, err)
		}
	}
	return nil
}

// rewrite edits the files that match a pattern, of which there must be one.
func rewrite(dir, pattern string, edit func(string) (string, error)) error {
	names, _ := fs.Glob(os.DirFS(dir), pattern) // Fails only on a bad pattern.
	if len(names) == 0 {
		return fmt.Errorf("it wrote no file %s", pattern)
	}
	for _, name := range names {
		data, err := os.ReadFile(filepath.Join(dir, name))
		if err != nil {
			return err
		}
		text, err := edit(string(data))
		if err == nil && text != string(data) {
			err = os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
