package verilator

import (
	"fmt"
	"strings"
)

// OpenedFiles returns the names that the design in a tree gives to $readmemh, $readmemb and $fopen.
// If it may open others, unknown says how.
func OpenedFiles(tree []byte) (names []string, unknown string, err error) {
	root, err := parseTree(tree)
	if err != nil {
		return nil, "", fmt.Errorf("reading Verilator's tree of the design: %w", err)
	}
	if len(root.all("systemt", "systemf", "ucstmt", "ucfunc", "cstmtuser", "cexpruser")) > 0 {
		return nil, "calls $system or $c", nil
	}
	for _, call := range root.all("readmem", "fopen", "fopenmcd") {
		arguments := call.kids
		// In old releases $fopen is a statement, which starts with the variable for its result.
		if call.kind == "fopen" && len(arguments) == 3 || call.kind == "fopenmcd" && len(arguments) == 2 {
			arguments = arguments[1:]
		}
		if len(arguments) == 0 || arguments[0].text() == "" {
			return nil, "builds a file's name as it runs", nil
		}
		names = append(names, arguments[0].text())
	}
	return names, "", nil
}

// text returns a constant as a string of printable ASCII without quotes or backslashes, whose
// spelling in the tree is beyond doubt. For any other node it returns "".
func (n *node) text() string {
	var text string
	switch {
	case n.kind == "cvtpackstring" && len(n.kids) == 1:
		return n.kids[0].text()
	case n.bits() != nil:
		text = string(n.bits().Bytes())
	case n.kind == "const" && len(n.name) > 4 && strings.HasPrefix(n.name, `\"`):
		text = n.name[2 : len(n.name)-2]
	case n.kind == "const" && len(n.name) > 2 && n.name[0] == '"':
		text = n.name[1 : len(n.name)-1]
	}
	if strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' || r == '"' || r == '\\' }) {
		return ""
	}
	return text
}
