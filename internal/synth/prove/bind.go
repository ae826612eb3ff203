package prove

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
)

// A binding is a bind statement. Yosys would ignore it without a word, and Icarus refuses it.
type binding struct {
	place, module string
	// instance stands under the statement's own `ifdef conditions.
	instance string
	macros   []string
}

// carryOutBinds moves the instance of each bind statement to the end of its module. Every line keeps its number.
func (t *texts) carryOutBinds() error {
	var bindings []binding
	defined := map[string]bool{}
	for _, f := range t.files {
		found, err := f.takeBinds()
		if err != nil {
			return err
		}
		bindings = append(bindings, found...)
		for i, token := range f.tokens[:max(len(f.tokens)-1, 0)] {
			if token.Text == "`define" || token.Text == "`undef" {
				defined[f.tokens[i+1].Text] = true
			}
		}
	}
	for _, b := range bindings {
		if i := slices.IndexFunc(b.macros, func(name string) bool { return defined[name] }); i >= 0 {
			return fmt.Errorf("%s: a bind depends on the macro %s, which a source defines: move it out of that condition", b.place, b.macros[i])
		}
		if !t.appendTo(b.module, b.instance) {
			return fmt.Errorf("%s: a bind names %s, and the sources have no such module", b.place, b.module)
		}
	}
	return nil
}

// takeBinds removes a file's bind statements.
func (f *text) takeBinds() (bindings []binding, _ error) {
	var conditions [][]lexer.Token // the directives of each open `ifdef so far
	inside := false
	for i, t := range f.tokens {
		switch last := len(conditions) - 1; {
		case t.Text == "bind":
			b := binding{place: f.place(t)}
			length := slices.IndexFunc(f.tokens[i:], func(t lexer.Token) bool { return t.Text == ";" })
			statement := f.tokens[i:][:length+1]
			if inside || length < 5 || statement[2].Name() == "" || slices.ContainsFunc(statement, func(t lexer.Token) bool { return t.Place == lexer.InDirective }) {
				return nil, fmt.Errorf(`%s: a proof takes only "bind MODULE CHECKER NAME (...);", outside any module or macro`, b.place)
			}
			open := slices.Concat(conditions...)
			for _, t := range open {
				b.macros = append(b.macros, t.Name())
			}
			b.module = statement[1].Name()
			b.instance = spell(open) + " " + spell(statement[2:]) + strings.Repeat(" `endif", len(conditions))
			f.remove(statement)
			bindings = append(bindings, b)
		case t.Text == "`ifdef" || t.Text == "`ifndef":
			conditions = append(conditions, slices.Clone(f.tokens[i:min(i+2, len(f.tokens))]))
		case t.Text == "`elsif" && last >= 0:
			conditions[last] = append(conditions[last], f.tokens[i:min(i+2, len(f.tokens))]...)
		case t.Text == "`else" && last >= 0:
			conditions[last] = append(conditions[last], t)
		case t.Text == "`endif" && last >= 0:
			conditions = conditions[:last]
		case t.Text == "module" || t.Text == "endmodule":
			inside = t.Text == "module"
		}
	}
	return bindings, nil
}
