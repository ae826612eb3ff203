package prove

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/vpi"
)

// readWithReferences reads a design whose modules may name signals inside their instances, which Yosys does not follow.
// Each such name becomes a wire that package circuit connects. A first reading shows the wires' widths.
func readWithReferences(ctx context.Context, design vpi.Design) (*circuit.Circuit, error) {
	read := func(types map[circuit.Reference]string) (*circuit.Circuit, error) {
		t, err := textsOf(design)
		if err != nil {
			return nil, err
		}
		found := false
		for _, f := range t.files {
			found = f.declareReferences(types) || found
		}
		return circuit.Read(ctx, t.edited(), found)
	}
	c, err := read(nil)
	if wrong, ok := errors.AsType[*circuit.Misdeclared](err); ok {
		return read(wrong.Types)
	}
	return c, err
}

// declareReferences turns each hierarchical name that leads through an instance into that of a new wire.
func (f *text) declareReferences(types map[circuit.Reference]string) (found bool) {
	start := -1
	for end, t := range f.tokens {
		if t.Text == "module" {
			start = end
		}
		if t.Text != "endmodule" || start < 0 {
			continue
		}
		body := f.tokens[start : end+1]
		var declarations string
		for i, name := range f.joinReferences(body) {
			kind := types[circuit.Reference{Module: body[1].Name(), Path: name}]
			declarations += fmt.Sprintf(`(* %s = "%s" *) wire %s %[1]s%[4]d; `, circuit.ReferenceAttribute, name, kind, i)
		}
		if start = -1; declarations != "" {
			f.edits[t.Start], found = " "+declarations+f.current(t), true
		}
	}
	return found
}

// joinReferences edits the tokens of a module, and returns the names, in the order of their wires.
func (f *text) joinReferences(body []lexer.Token) (names []string) {
	instances := map[string]bool{} // and functions, which no dot follows
	for i, t := range body[1 : len(body)-1] {
		instances[t.Name()] = instances[t.Name()] || t.Name() != "" && body[i].Text != "." && body[i+2].Text == "("
	}
	for i := 1; i < len(body); i++ {
		if body[i].Kind != lexer.Word || body[i-1].Text == "." {
			continue
		}
		last, inside := i, false
		for next := nextPart(body, last); next > 0; next = nextPart(body, last) {
			inside, last = inside || instances[body[last].Text], next
		}
		if inside {
			last = afterIndex(body, last) // which may choose a word of a memory
			name := strings.ReplaceAll(spell(body[i:last+1]), " ", "")
			f.remove(body[i : last+1])
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
			f.edits[body[i].Start] = fmt.Sprint(circuit.ReferenceAttribute, slices.Index(names, name))
		}
		i = last
	}
	return names
}

// nextPart returns the index of the name that follows the one at an index after "." or "[NUMBER].", or else 0.
func nextPart(body []lexer.Token, at int) int {
	at = afterIndex(body, at)
	if at+2 < len(body) && body[at+1].Text == "." && body[at+2].Kind == lexer.Word {
		return at + 2
	}
	return 0
}

// afterIndex returns the index of the "]" of a "[NUMBER]" that follows a token, or else of that token.
func afterIndex(body []lexer.Token, at int) int {
	if at+3 < len(body) && body[at+1].Text == "[" && body[at+2].Kind == lexer.Integer && body[at+3].Text == "]" {
		return at + 3
	}
	return at
}
