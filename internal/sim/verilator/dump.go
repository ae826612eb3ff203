package verilator

import (
	"fmt"
	"regexp"
	"strings"
)

// DumpsTypes reports whether the release writes its tree in XML. XML gives an enum as its base type, and
// does not say whether a structure is packed, so the dump of the same tree supplies both.
func (r Release) DumpsTypes() bool { return r < 5034 }

// DumpFile is where an old release writes that dump, in its folder for output.
const DumpFile = "Vtop_990_final.tree"

// TypeFlags is [Options.TreeFlags] for [ReadTypes]. Without public signals, old releases drop the packages' constants.
func (o *Options) TypeFlags(file string) []string {
	flags := append(o.TreeFlags(file), "--public-flat-rw")
	if o.Release.DumpsTypes() { // The first turns dumps on, and the second chooses the last stage's.
		return append(flags, "--dumpi-tree", "1", "--dumpi-Verilator", "3")
	}
	return flags
}

// dumpLine matches a node's kind, its address, and that of its own type.
var (
	dumpLine  = regexp.MustCompile(`^ *[\d:]+ (VAR|TYPEDEF|\w+DTYPE) (0x\w+) [^@]*@dt=(\w+)`)
	dumpInner = regexp.MustCompile(` refdt=(0x\w+)`)
)

// restoreTypes points the variables, typedefs and types of an XML tree at their true types. The dump
// has the nodes of each kind in the same order.
func restoreTypes(root *node, dump string) error {
	left := map[string][]*node{}
	root.walk(func(n *node) { left[n.kind] = append(left[n.kind], n) })
	byAddress, targets := map[string]*node{}, map[*node]string{}
	for line := range strings.Lines(dump) {
		line, _, _ = strings.Cut(line, " -> ") // The rest describes another node.
		m := dumpLine.FindStringSubmatch(line)
		if m == nil {
			continue
		}
		kind := strings.ToLower(m[1])
		if len(left[kind]) == 0 && strings.HasSuffix(kind, "dtype") {
			continue // It joined the end of the table after the XML was written.
		} else if len(left[kind]) == 0 {
			return fmt.Errorf("its dump has more of the kind %s than its XML", kind)
		}
		n := left[kind][0]
		left[kind], byAddress[m[2]], targets[n], n.packed = left[kind][1:], n, m[3], strings.Contains(line, " [PACKED]")
		if inner := dumpInner.FindStringSubmatch(line); inner != nil {
			targets[n] = inner[1]
		}
	}
	for _, kind := range []string{"var", "typedef", "basicdtype", "refdtype", "enumdtype", "memberdtype", "structdtype", "packarraydtype", "unpackarraydtype"} {
		if len(left[kind]) > 0 {
			return fmt.Errorf("its XML has more of the kind %s than its dump", kind)
		}
	}
	for n, address := range targets {
		if target := byAddress[address]; target != nil && (n.kind == "var" || n.kind == "typedef") {
			n.dtype = target.id
		} else if target != nil {
			n.sub = target.id
		}
	}
	return nil
}

func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, kid := range n.kids {
		kid.walk(visit)
	}
}
