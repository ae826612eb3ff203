package verilator

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
)

// hasJSONTypes is the first release whose JSON tree is used for types. XML gives an enum as its base type, and
// does not say whether a structure is packed, so before that the dump of the same tree supplies both.
const hasJSONTypes Release = 5022

// DumpFile is where an old release writes that dump, in its folder for output.
const DumpFile = "Vtop_990_final.tree"

// TypeFlags is [Options.TreeFlags] for [ReadTypes]. Without public signals, old releases drop the packages' constants.
func (o *Options) TypeFlags(file string) []string {
	if o.Release < hasJSONTypes {
		return append(o.TreeFlags(file), "--public-flat-rw", "--dumpi-Verilator", "3")
	}
	return []string{"--no-flatten", "--json-only", "--json-only-output", file, "--public-flat-rw"}
}

// dumpLine matches a node's kind, its address, its id in the XML if it is a type, and its own type.
var (
	dumpLine  = regexp.MustCompile(`^ *[\d:]+ (VAR|TYPEDEF|\w+DTYPE) (0x\w+) [^{]*\{\w+\}(?: u1=0x(\w+))?[^@]*@dt=(\w+)`)
	dumpInner = regexp.MustCompile(` refdt=(0x\w+)`)
)

// restoreTypes points the variables, typedefs and types of an XML tree at their true types.
func restoreTypes(root *node, t types, dump string) error {
	ids, inner := map[string]string{}, map[string]string{}
	var declared []string
	for line := range strings.Lines(dump) {
		line, _, _ = strings.Cut(line, " -> ") // The rest describes another node.
		switch m := dumpLine.FindStringSubmatch(line); {
		case m == nil:
		case m[1] == "VAR" || m[1] == "TYPEDEF":
			declared = append(declared, m[4])
		default:
			number, _ := strconv.ParseUint(m[3], 16, 32)
			id := strconv.FormatUint(number, 10)
			if ids[m[2]], inner[id] = id, m[4]; t[id] != nil {
				t[id].packed = strings.Contains(line, " [PACKED]")
			}
			if reference := dumpInner.FindStringSubmatch(line); reference != nil {
				inner[id] = reference[1]
			}
		}
	}
	for id, address := range inner {
		if t[id] != nil && t[ids[address]] != nil {
			t[id].sub = ids[address]
		}
	}
	declarations := root.all("var", "typedef")
	if len(declarations) != len(declared) {
		return errors.New("its dump and its XML do not have the same variables")
	}
	for i, n := range declarations {
		if id := ids[declared[i]]; t[id] != nil {
			n.dtype = id
		}
	}
	return nil
}
