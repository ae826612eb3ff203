package savedcase

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/toroid-hdl/toroid/internal/sys/textfile"
)

// A node is a JSON value: a string, a word, a list or an object.
type node any

type (
	word   string // a number, true, false or null
	list   []node
	object []member // in order
)

type member struct {
	name  string
	value node
}

const null word = "null"

func (o object) get(name string) (node, bool) {
	if i := slices.IndexFunc(o, func(m member) bool { return m.name == name }); i >= 0 {
		return o[i].value, true
	}
	return nil, false
}

// parse reads one JSON value, in UTF-8 or, after a byte-order mark, UTF-16.
func parse(data []byte) (node, error) {
	if data = textfile.Decode(data); !utf8.Valid(data) {
		return nil, errors.New("it is not UTF-8 text")
	}
	d := json.NewDecoder(bytes.NewReader(data))
	d.UseNumber()
	n, err := parseNode(d, 0)
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, errors.New("it ends too early")
	}
	if err == nil {
		if _, err = d.Token(); errors.Is(err, io.EOF) {
			return n, nil
		}
		err = errors.New("there is more after the case")
	}
	return nil, fmt.Errorf("line %d: %w", 1+bytes.Count(data[:d.InputOffset()], []byte("\n")), err)
}

func parseNode(d *json.Decoder, depth int) (node, error) {
	if depth > maxDepth {
		return nil, errTooDeep
	}
	token, err := d.Token()
	if err != nil {
		return nil, err
	}
	switch token {
	case nil:
		return null, nil
	case json.Delim('['):
		return parseList(d, depth)
	case json.Delim('{'):
		return parseObject(d, depth)
	}
	if text, ok := token.(string); ok {
		return text, nil
	}
	return word(fmt.Sprint(token)), nil
}

var errTooDeep = fmt.Errorf("it is nested deeper than the limit of %d levels", maxDepth)

func parseList(d *json.Decoder, depth int) (node, error) {
	l := list{}
	for d.More() {
		n, err := parseNode(d, depth+1)
		if err != nil {
			return nil, err
		}
		l = append(l, n)
	}
	_, err := d.Token()
	return l, err
}

func parseObject(d *json.Decoder, depth int) (node, error) {
	o, seen := object{}, map[json.Token]bool{}
	for d.More() {
		name, err := d.Token()
		if err != nil {
			return nil, err
		} else if seen[name] {
			return nil, fmt.Errorf("%q is given twice", name)
		}
		n, err := parseNode(d, depth+1)
		if err != nil {
			return nil, err
		}
		o, seen[name] = append(o, member{fmt.Sprint(name), n}), true
	}
	_, err := d.Token()
	return o, err
}

const lineWidth = 96

// render keeps what is short on one line, and fills lines with a long list's scalars.
func render(n node, indent string) string {
	var parts []string
	inner, brackets, scalars := indent+"  ", "{}", false
	switch n := n.(type) {
	case word:
		return string(n)
	case string:
		var text strings.Builder
		e := json.NewEncoder(&text)
		e.SetEscapeHTML(false)
		_ = e.Encode(n) // a string always encodes
		return strings.TrimSuffix(text.String(), "\n")
	case list:
		brackets, scalars = "[]", true
		for _, item := range n {
			part := render(item, inner)
			parts, scalars = append(parts, part), scalars && !strings.ContainsAny(part, " [{")
		}
	case object:
		for _, m := range n {
			parts = append(parts, render(m.name, "")+": "+render(m.value, inner))
		}
	}
	if line := strings.Join(parts, ", "); indent != "" && len(indent)+len(line) <= lineWidth && !strings.Contains(line, "\n") {
		return brackets[:1] + line + brackets[1:]
	}
	var lines []string
	for _, part := range parts {
		if last := len(lines) - 1; scalars && last >= 0 && len(inner)+len(lines[last])+len(part) <= lineWidth {
			lines[last] += ", " + part
		} else {
			lines = append(lines, part)
		}
	}
	return brackets[:1] + "\n" + inner + strings.Join(lines, ",\n"+inner) + "\n" + indent + brackets[1:]
}

// brief names a node in a message.
func brief(n node) string {
	switch n.(type) {
	case list:
		return "a list"
	case object:
		return "an object"
	}
	return fmt.Sprintf("%.60s", render(n, ""))
}
