package wrapper

import (
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

// Header is what must be known of a module before a simulator can elaborate it. All else comes from that elaboration.
type Header struct {
	// Opening is the text between the module's name and its ports: its imports and its parameters.
	Opening    string
	Interfaces []Interface
	// TypeParameters names the parameters that are types.
	TypeParameters []string
}

// Generic is the Type of a port that takes any interface.
const Generic = "interface"

// ReadHeader finds a module or an interface in preprocessed text. kinds gives the kind of each design element by its name.
func ReadHeader(text, name string, kinds map[string]string) (h Header) {
	rest := definition(text, name)
	start := rest
	for len(rest) > 0 && rest[0] == "import" {
		rest = rest[min(slices.Index(rest, ";")+1, len(rest)):]
		if !slices.Contains(rest, ";") {
			return h
		}
	}
	var parameters, ports []string
	if len(rest) > 0 && rest[0] == "#" {
		parameters, rest = bracketed(rest[1:])
	}
	h.Opening = strings.Join(start[:len(start)-len(rest)], " ")
	ports, rest = bracketed(rest)
	h.addTypeParameters(parameters)
	h.addInterfaces(ports, kinds, ports)
	for _, statement := range split(rest, ";") {
		if len(statement) > 0 && statement[0] == "parameter" {
			h.addTypeParameters(statement)
		} else {
			h.addInterfaces(statement, kinds, ports)
		}
	}
	return h
}

// definition returns the tokens between an element's name and its end. An escaped name keeps its closing space.
func definition(text, name string) (words []string) {
	opened, inside := false, false
	for t := range lexer.Code(text) {
		switch {
		case t.Place != lexer.InCode:
		case inside && (t.Text == "endmodule" || t.Text == "endinterface"):
			return words
		case inside && t.Kind == lexer.Escaped:
			words = append(words, t.Text+" ")
		case inside && t.Text == "{" && len(words) > 0 && words[len(words)-1] == "'":
			words[len(words)-1] = "'{"
		case inside:
			words = append(words, t.Text)
		case t.Text != "automatic" && t.Text != "static":
			inside, opened = opened && t.Name() == name, t.Text == "module" || t.Text == "macromodule" || t.Text == "interface"
		}
	}
	return words
}

func nesting(word string) int {
	switch word {
	case "(", "[", "{", "'{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

// bracketed returns what lies in the brackets with which words start, and what follows them.
func bracketed(words []string) (inside, rest []string) {
	depth := 0
	for i, word := range words {
		if depth += nesting(word); depth <= 0 && i == 0 {
			break
		} else if depth == 0 {
			return words[1:i], words[i+1:]
		}
	}
	return nil, words
}

// split cuts words at each separator outside brackets.
func split(words []string, separator string) (items [][]string) {
	depth, from := 0, 0
	for i, word := range words {
		if depth += nesting(word); depth == 0 && word == separator {
			items, from = append(items, words[from:i]), i+1
		}
	}
	return append(items, words[from:])
}

func plain(word string) string { return strings.TrimSuffix(strings.TrimPrefix(word, `\`), " ") }

func (h *Header) addTypeParameters(list []string) {
	isType := false
	for _, item := range split(list, ",") {
		left := split(item, "=")[0]
		if len(left) > 1 { // A name alone is of the kind before it.
			isType = left[len(left)-2] == "type"
		}
		if isType && len(left) > 0 {
			h.TypeParameters = append(h.TypeParameters, plain(left[len(left)-1]))
		}
	}
}

// addInterfaces reads a list such as "bus_if.sink a, b[2], input c". A port is in among, and unlike an instance has no connections.
func (h *Header) addInterfaces(list []string, kinds map[string]string, among []string) {
	var port Interface
	for _, item := range split(list, ",") {
		if len(item) > 1 && item[1] != "[" { // A name alone is of the kind before it.
			if port = (Interface{}); item[0] == Generic || kinds[plain(item[0])] == "interface" {
				port.Type, item = plain(item[0]), item[1:]
			}
			if port.Type != "" && len(item) > 2 && item[0] == "." {
				port.Modport, item = plain(item[1]), item[2:]
			}
		}
		if port.Type != "" && len(item) > 0 && slices.Contains(among, item[0]) && !isInstance(item) {
			port.Name, port.Dimensions = plain(item[0]), strings.Join(item[1:], " ")
			h.Interfaces = append(h.Interfaces, port)
		}
	}
}

func isInstance(item []string) bool {
	for item = item[1:]; len(item) > 0 && item[0] == "["; {
		inside, rest := bracketed(item)
		if item = rest; inside == nil {
			return false
		}
	}
	return len(item) > 0 && item[0] == "("
}

// IsType reports whether a user's text can be nothing but the name of a type, such as "pkg::req_t" or "logic [7:0]".
func IsType(text string) bool {
	depth, words := 0, 0
	for t := range lexer.All(text) {
		depth += nesting(t.Text)
		if t.Kind == lexer.Word {
			words++
		} else if t.Kind != lexer.Integer && !slices.Contains([]string{"[", "]", ":", "::", "-", "+", "*"}, t.Text) || depth < 0 {
			return false
		}
	}
	return depth == 0 && words > 0 && !strings.ContainsAny(text, "\n\r")
}
