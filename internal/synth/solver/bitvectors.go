package solver

import (
	"fmt"
	"slices"
	"strings"

	"github.com/toroid-hdl/toroid/internal/synth/term"
)

var bitVectorForms = map[term.Op]string{
	term.Not: "(bvnot %s)", term.And: "(bvand %s)", term.Or: "(bvor %s)", term.Xor: "(bvxor %s)",
	term.Add: "(bvadd %s)", term.Sub: "(bvsub %s)", term.Mul: "(bvmul %s)", term.Div: "(bvudiv %s)", term.Rem: "(bvurem %s)",
	term.Concat: "(concat %s)", term.Eq: "(ite (= %s) #b1 #b0)", term.Less: "(ite (bvult %s) #b1 #b0)",
}

// inBitVectors returns the question whether a bit can be 1.
func inBitVectors(goal *term.Term) question {
	var (
		script strings.Builder
		pieces []piece
	)
	script.WriteString("(set-logic QF_BV)\n")
	names := map[*term.Term]string{}
	for i, t := range term.Cone(goal) {
		names[t] = fmt.Sprint("t", i)
		var args []string
		for _, arg := range t.Args {
			args = append(args, names[arg])
		}
		var expression string
		switch t.Op {
		case term.Var:
			fmt.Fprintf(&script, "(declare-const %s (_ BitVec %d))\n", names[t], t.Width)
			pieces = append(pieces, piece{names[t], t, 0})
			continue
		case term.Const:
			expression = fmt.Sprintf("(_ bv%d %d)", t.Value, t.Width)
		case term.Slice:
			expression = fmt.Sprintf("((_ extract %d %d) %s)", t.Low+t.Width-1, t.Low, args[0])
		case term.If:
			expression = fmt.Sprintf("(ite (= %s #b1) %s %s)", args[0], args[1], args[2])
		case term.Concat:
			slices.Reverse(args)
			fallthrough
		default:
			expression = fmt.Sprintf(bitVectorForms[t.Op], strings.Join(args, " "))
		}
		fmt.Fprintf(&script, "(define-fun %s () (_ BitVec %d) %s)\n", names[t], t.Width, expression)
	}
	fmt.Fprintf(&script, "(assert (= %s #b1))\n(check-sat)\n", names[goal])
	return question{"Z3 in bit-vectors", script.String(), pieces}
}
