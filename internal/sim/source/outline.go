package source

import (
	"slices"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

// An outline is what a file declares, and the names that it uses.
type outline struct {
	elements []element
	outside  []lexer.Token
}

// An element is a module, a package or the like.
type element struct {
	headers []header // One keyword may close several, each under its own `ifdef.
	names   []string
	closed  bool
}

type header struct{ kind, name string }

func outlineOf(text string) (o outline) {
	var (
		open    *element
		keyword string // of a header whose name comes next
		ending  bool   // the label of an element's end may come next
	)
	for t := range lexer.Code(text) {
		name := t.Name()
		switch t.Text {
		case "module", "macromodule", "interface", "package", "program", "primitive", "checker":
			keyword, ending = t.Text, false
			continue
		case "automatic", "static":
			continue
		case "endmodule", "endinterface", "endpackage", "endprogram", "endprimitive", "endchecker":
			if open != nil {
				open.closed, open, keyword, ending = true, nil, "", true
				continue
			}
		}
		if keyword != "" && name != "" {
			if open == nil {
				o.elements = append(o.elements, element{})
				open = &o.elements[len(o.elements)-1]
			}
			open.headers = append(open.headers, header{keyword, name})
		}
		isLabel := ending && name != "" && len(o.outside) > 0 && o.outside[len(o.outside)-1].Text == ":"
		if open == nil && !isLabel {
			o.outside = append(o.outside, t)
		} else if open != nil && name != "" {
			open.names = append(open.names, name)
		}
		keyword, ending = "", ending && t.Text == ":"
	}
	return o
}

// loose returns the names outside any closed element, and whether there is more than punctuation.
// With settings false, a `timescale, `default_nettype or `resetall does not count.
func (o outline) loose(settings bool) (names []string, found bool) {
	setting := "" // the directive whose arguments these are
	for _, t := range o.outside {
		switch {
		case t.Kind == lexer.Symbol:
		case !settings && slices.Contains([]string{"`timescale", "`default_nettype", "`resetall"}, t.Text):
			setting = t.Text
		case setting == "`default_nettype" && t.Kind == lexer.Word:
			setting = ""
		case setting == "`timescale" && t.Place == lexer.InDirective && isPartOfATime(t):
		default:
			names, found, setting = append(names, t.Name()), true, ""
		}
	}
	for _, e := range o.elements {
		if !e.closed {
			names, found = append(names, e.names...), true
		}
	}
	return names, found
}

func isPartOfATime(t lexer.Token) bool {
	return t.Kind == lexer.Integer || t.Kind == lexer.Real || slices.Contains([]string{"s", "ms", "us", "ns", "ps", "fs"}, t.Text)
}

// Declared returns the kind, such as "module", of each design element in text, by its name.
func Declared(text string) map[string]string {
	kinds := map[string]string{}
	for _, e := range outlineOf(text).elements {
		for _, h := range e.headers {
			kinds[h.name] = h.kind
		}
	}
	return kinds
}
