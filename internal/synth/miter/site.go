package miter

import (
	"context"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/vpi"
)

// probeName is a function that does not exist. Yosys complains of it only in code that it elaborates.
const probeName = "toroid_probe"

// site is the place of a change in its file.
type site struct {
	// module holds all of the change. It is empty if none does, as in a package or a header.
	module string
	// defaultsMayChange says that the default of one of that module's parameters may follow from its body.
	defaultsMayChange bool
	// probed is the file with a call of [probeName] in place of an operand beside the change, or "" if there is none.
	probed string
}

func locate(before, after string) (s site) {
	start, kept := 0, 0
	for start < min(len(before), len(after)) && before[start] == after[start] {
		start++
	}
	for kept < min(len(before), len(after))-start && before[len(before)-1-kept] == after[len(after)-1-kept] {
		kept++
	}
	tokens := slices.Collect(lexer.Code(before))
	at := slices.IndexFunc(tokens, func(t lexer.Token) bool { return t.End() > start })
	if at < 0 {
		return s
	}
	if operand, found := operandNear(tokens, at); found {
		s.probed = before[:operand.Start] + " " + probeName + "(0) " + before[operand.End():]
	}
	first := at - 1
	for first >= 0 && tokens[first].Text != "module" && tokens[first].Text != "endmodule" {
		first--
	}
	length := slices.IndexFunc(tokens[at:], func(t lexer.Token) bool { return t.Text == "endmodule" })
	if first < 0 || tokens[first].Text != "module" || length < 0 || tokens[at+length].Start < len(before)-kept {
		return s
	}
	module := tokens[first : at+length]
	header := slices.IndexFunc(module, func(t lexer.Token) bool { return t.Text == ";" })
	if header < 0 || first+header >= at || slices.ContainsFunc(module, func(t lexer.Token) bool { return t.Text == "`define" }) {
		return s
	}
	s.module, s.defaultsMayChange = module[1].Name(), defaultsMayChange(module[:header], module[header:])
	return s
}

// defaultsMayChange looks for a parameter in the body, and for a name in the header's parameters that the body declares.
func defaultsMayChange(header, body []lexer.Token) bool {
	hidden := func(t lexer.Token) bool { return t.Kind == lexer.Macro || t.Text == "`include" }
	if slices.ContainsFunc(header, hidden) || slices.ContainsFunc(header, func(t lexer.Token) bool { return t.Text == "import" }) {
		return true
	}
	used := map[string]bool{}
	for i, t := range header {
		if t.Text == "input" || t.Text == "output" {
			break
		}
		used[t.Name()] = used[t.Name()] || i > 0 && header[i-1].Text != "::"
	}
	declaring := false
	for i, t := range body[:len(body)-1] {
		declaring = t.Text != ";" && (declaring || slices.Contains([]string{"localparam", "function", "typedef", "enum"}, t.Text))
		named := slices.Contains([]string{"=", "(", ";", ",", "}"}, body[i+1].Text) && !slices.Contains(operatorsBefore, body[max(i-1, 0)].Text)
		if t.Text == "parameter" || hidden(t) || declaring && named && t.Name() != "" && used[t.Name()] {
			return true
		}
	}
	return false
}

// operatorsBefore are what an operand follows, and no declared name or target of an assignment does.
var operatorsBefore = strings.Fields("= <= ( ? : + - * / % & | ^ ~ ! && || == != === !== < > >= << >> <<< >>> ~& ~| ~^ ^~ **")

// operandNear returns the first plain operand from a token to the end of its statement, or else the last one before it.
func operandNear(tokens []lexer.Token, at int) (lexer.Token, bool) {
	for _, step := range []int{1, -1} {
		for i := at + min(step, 0); i > 0 && i < len(tokens)-1; i += step {
			t, next := tokens[i], tokens[i+1].Text
			if t.Place != lexer.InCode || slices.Contains([]string{";", "begin", "end", "else"}, t.Text) {
				break
			}
			plain := t.Kind == lexer.Integer || t.Name() != "" && !slices.Contains([]string{"[", ".", "::", "(", "="}, next)
			inside := slices.Contains(operatorsBefore, tokens[i-1].Text) || tokens[i-1].Text == "["
			if plain && inside && !strings.HasPrefix(next, "'") && t.Text != "if" {
				return t, true
			}
		}
	}
	return lexer.Token{}, false
}

// reached reports whether Yosys elaborates the place. It does not in a branch of an `ifdef or a generate condition that is not taken.
func (s site) reached(ctx context.Context, design vpi.Design, file string) bool {
	if s.probed == "" {
		return false
	}
	_, err := circuit.ReadModules(ctx, withText(design, file, s.probed))
	return err != nil && ctx.Err() == nil && strings.Contains(err.Error(), probeName)
}
