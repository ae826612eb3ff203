package vpi

import (
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
)

// varInsert matches the line by which a model enters a variable in Verilator's
// VPI table, in the forms of release 5.006 and of later ones.
var varInsert = regexp.MustCompile(`(?m)^\s*(?://UNSUP )?(__Vscope\w+)(\.|->)(?:varInsert|forceableVarInsert)\(` +
	`(__Vfinal,)?("(?:[^"\\]|\\.)*"), [^&]*&\(([\w.]+)\.(\w+)\)+, (true|false), VLVT_\w+, ?([\w|]+),` +
	`(?:.*\},)?([-\d, ]+)\);$`)

// randomReset matches a line that gives an integer its first value. Release 5.006
// writes one, and a varInsert, for a public genvar that it then does not declare.
var randomReset = regexp.MustCompile(`vlSelf->(\w+) = VL_RAND_RESET_I\(32\);`)

var word = regexp.MustCompile(`\w+`)

// rewriteSymbols turns the varInsert lines into calls of toroid::declare, which learns
// each variable's layout from its C++ type; native/verilator_model.h says why.
func rewriteSymbols(dir string, driven drivers) error {
	headers, err := readMatching(dir, "*.h")
	if err != nil {
		return err
	}
	members := map[string]bool{}
	for _, text := range headers {
		for _, name := range word.FindAllString(text, -1) {
			members[name] = true
		}
	}
	tables, err := readMatching(dir, "Vtop*Slow.cpp", "Vtop__Syms*.cpp")
	if err != nil {
		return err
	}
	for name, text := range tables {
		text = varInsert.ReplaceAllStringFunc(text, func(line string) string { return declaration(line, members, driven) })
		text = randomReset.ReplaceAllStringFunc(text, func(line string) string {
			if !members[randomReset.FindStringSubmatch(line)[1]] {
				return ""
			}
			return line
		})
		if at := strings.Index(text, "arInsert("); at >= 0 {
			line, _, _ := strings.Cut(text[strings.LastIndexByte(text[:at], '\n')+1:], "\n")
			return fmt.Errorf("this release of Verilator describes signals in a way that Toroid cannot read: %s", line)
		}
		if err := writeFile(dir, name, text); err != nil {
			return err
		}
	}
	return nil
}

func readMatching(dir string, patterns ...string) (map[string]string, error) {
	tree := os.DirFS(dir)
	var names []string
	for _, pattern := range patterns {
		matches, _ := fs.Glob(tree, pattern) // Fails only on a bad pattern.
		names = append(names, matches...)
	}
	texts := map[string]string{}
	for _, name := range names {
		data, err := fs.ReadFile(tree, name)
		if err != nil {
			return nil, err
		}
		texts[name] = string(data)
	}
	return texts, nil
}

func declaration(line string, members map[string]bool, driven drivers) string {
	m := varInsert.FindStringSubmatch(line)
	scope, old, name, owner, member, parameter, flags := m[1], m[3] != "", m[4], m[5], m[6], m[7], m[8]
	if !members[member] {
		return ""
	}
	if m[2] == "." {
		scope = "&" + scope
	}
	numbers := strings.Fields(strings.ReplaceAll(m[9], ",", " "))
	var bounds []string
	if old { // A count, the element type's range, then the others from the outside in.
		bounds = numbers[1:]
		if len(bounds) > 2 {
			bounds = slices.Concat(bounds[2:], bounds[:2])
		}
	} else { // Two counts, then all ranges from the outside in.
		bounds = numbers[2:]
	}
	name = sourceName(name)
	how := driven.of(owner, member)
	if strings.HasPrefix(flags, "VLVD_IN|") && owner != "TOP" {
		how = drive{net: true, tied: true}
	}
	if how.net {
		flags += "|toroid::kNet"
	}
	if how.tied {
		flags += "|toroid::kTied"
	}
	call := fmt.Sprintf("\nTOROID_DECLARE(%s, %s, %s.%s, %s, %s, {%s});",
		scope, name, owner, member, parameter, flags, strings.Join(bounds, ", "))
	if members[member+"__VforceEn"] && driven.lists(strings.Trim(name, `"`)) {
		call += fmt.Sprintf(" TOROID_DECLARE_FORCE(%s, %s__VforceEn, %[2]s__VforceVal);", owner, member)
	}
	return call
}

// sourceName gives a variable's name as the other simulator does. It takes and
// returns a C string literal.
func sourceName(literal string) string {
	name := strings.TrimPrefix(literal[1:len(literal)-1], "__SYM__")
	if escaped, ok := strings.CutPrefix(name, `\\`); ok && strings.HasSuffix(name, " ") {
		name = strings.TrimSuffix(escaped, " ")
	}
	return `"` + name + `"`
}
