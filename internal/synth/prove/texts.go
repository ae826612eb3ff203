package prove

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/sim/lexer"
	"github.com/toroid-hdl/toroid/internal/sim/source"
	"github.com/toroid-hdl/toroid/vpi"
)

// texts are a design's files while they are being edited. No edit changes the number of a line.
type texts struct {
	design vpi.Design
	files  []*text
}

type text struct {
	source.File
	tokens []lexer.Token
	edits  map[int]string // what replaces the token at an offset
}

func textsOf(d vpi.Design) (*texts, error) {
	t := &texts{design: d}
	stage, err := source.Gather(source.Tree{Dir: d.Dir, FS: d.FS, Overlay: d.Overlay}, d.Sources, d.IncludeDirs, d.Defines)
	if err != nil {
		return t, err
	}
	for _, f := range stage.Verilog(d.Top) {
		t.files = append(t.files, &text{f, slices.Collect(lexer.Code(f.Text)), map[int]string{}})
	}
	return t, nil
}

// edited returns the design with the edits.
func (t *texts) edited() vpi.Design {
	d := t.design
	d.Overlay = withEntries(d.Overlay)
	for _, f := range t.files {
		if len(f.edits) > 0 {
			d.Overlay[f.Path] = lexer.Replace(f.Text, f.current)
		}
	}
	return d
}

// appendTo puts a line's worth of text at the end of each module of a name, and reports whether there is one.
func (t *texts) appendTo(module, items string) (found bool) {
	for _, f := range t.files {
		inside := false
		for i, token := range f.tokens {
			header := i > 0 && f.tokens[i-1].Text == "module" || i > 1 && f.tokens[i-2].Text == "module" && f.tokens[i-1].Text == "automatic"
			if header && token.Name() == module {
				inside = true
			} else if inside && token.Text == "endmodule" {
				f.edits[token.Start], inside, found = " "+items+" "+f.current(token), false, true
			}
		}
	}
	return found
}

func (f *text) current(t lexer.Token) string {
	if edit, edited := f.edits[t.Start]; edited {
		return edit
	}
	return t.Text
}

func (f *text) remove(tokens []lexer.Token) {
	for _, t := range tokens {
		f.edits[t.Start] = ""
	}
}

func (f *text) place(t lexer.Token) string { return fmt.Sprintf("%s:%d", f.Path, t.Line) }

// closing returns the index of the bracket that closes the one at an index, or -1 if there is no such pair.
func (f *text) closing(open int) int {
	if open >= len(f.tokens) || f.tokens[open].Text != "(" {
		return -1
	}
	depth := 0
	for i := open; i < len(f.tokens); i++ {
		if depth += map[string]int{"(": 1, ")": -1}[f.tokens[i].Text]; depth == 0 {
			return i
		}
	}
	return -1
}

// spell writes tokens on one line.
func spell(tokens []lexer.Token) string {
	var line strings.Builder
	for i, t := range tokens {
		if i > 0 && tokens[i-1].End() != t.Start {
			line.WriteByte(' ')
		}
		line.WriteString(t.Text)
	}
	return line.String()
}
