package vpi

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"slices"
)

// syntaxNode is an element of Verilator's XML.
type syntaxNode struct {
	tag, name string
	// module is an instance's, or a module's own name without its parameters.
	module string
	// direction is a port's ("input") or a pin's ("out").
	direction string
	top       bool
	kids      []syntaxNode
}

// notXML matches what the design's strings bring into the tree, and XML forbids.
var notXML = regexp.MustCompile(`&#[^;]*;|[\x00-\x08\x0b-\x1f\x{fffe}\x{ffff}]`)

// parseXML goes token by token, since xml.Unmarshal refuses the depth of a long concatenation.
func parseXML(text []byte) (syntaxNode, error) {
	decoder := xml.NewDecoder(bytes.NewReader(notXML.ReplaceAll(bytes.ToValidUTF8(text, nil), nil)))
	open := []syntaxNode{{}}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return open[0], nil
		} else if err != nil {
			return syntaxNode{}, err
		}
		switch element := token.(type) {
		case xml.StartElement:
			open = append(open, newSyntaxNode(element))
		case xml.EndElement:
			last := len(open) - 1
			open[last-1].kids = append(open[last-1].kids, open[last])
			open = open[:last]
		}
	}
}

func newSyntaxNode(element xml.StartElement) syntaxNode {
	n := syntaxNode{tag: element.Name.Local}
	for _, attribute := range element.Attr {
		switch name := attribute.Name.Local; {
		case name == "name":
			n.name = attribute.Value
		case name == "defName", name == "origName" && n.tag == "module":
			n.module = attribute.Value
		case name == "dir", name == "direction":
			n.direction = attribute.Value
		case name == "topModule":
			n.top = true
		}
	}
	return n
}

// all returns the outermost elements under n that have one of the tags.
func (n syntaxNode) all(tags ...string) []syntaxNode { return n.appendAll(nil, tags) }

func (n syntaxNode) appendAll(found []syntaxNode, tags []string) []syntaxNode {
	for _, kid := range n.kids {
		if slices.Contains(tags, kid.tag) {
			found = append(found, kid)
		} else {
			found = kid.appendAll(found, tags)
		}
	}
	return found
}

// isConstant reports whether a variable has a value, which is what is left of a constant's continuous assignment to all of it.
func (n syntaxNode) isConstant() bool { return len(n.kids) > 0 && n.kids[0].tag == "const" }

func (n syntaxNode) target() syntaxNode { return n.kids[1] }

// addTargets adds the signals that an assignment to n changes.
func (n syntaxNode) addTargets(names map[string]bool) {
	switch tag := n.tag; {
	case tag == "varref":
		names[n.name] = true
	case tag == "concat":
		for _, kid := range n.kids {
			kid.addTargets(names)
		}
	case len(n.kids) > 0: // A selection, whose indices follow.
		n.kids[0].addTargets(names)
	}
}
