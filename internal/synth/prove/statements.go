package prove

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	"github.com/toroid-hdl/toroid/internal/synth/circuit"
	"github.com/toroid-hdl/toroid/internal/synth/yosys"
	"github.com/toroid-hdl/toroid/vpi"
)

// Sampling is the signal of the top module that [Gate] adds.
const Sampling = "toroid_sampling"

func isCheck(t lexer.Token) bool {
	return t.Text == string(circuit.Assert) || t.Text == string(circuit.Assume) || t.Text == string(circuit.Cover)
}

// immediate yields the indexes of the keyword and of the closing bracket of each immediate assert, assume and cover statement.
func (f *text) immediate() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for i, t := range f.tokens {
			if isCheck(t) && f.closing(i+1) >= 0 && !yield(i, f.closing(i+1)) {
				return
			}
		}
	}
}

// readWithChecks reads the design of a claim of assertions.
func readWithChecks(ctx context.Context, design vpi.Design) (*circuit.Circuit, error) {
	t, err := textsOf(design)
	if err != nil {
		return nil, err
	}
	concurrent := ""
	for _, f := range t.files {
		if err := f.refuseHiddenChecks(); err != nil {
			return nil, err
		}
		for i, token := range f.tokens[:max(len(f.tokens)-1, 0)] {
			if isCheck(token) && f.tokens[i+1].Text == "property" && concurrent == "" {
				concurrent = f.place(token)
			}
		}
	}
	c, err := readWithReferences(ctx, design)
	if _, refused := errors.AsType[*yosys.Refusal](err); refused && concurrent != "" && strings.Contains(err.Error(), "syntax error") {
		err = fmt.Errorf("%w\nYosys reads no concurrent assertion with a clock, such as %s may have: "+
			"write an immediate one in an always block, or put it under `ifndef YOSYS, which leaves it unproved", err, concurrent)
	}
	return c, err
}

var pragma = regexp.MustCompile(`^/[/*]\s*(?:synopsys|synthesis)\s+translate_(on|off)\b`)

// refuseHiddenChecks looks for a statement that Yosys would skip without a word.
func (f *text) refuseHiddenChecks() error {
	hidden := false
	for t := range lexer.All(f.Text) {
		if t.Kind == lexer.Comment && pragma.MatchString(t.Text) {
			hidden = pragma.FindStringSubmatch(t.Text)[1] == "off"
		} else if hidden && (isCheck(t) || t.Text == "bind") {
			return fmt.Errorf("%s: Yosys would skip this %s, which stands after translate_off: use `ifndef SYNTHESIS instead", f.place(t), t.Text)
		}
	}
	return nil
}

// withoutMessages removes each "else $error(...)" and the like from the statements, since Yosys reads none.
func withoutMessages(design vpi.Design) (vpi.Design, error) {
	t, err := textsOf(design)
	for _, f := range t.files {
		for _, end := range f.immediate() {
			action := f.tokens[end+1:]
			if len(action) > 2 && action[0].Text == "else" && slices.Contains([]string{"$fatal", "$error", "$warning", "$info", "$display"}, action[1].Text) {
				f.remove(f.tokens[end+1 : max(end+2, f.closing(end+3))+1])
			}
		}
	}
	return t.edited(), err
}

// Gate returns a design whose immediate statements count only while [Sampling] is 1. A proof knows only the values at the
// end of each cycle, but a simulator also checks a statement without a clock on those that come in between.
// The signal is for the testbench to raise. It falls with the registers' change, after the clock's edge.
func Gate(design vpi.Design, clock string) (vpi.Design, error) {
	t, err := textsOf(design)
	if err != nil {
		return design, err
	}
	for _, f := range t.files {
		for keyword, end := range f.immediate() {
			if f.tokens[keyword].Text != string(circuit.Cover) {
				f.edits[f.tokens[keyword+1].Start] = fmt.Sprintf("(%s.%s !== 1'b1 || (", design.Top, Sampling)
				f.edits[f.tokens[end].Start] = "))"
			}
		}
	}
	declaration := fmt.Sprintf("reg %s;", Sampling)
	if clock != "" {
		declaration += fmt.Sprintf(` always @(posedge \%s ) %s <= 1'b0;`, clock, Sampling)
	}
	if !t.appendTo(design.Top, declaration) {
		return design, fmt.Errorf("the sources do not show where the module %s ends", design.Top)
	}
	return t.edited(), nil
}

// NamesAssumption reports whether a simulator's message gives the line of an assume statement. Simulators
// word the failure of one like that of an assertion.
func NamesAssumption(d vpi.Design, message string) bool {
	t, _ := textsOf(d) // it has just been simulated
	for _, f := range t.files {
		for _, token := range f.tokens {
			place := fmt.Sprintf("%s:%d", filepath.Base(f.Path), token.Line)
			if token.Text == string(circuit.Assume) && regexp.MustCompile(`(^|[\s/])`+regexp.QuoteMeta(place)+`\b`).MatchString(message) {
				return true
			}
		}
	}
	return false
}
