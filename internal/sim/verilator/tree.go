package verilator

import (
	"bytes"
	"cmp"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// node is an element of Verilator's tree, in the words of its XML.
type node struct {
	kind, name string
	// spelling is the name in the source, and for a module that without its parameters.
	spelling string
	// id is what another node's dtype, sub or ref may hold. Sub is a type's inner type, and ref an instance's module or a pin's port.
	id, dtype, sub, ref string
	// detail is a port's direction, a sensitivity's edge, or the scope of a hierarchical reference.
	detail            string
	loc               string
	left, right       int
	signed, parameter bool
	packed            bool
	kids              []*node
}

var xmlKinds = map[string]string{"cell": "instance", "pin": "port", "assignw": "contassign", "genblock": "begin"}

// set takes an attribute of either format.
func (n *node) set(key, value string) {
	switch key {
	case "type":
		n.kind = strings.ToLower(value)
		n.kind = cmp.Or(xmlKinds[n.kind], n.kind)
	case "name":
		n.name = value
	case "origName":
		n.spelling = unmangle(value)
	case "id", "addr":
		n.id = value
	case "pinIndex":
		n.id = "__pinNumber" + value
	case "dtype_id", "dtypep":
		n.dtype = value
	case "sub_dtype_id", "refDTypep":
		n.sub = value
	case "defName", "modp", "modVarp":
		n.ref = unmangle(value)
	case "dir", "direction", "edgeType":
		n.detail = strings.ToLower(value)
	case "loc":
		if n.kind == "func" || n.kind == "task" {
			n.loc = value
		}
	case "dotted":
		n.detail = value
	case "left":
		n.left, _ = strconv.Atoi(value)
	case "right":
		n.right, _ = strconv.Atoi(value)
	case "range":
		_, _ = fmt.Sscanf(value, "%d:%d", &n.left, &n.right)
	case "signed":
		n.signed = value == "true"
	case "packed":
		n.packed = value == "true"
	case "param", "localparam", "isParam":
		n.parameter = value == "true"
	}
}

var mangled = regexp.MustCompile(`__(?:BRA__|KET__|0[[:xdigit:]]{2})`)

// unmangle undoes the way in which Verilator fits a name for C++.
func unmangle(name string) string {
	if !strings.Contains(name, "__") {
		return name
	}
	return mangled.ReplaceAllStringFunc(name, func(code string) string {
		if char, err := strconv.ParseUint(code[2:], 16, 8); err == nil {
			return string([]byte{byte(char)})
		}
		return map[string]string{"__BRA__": "[", "__KET__": "]"}[code]
	})
}

// unreadable matches what the design's strings bring into the tree, and XML or JSON forbids.
var unreadable = regexp.MustCompile(`&#[^;]*;|[\x00-\x08\x0b-\x1f\x{fffe}\x{ffff}]`)

// parseTree reads either format token by token, since the decoders refuse the depth of a long concatenation.
func parseTree(text []byte) (*node, error) {
	text = unreadable.ReplaceAll(bytes.ToValidUTF8(text, nil), nil)
	root := &node{}
	if bytes.HasPrefix(text, []byte("{")) {
		return root, root.readJSON(json.NewDecoder(bytes.NewReader(text)), "")
	}
	if err := root.readXML(xml.NewDecoder(bytes.NewReader(text))); !errors.Is(err, io.EOF) {
		return nil, cmp.Or(err, errors.New("an element ends twice"))
	}
	return root, nil
}

func (n *node) readXML(decoder *xml.Decoder) error {
	for {
		token, err := decoder.Token()
		if _, end := token.(xml.EndElement); end || err != nil {
			return err
		}
		if element, ok := token.(xml.StartElement); ok {
			kid := &node{kind: element.Name.Local}
			for _, attribute := range element.Attr {
				kid.set(attribute.Name.Local, attribute.Value)
			}
			n.kids = append(n.kids, kid)
			if err := kid.readXML(decoder); err != nil {
				return err
			}
		}
	}
}

// readJSON reads the value of one of n's keys.
func (n *node) readJSON(decoder *json.Decoder, key string) error {
	token, err := decoder.Token()
	if _, nested := token.(json.Delim); err != nil || !nested {
		n.set(key, fmt.Sprint(token))
		return err
	}
	object := token == json.Delim('{')
	if object || key == "thensp" || key == "elsesp" { // XML has an element for each branch.
		n.kids = append(n.kids, &node{kind: "begin"})
		n = n.kids[len(n.kids)-1]
	}
	for err == nil && decoder.More() {
		if key = ""; object {
			token, _ = decoder.Token() // The next call fails too.
			key, _ = token.(string)
		}
		err = n.readJSON(decoder, key)
	}
	if err == nil {
		_, err = decoder.Token()
	}
	return err
}

// all returns the outermost nodes under n that are of one of the kinds.
func (n *node) all(kinds ...string) []*node { return n.appendAll(nil, kinds) }

func (n *node) appendAll(found []*node, kinds []string) []*node {
	for _, kid := range n.kids {
		if slices.Contains(kinds, kid.kind) {
			found = append(found, kid)
		} else {
			found = kid.appendAll(found, kinds)
		}
	}
	return found
}

// place returns "LINE:COLUMN" for a function or a task.
func (n *node) place() string {
	if parts := strings.FieldsFunc(n.loc, func(r rune) bool { return r == ',' || r == ':' }); len(parts) > 2 {
		return parts[1] + ":" + parts[2]
	}
	return ""
}

func (n *node) isReference() bool { return n.kind == "varref" || n.kind == "varxref" }

// targets returns the references that an assignment to n changes, and the indices that it reads to find them.
func (n *node) targets() (targets, indices []*node) {
	if n.isReference() {
		return []*node{n}, nil
	}
	for i, kid := range n.kids {
		if i > 0 && n.kind != "concat" {
			return targets, append(indices, n.kids[i:]...)
		}
		more, read := kid.targets()
		targets, indices = append(targets, more...), append(indices, read...)
	}
	return targets, indices
}

var integerConstant = regexp.MustCompile(`^\d+'s?([hb])([0-9a-f]+)$`)

// bits returns the value of a constant as an unsigned number, or nil for anything but an integer without X and Z.
func (n *node) bits() *big.Int {
	m := integerConstant.FindStringSubmatch(n.name)
	if n.kind != "const" || m == nil {
		return nil
	}
	value, _ := new(big.Int).SetString(m[2], map[string]int{"h": 16, "b": 2}[m[1]])
	return value
}

// bounds returns the range of an array of values or of instances.
func (n *node) bounds() (left, right int, ok bool) {
	i := slices.IndexFunc(n.kids, func(kid *node) bool { return kid.kind == "range" && len(kid.kids) == 2 })
	if i < 0 {
		return 0, 0, false
	}
	l, r := n.kids[i].kids[0].bits(), n.kids[i].kids[1].bits()
	if l == nil || r == nil {
		return 0, 0, false
	}
	return int(int32(l.Uint64())), int(int32(r.Uint64())), true
}

func span(left, right int) int { return max(left-right, right-left) + 1 }
